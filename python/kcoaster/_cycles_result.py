"""The result of a search for cycles."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from . import _draw, _native, _options, _page
from ._cycles_input import Series
from ._optional import optional
from ._result import Result, frozen, records, settings
from ._types import Array, Indices, Records, State
from ._word import Word

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

# The columns of the extension's flat tables.
_EXTREME = "is_peak", "row", "position", "turn_row", "provisional"
_CYCLE_ROWS = "start", "peak", "end", "rise", "fall", "duration", "provisional"
_CYCLE_SIZES = "amplitude", "rise_time", "fall_time", "duration_time"

_LANDMARKS = "start", "peak", "end"


def _columns(flat: Array, names: tuple[str, ...]) -> dict[str, Array]:
    return dict(zip(names, flat.reshape(-1, len(names)).T, strict=True))


class Cycles(Result):
    """The cycles of a series. It is empty when the series has none, and `reason` then says why.

    `cycles` makes these; the constructor is private. Every index counts the rows of the input
    from 0, missing values included, even if they were sorted by time for the search. Arrays are
    read-only, and a result never follows later changes to its input.
    """

    def __init__(self, series: Series, strict: bool, keep_wild: bool, fields: State) -> None:
        # The rows in `fields` are those of the series as it was searched, in the order of time.
        self._series, self._strict, self._keep_wild = series, strict, keep_wild
        self._fields = fields

    @property
    def _word(self) -> Word:
        return self._series.word

    @property
    def k(self) -> int | None:
        """The k that was chosen or given. None if it was to be chosen and there are no cycles."""
        k: int | None = self._fields["k"]
        return k

    @property
    def strict(self) -> bool:
        """Whether equal neighbours were forbidden."""
        return self._strict

    @property
    def n(self) -> int:
        """The number of rows in the input, missing values included."""
        return self._word.n

    @property
    def missing(self) -> int:
        """The number of missing values in the input."""
        return self._word.n - len(self._word.values)

    @cached_property
    def turns(self) -> Records:
        """`peaks` and `valleys` together, in order, each with its ``kind``."""
        kind = np.where(self._extremes["is_peak"], "peak", "valley")
        return records(kind=kind, **self._extreme_fields(slice(None)))

    @cached_property
    def peaks(self) -> Records:
        """Records of ``index``, ``label``, ``value``, ``turn_index`` and ``provisional``.

        A peak is the highest row between the valleys beside it. ``label`` is the index of a
        pandas input at that row, and else None. ``turn_index`` is the row at which the
        rollercoaster turns. A provisional peak lies next to an end or a hole, so that more data
        could move it.
        """
        return records(**self._extreme_fields(self._extremes["is_peak"] == 1))

    @cached_property
    def valleys(self) -> Records:
        """The lowest row between each two peaks, with the fields of `peaks`."""
        return records(**self._extreme_fields(self._extremes["is_peak"] == 0))

    @cached_property
    def cycles(self) -> Records:
        """The whole cycles, each from a valley over a peak to the next valley.

        ``start``, ``peak`` and ``end`` are indices. ``amplitude`` is the height of the peak above
        the mean of the valleys. ``rise``, ``fall`` and ``duration`` count rows, and with a time
        index ``rise_time``, ``fall_time`` and ``duration_time`` are in the unit of `time`. A cycle
        is ``provisional`` if any of its three rows is.
        """
        rows = _columns(self._fields["cycle_rows"], _CYCLE_ROWS)
        sizes = _columns(self._fields["cycle_sizes"], _CYCLE_SIZES)
        fields = {name: self._input_rows(rows[name]) for name in _LANDMARKS}
        fields["amplitude"] = sizes.pop("amplitude")
        fields |= {name: rows[name] for name in ("rise", "fall", "duration")}
        if self.time is not None:
            fields |= sizes
        return records(**fields, provisional=rows["provisional"].astype(np.bool_))

    @property
    def period(self) -> float | None:
        """The typical duration of a cycle, in rows: the median."""
        period: float | None = self._fields["period"]
        return period

    @property
    def time(self) -> dict[str, Any] | None:
        """With a time index, its ``unit``, such as "days", and the ``period`` in that unit."""
        time = self._fields["time"]
        return None if time is None else {"unit": time[0], "period": time[1]}

    @property
    def evidence(self) -> dict[str, float]:
        """Why this is taken for cycles, as named numbers. A ``score`` above 0 is enough.

        Where there are no cycles this is the best that any k gave. It is empty if there were not
        two cycles to measure.
        """
        return dict(self._fields["evidence"])

    @cached_property
    def other_scales(self) -> Records:
        """Further real cycles, as records of ``k``, ``period`` and the number of ``peaks``.

        With a time index each has ``period_time`` too. None is looked for when k is given.
        """
        table = np.array(self._fields["other_scales"], dtype=np.float64)
        fields = _columns(table, ("k", "period", "period_time", "peaks"))
        fields |= {name: fields[name].astype(np.intp) for name in ("k", "peaks")}
        if self.time is None:
            del fields["period_time"]
        return records(**fields)

    @cached_property
    def wild(self) -> Indices:
        """The rows that were passed over as isolated wild values."""
        return frozen(self._input_rows(self._fields["wild"]))

    @property
    def merged(self) -> int:
        """The number of the rollercoaster's peaks that were taken for minor lobes of a cycle."""
        return int(self._fields["merged"])

    @property
    def across_holes(self) -> int:
        """The number of cycles that are left out of `cycles` because they span a hole."""
        return int(self._fields["across_holes"])

    @property
    def reason(self) -> str | None:
        """Why there is no peak and no valley, or None if there is one."""
        reason: str | None = self._fields["reason"]
        return reason

    @cached_property
    def _extremes(self) -> dict[str, Array]:
        return _columns(self._fields["extremes"], _EXTREME)

    def _input_rows(self, rows: Indices) -> Indices:
        return rows if self._series.order is None else self._series.order[rows]

    def _extreme_fields(self, which: Array | slice) -> dict[str, Array]:
        extremes = {name: column[which] for name, column in self._extremes.items()}
        rows, index = extremes["row"], self._word.index()
        return {
            "index": self._input_rows(rows),
            "label": np.full(len(rows), None) if index is None else index.take(rows).to_numpy(),
            "value": self._word.take(extremes["position"]),
            "turn_index": self._input_rows(extremes["turn_row"]),
            "provisional": extremes["provisional"].astype(np.bool_),
        }

    def to_frame(self, *, turns: bool = False) -> pd.DataFrame:
        """Return a pandas table with a row for each cycle.

        Parameters
        ----------
        turns : bool, default False
            Whether to give a row for each peak and valley instead, with the fields of `turns`.

        Returns
        -------
        pandas.DataFrame
            The fields of `cycles`. After each of ``start``, ``peak`` and ``end`` come its label,
            if the input had an index, and its value: ``peak_label`` and ``peak_value``.
        """
        extremes = self._extremes
        columns: dict[str, Any]
        if _options.flag("turns", turns):
            columns = {"kind": self.turns["kind"], "index": self.turns["index"]}
            columns |= self._label_and_value("", slice(None))
            columns |= {name: self.turns[name] for name in ("turn_index", "provisional")}
        else:
            rows = _columns(self._fields["cycle_rows"], _CYCLE_ROWS)
            columns = {}
            for name in self.cycles.dtype.names or ():
                columns[name] = self.cycles[name]
                if name in _LANDMARKS:
                    which = np.searchsorted(extremes["row"], rows[name])
                    columns |= self._label_and_value(f"{name}_", which)
        frame: pd.DataFrame = optional("pandas").DataFrame(columns, copy=True)
        return frame

    def _label_and_value(self, prefix: str, which: Array | slice) -> dict[str, Any]:
        """Return the columns of some extremes in the types that pandas gave them."""
        columns: dict[str, Any] = {}
        if (index := self._word.index()) is not None:
            columns[f"{prefix}label"] = index.take(self._extremes["row"][which]).to_flat_index()
        columns[f"{prefix}value"] = self._word.column(self._extremes["position"][which])
        return columns

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the series in grey, with the rollercoaster, the peaks and the valleys over it.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. The default is a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        ax = _draw.new_axes(1)[0] if ax is None else ax
        return _draw.on_axes(self._trace(), self._title(), ax)

    def _trace(self) -> _draw.Trace:
        rows, is_peak = self._extremes["row"], self._extremes["is_peak"] == 1
        return _draw.Trace(self._word, self._fields["kept"], rows[is_peak], rows[~is_peak])

    def _title(self) -> str:
        if self.reason is not None:
            parts = ["no cycles"]
        else:
            parts = [f"{len(self.peaks)} peak{'s' * (len(self.peaks) != 1)}"]
        if self.time is not None and self.time["period"] is not None:
            parts.append(f"period {self.time['period']:g} {self.time['unit']}")
        elif self.period is not None:
            parts.append(f"period {self.period:g} rows")
        if self.k is not None:
            parts.append(settings(self.k, self.strict))
        return ", ".join(parts)

    def __len__(self) -> int:
        return len(self.cycles)

    def __bool__(self) -> bool:
        return self.reason is None

    def to_html(
        self,
        path: _page.Destination = None,
        *,
        threads: SupportsIndex | None = None,
        max_memory: SupportsIndex | None = None,
        max_work: SupportsIndex | None = None,
    ) -> str:
        """Return a page that works offline, with a slider over k that starts at this one.

        Parameters
        ----------
        path : str or path, optional
            A file to save it in.
        threads, max_memory, max_work
            As for `longest`, for the search at each k. The slider ends where a limit is reached.

        Returns
        -------
        str
        """
        plan = _page.Plan(
            self._series,
            "cycles",
            self.strict,
            keep_wild=self._keep_wild,
            remark="" if self.reason is None else f"No cycles: {self.reason}.",
            also=self.other_scales["k"].tolist(),
        )
        return plan.write(path, self.k or 3, (threads, max_memory, max_work))

    def __repr__(self) -> str:
        return f"<Cycles: {self._title()}>"

    def _repr_svg_(self) -> str:
        return _native.svg([_draw.Chart(self._trace(), self._title(), own_marks=True)])

    def _identity(self) -> tuple[Any, ...]:
        turns = (self.turns[name] for name in ("kind", "index", "value", "provisional"))
        return self.k, self.strict, self.n, self.time, self.cycles["peak"], *turns

    def _state(self) -> State:
        word, order, times = self._series
        state = {"word": word.state(), "order": order, "times": times, "fields": self._fields}
        return state | {"strict": self.strict, "keep_wild": self._keep_wild}

    def _restore(self, state: State) -> None:
        self._series = Series(Word(**state["word"]), state["order"], state["times"])
        self._strict, self._keep_wild = state["strict"], state["keep_wild"]
        self._fields = state["fields"]
