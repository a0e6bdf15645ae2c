"""The result of a search for cycles."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from . import _cycles_draw, _draw, _native, _options, _page
from ._cycles_input import Hints, Series
from ._cycles_state import SCALE, Findings, clock_state, restore_clock
from ._cycles_tables import Table, input_rows, shown
from ._optional import optional
from ._result import Result, frozen, records, settings
from ._types import Indices, Records, State
from ._word import Word

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Cycles(Result):
    """The cycles of a series. It is empty when the series has none, and `reason` then says why.

    `cycles` makes these; the constructor is private. Every index counts the rows of the input
    from 0, missing values included, even if they were sorted by time for the search. Arrays are
    read-only, and a result never follows later changes to its input.
    """

    def __init__(
        self, series: Series, search: _options.Search, hints: Hints, found: Findings
    ) -> None:
        self._series, self._hints, self._found = series, hints, found
        self._strict, self._is_auto = search.strict, search.k == 0

    @property
    def _word(self) -> Word:
        return self._series.word

    @property
    def k(self) -> int | None:
        """The k that was chosen or given. None if it was to be chosen and there are no cycles."""
        return self._found.k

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

    @property
    def inverted(self) -> bool:
        """Whether the events are the valleys, so that cycles run from peak to peak."""
        return self._hints.invert

    @cached_property
    def turns(self) -> Records:
        """`peaks` and `valleys` together, in order, each with its ``kind``."""
        return records(kind=self._found.tables["turns"]["kind"], **self._fields("turns"))

    @cached_property
    def peaks(self) -> Records:
        """The peaks, as records.

        Each is the highest row between its valleys, or of its beat where sharp beats mark cycles.
        ``index`` is its row, ``label`` the index of a pandas input there or else None, and
        ``value`` its value. ``turn_index`` is the row at which the rollercoaster turns. A
        ``provisional`` peak lies next to an end, a rest or a gap, so that more data could move it.
        ``episode`` is its place in `episodes`. ``interval`` counts the rows since the peak before
        it, and is NaN at the start of an episode. ``fine_index`` is where it lies between the
        rows. With times there are ``interval_time`` and ``fine_time``, which counts from the
        first row, both in the unit of `time`. A ``clean`` interval is fit for measuring
        variability: it is near those around it, has no gap, and lies between two peaks that are
        neither early nor of an odd shape.
        """
        return records(**self._fields("turns", self._turns_of("peak")))

    @cached_property
    def valleys(self) -> Records:
        """The lowest row between each two peaks, with the fields of `peaks`.

        They can be ``clean`` only if the result is `inverted`, and the peaks only if it is not.
        """
        return records(**self._fields("turns", self._turns_of("valley")))

    @cached_property
    def cycles(self) -> Records:
        """The whole cycles, each from a valley over a peak to the next valley.

        ``start``, ``peak`` and ``end`` are indices. ``amplitude`` is the height of the peak above
        the mean of the valleys. ``rise``, ``fall`` and ``duration`` count rows. A cycle is
        ``provisional`` if any of its three rows is. ``episode`` and ``interval`` are those of its
        peak; take rates from that, since valleys may hop between the waves of a beat. With times
        each of the four lengths has a twin such as ``rise_time``, in the unit of `time`.

        ``likeness`` to its neighbours is at most 1. ``flags`` has any of the words "long",
        "short", "unlike" and "gap", and is "" for a cycle that gives no reason for doubt.

        ``clean`` is that of its peak. ``duty`` is the share of its time that is spent nearer its
        high level than its low one, and ``mean`` the mean of its values, weighted by time.

        If the result is `inverted`, ``peak`` is the valley between two peaks.
        """
        return records(**self._fields("cycles"))

    @cached_property
    def episodes(self) -> Records:
        """The stretches that have cycles, between rests, artefacts and holes.

        Each has the indices ``start`` and ``end`` of its first and last extreme, the number of its
        ``peaks``, its ``period`` in rows, with times its ``period_time``, its mean ``amplitude``,
        and a ``start_label`` and an ``end_label``.
        """
        return records(**self._fields("episodes"))

    @cached_property
    def mean_cycle(self) -> Records | None:
        """The ``mean`` and the ``deviation`` of the unflagged cycles at each ``phase``, 0 to 100%.

        None if no cycle is whole.
        """
        table = self._found.tables["mean_cycle"]
        return records(**table) if len(table["phase"]) else None

    @property
    def period(self) -> float | None:
        """The typical duration of a cycle, in rows: the mean spacing of the unflagged ones."""
        return self._found.period

    @property
    def time(self) -> dict[str, Any] | None:
        """With times, their ``unit``, the ``period`` in it, and the ``rate`` in a ``rate_unit``.

        A unit is such as "days", and that of a rate such as "minute". An axis of bare numbers has
        None for both, and no rate.
        """
        return None if self._found.time is None else dict(self._found.time)

    @property
    def evidence(self) -> dict[str, float]:
        """Why this is taken for cycles, as named numbers. A ``score`` above 0 is enough.

        Where there are no cycles this is the best that any k gave. It is empty if there were not
        two cycles to measure.
        """
        return dict(self._found.evidence)

    @property
    def cautions(self) -> dict[str, str]:
        """What to know before trusting the numbers, the gravest first: a sentence for each kind."""
        return dict(self._found.cautions)

    @cached_property
    def other_scales(self) -> Records:
        """Further real cycles, as records of ``k``, ``period`` and the number of ``peaks``.

        With times each has ``period_time`` too. Pass a ``period`` to get just those peaks. The
        rhythm of a ``close_call`` is among them. None is looked for when k is given.
        """
        scales = self._found.other_scales
        table = {
            name: np.array([it[name] for it in scales], np.float64 if "period" in name else np.intp)
            for name in SCALE
        }
        return records(**self._timed(table))

    @property
    def best_scale(self) -> dict[str, Any] | None:
        """Where there are no cycles, the scale that came nearest, with the keys of `other_scales`.

        Pass its ``period`` to see it.
        """
        return None if self._found.best_scale is None else self._timed(self._found.best_scale)

    @cached_property
    def wild(self) -> Indices:
        """The rows that were passed over as isolated wild values."""
        return frozen(input_rows(self._series, self._found.wild))

    @property
    def merged(self) -> int:
        """The number of the rollercoaster's peaks that were taken for minor lobes of a cycle."""
        return self._found.merged

    @property
    def across_holes(self) -> int:
        """The number of cycles that are left out of `cycles` because they span a hole."""
        return self._found.across_holes

    @property
    def reason(self) -> str | None:
        """Why there is no peak and no valley, or None if there is one."""
        return self._found.reason

    def _timed(self, fields: dict[str, Any]) -> dict[str, Any]:
        """Leave out the fields of time, unless there are times."""
        has_times = self._found.time is not None
        return {name: it for name, it in fields.items() if has_times or not name.endswith("_time")}

    def _turns_of(self, kind: str) -> Table:
        turns = self._found.tables["turns"]
        which = turns["kind"] == kind
        return {name: column[which] for name, column in turns.items()}

    def _fields(self, table: str, cells: Table | None = None, flat: bool = False) -> dict[str, Any]:
        cells = cells or self._found.tables[table]
        return shown(table, cells, self._series, self._found.time, flat=flat)

    def to_frame(
        self,
        *,
        turns: bool = False,
        episodes: bool = False,
        mean_cycle: bool = False,
        rows: bool = False,
        summary: bool = False,
    ) -> pd.DataFrame:
        """Return a pandas table with a row for each cycle, or the one table that is asked for.

        Parameters
        ----------
        turns, episodes, mean_cycle : bool, default False
            Whether to give the table of that name instead.
        rows : bool, default False
            Whether to give each row of the input, with its ``cycle``, which counts those of
            `cycles` from 0, and its ``phase``, which runs from 0 up to 1 as in `mean_cycle`. Both
            are NaN outside the cycles.
        summary : bool, default False
            Whether to give one row for the whole series, with the ``reason`` if it has no cycles.

        Returns
        -------
        pandas.DataFrame
            The fields of `cycles`. After each of ``start``, ``peak`` and ``end`` come its label,
            if the input had an index, and its value: ``peak_label`` and ``peak_value``.
        """
        choices = {"turns": turns, "episodes": episodes, "mean_cycle": mean_cycle}
        choices |= {"rows": rows, "summary": summary}
        table, *more = [name for name, it in choices.items() if _options.flag(name, it)] or [
            "cycles"
        ]
        if more:
            raise ValueError(f"a frame is one table; choose one of {table} and {more[0]}")
        cells = _native.phases(self.n, **self._found.phasing) if rows else None
        if cells and self._series.order is not None:
            as_given = np.argsort(self._series.order)
            cells = {name: column[as_given] for name, column in cells.items()}
        columns = self._fields(table, cells, flat=True)
        frame: pd.DataFrame = optional("pandas").DataFrame(columns, copy=True)
        return frame

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the series in grey, with its episodes, the rollercoaster, the peaks and the valleys.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. The default is a new figure. For many cycles that also has their rate
            over time, a few of them close up, and the mean cycle.

        Returns
        -------
        matplotlib.axes.Axes
            Those of the whole series.
        """
        return _cycles_draw.draw(self._trace(), self._rhythm(), self._title(), ax)

    def _trace(self) -> _draw.Trace:
        turns = self._found.tables["turns"]
        rows, is_peak = turns["index"], turns["kind"] == "peak"
        rate = (clock_state(self._series.times) or {}).get("rate")
        return _draw.Trace(self._word, self._found.kept, rows[is_peak], rows[~is_peak], rate)

    def _rhythm(self) -> _draw.Rhythm:
        cycles, episodes = self._found.tables["cycles"], self._found.tables["episodes"]
        events, time = self._turns_of(self._event), self._found.time or {}
        # An old pickle has no episodes, and gets the picture that it always had.
        events = {name: column[events["episode"] >= 0] for name, column in events.items()}
        paces, name = _native.paces(
            [time.get("unit"), time.get("rate_unit")],
            [events["interval"], events["fine_index"], events["fine_time"]],
        )
        return _draw.Rhythm(
            np.column_stack([episodes["start"], episodes["end"]]).tolist(),
            events["index"],
            paces,
            np.isin(events["index"], cycles["peak"][cycles["flags"] != ""]),
            name,
            [] if self.mean_cycle is None else self.mean_cycle[["mean", "deviation"]].tolist(),
            self.inverted,
        )

    @property
    def _event(self) -> str:
        return "valley" if self.inverted else "peak"

    def _title(self) -> str:
        if self.reason is not None:
            parts = ["no cycles"]
        else:
            count = np.count_nonzero(self._found.tables["turns"]["kind"] == self._event)
            parts = [f"{count} {self._event}{'s' * int(count != 1)}"]
        if (episodes := len(self._found.tables["episodes"]["start"])) > 1:
            parts[0] += f" in {episodes} episodes"
        if self.time is not None and None not in (self.time["period"], self.time["unit"]):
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
        zoom: tuple[SupportsIndex, SupportsIndex] | None = None,
        threads: SupportsIndex | None = None,
        max_memory: SupportsIndex | None = None,
        max_work: SupportsIndex | None = None,
    ) -> str:
        """Return a page that works offline, with this answer, its other scales and exact turns.

        Parameters
        ----------
        path : str or path, optional
            A file to save it in.
        zoom : (int, int), optional
            The first and the last row at which it opens, counted in the order of time. They keep
            their detail however long the series is.
        threads, max_memory, max_work
            As for `longest`, for the search at each k. The slider leaves out a k beyond a limit.

        Returns
        -------
        str
        """
        k = "auto" if self._is_auto or self.k is None else self.k
        plan = _page.Plan(self._series, self.strict, self._hints, zoom=zoom)
        return plan.write(path, k, (threads, max_memory, max_work))

    def __repr__(self) -> str:
        return f"<Cycles: {self._title()}>"

    def _repr_svg_(self) -> str:
        chart = _draw.Chart(self._trace(), self._title(), own_marks=True)
        chart.rhythm = self._rhythm()
        return _native.svg([chart])

    def _identity(self) -> tuple[Any, ...]:
        turns = (self.turns[name] for name in ("kind", "index", "value", "provisional"))
        return self.k, self.strict, self.inverted, self.n, self.time, self.cycles["peak"], *turns

    def _state(self) -> State:
        return {
            "word": self._word.state(),
            "order": self._series.order,
            "times": clock_state(self._series.times),
            "strict": self.strict,
            "is_auto": self._is_auto,
            "hints": self._hints._asdict(),
            "findings": self._found.state(),
        }

    def _restore(self, state: State) -> None:
        word = Word(**state["word"])
        if state["version"] == 1:
            times, self._hints = state["times"], Hints(state["keep_wild"], None, None, False)
            times = (*times, False) if isinstance(times, tuple) else times
            self._found = Findings.of_format_1(state["fields"], word.n)
        else:
            times, self._hints = restore_clock(state["times"]), Hints(**state["hints"])
            if state["version"] == 2:
                self._found = Findings.of_format_2(state["findings"], word.n, self.inverted)
            else:
                self._found = Findings.of(state["findings"])
        self._series = Series(word, state["order"], times)
        # Format 1 does not say whether k was given.
        self._strict, self._is_auto = state["strict"], state.get("is_auto", False)
