"""The result of a search in one series."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _draw, _native, _page
from ._optional import optional
from ._result import Result, frozen, records, settings
from ._types import Array, Indices, Records, State
from ._word import Word

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

# By the extension's codes, with -1 for a missing value.
_CERTAINTIES = ["never", "sometimes", "always", ""]


class Rollercoaster(Result):
    """A rollercoaster subsequence of a series. It is empty when the series holds none.

    `longest` and its relatives make these; the constructor is private. Every index counts the
    rows of the input from 0, missing values included. Arrays are read-only, and each is computed
    when it is first asked for.

    Notes
    -----
    A result never follows later changes to its input. It copies an input of up to 1 MiB at once.
    Of a larger array it keeps a checksum, and makes the copy when it first needs the values. If
    the array has changed by then, it raises RuntimeError; `length`, `indices`, `mask`, `labels`
    and `certainty` do not need the values.
    """

    def __init__(
        self, word: Word, k: int, strict: bool, positions: Indices, codes: Array | None = None
    ) -> None:
        self._word, self._k, self._strict = word, k, strict
        self._positions, self._codes = positions, codes

    @property
    def k(self) -> int:
        """The least number of levels in a run: with ``k="auto"``, the one that was picked."""
        return self._k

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
    def length(self) -> int:
        """The number of values kept, which ``len()`` gives too."""
        return len(self._positions)

    @cached_property
    def indices(self) -> Indices:
        """The rows kept, in increasing order."""
        return frozen(self._word.rows_of(self._positions))

    @cached_property
    def values(self) -> Array:
        """The values kept. Datetimes with a time zone are in UTC."""
        return frozen(self._word.take(self._positions))

    @cached_property
    def mask(self) -> NDArray[np.bool_]:
        """For each row of the input, whether it is kept."""
        mask = np.zeros(self.n, dtype=np.bool_)
        mask[self.indices] = True
        return frozen(mask)

    @property
    def labels(self) -> pd.Index[Any] | None:
        """The index of a pandas input at the rows kept, or None for any other input."""
        index = self._word.index()
        return None if index is None else index.take(self.indices)

    @cached_property
    def certainty(self) -> NDArray[np.str_] | None:
        """For each row, whether the longest keep it "always", "sometimes" or "never".

        A missing value has "". This is None unless `longest` was given ``certainty=True``.
        """
        if self._codes is None:
            return None
        return frozen(np.array(_CERTAINTIES)[self._word.spread(self._codes, -1)])

    @cached_property
    def _outline(self) -> _native.Outline:
        return _native.Outline(self._positions, self._word.keys(self._positions))

    @cached_property
    def _turn_fields(self) -> Indices:
        """Whether each turn is a peak, and its first and last position."""
        return self._outline.turns().reshape(-1, 3).T

    @cached_property
    def runs(self) -> Records:
        """The rises and falls, as records of ``direction``, ``start``, ``end`` and ``levels``.

        The direction is "up" or "down". Start and end are inclusive indices.
        """
        rises, start, end, levels = self._outline.runs().reshape(-1, 4).T
        return records(
            direction=np.where(rises, "up", "down"),
            start=self._word.rows_of(start),
            end=self._word.rows_of(end),
            levels=levels,
        )

    @cached_property
    def turns(self) -> Records:
        """The peaks and valleys, as records of ``kind``, ``start``, ``end`` and ``value``.

        The kind is "peak" or "valley". A turn spans its plateau, and the two ends of the answer
        are not turns. With a pandas input, ``label`` holds the index at ``start``.
        """
        is_peak, start, end = self._turn_fields
        fields = {
            "kind": np.where(is_peak, "peak", "valley"),
            "start": self._word.rows_of(start),
            "end": self._word.rows_of(end),
            "value": self._word.take(start),
        }
        index = self._word.index()
        if index is not None:
            fields["label"] = index.take(fields["start"]).to_numpy()
        return records(**fields)

    @property
    def peaks(self) -> Indices:
        """The first row of each peak."""
        return self._turn_rows(peaks=True)

    @property
    def valleys(self) -> Indices:
        """The first row of each valley."""
        return self._turn_rows(peaks=False)

    def _turn_rows(self, peaks: bool) -> Indices:
        is_peak, start, _ = self._turn_fields
        return frozen(self._word.rows_of(start[is_peak == peaks]))

    def to_frame(self) -> pd.DataFrame:
        """Return a pandas table with a row for each row of the input, under its index.

        Returns
        -------
        pandas.DataFrame
            The columns are ``value``, ``kept``, ``run``, ``role``, and ``certainty`` if it was
            asked for. ``run`` counts from 0, and a turn has the number of the run that it ends.
            ``role`` is "up", "down", "peak", "valley", "dropped" or "missing".
        """
        pandas, word = optional("pandas"), self._word
        roles, runs = self._outline.roles(word.present())
        value = word.column()
        if word.rows is not None:
            # NumPy's integers and Booleans have no missing value, and floats would round them.
            value = value.convert_dtypes() if value.dtype.kind in "biu" else value
            value = value.set_axis(word.rows).reindex(range(self.n))
        columns = {
            "value": value,
            "kept": self.mask,
            "run": pandas.arrays.IntegerArray(runs.astype(np.int64, copy=False), ~self.mask),
            "role": pandas.Categorical.from_codes(roles, _native.role_names()),
        }
        if self._codes is not None:
            codes = word.spread(self._codes, -1)
            columns["certainty"] = pandas.Categorical.from_codes(codes, _CERTAINTIES[:-1], True)
        frame: pd.DataFrame = pandas.DataFrame(columns)
        index = word.index()
        return frame if index is None else frame.set_axis(index.view())

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the series in grey, with the rollercoaster and its turns over it.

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

    def to_html(
        self,
        path: _page.Destination = None,
        *,
        threads: SupportsIndex | None = None,
        max_memory: SupportsIndex | None = None,
        max_work: SupportsIndex | None = None,
    ) -> str:
        """Return a page that works offline, with a slider over k that starts at this one.

        At each k it shows the answer of `longest`, even if this result is another of the longest.

        Parameters
        ----------
        path : str or path, optional
            A file to save it in.
        threads, max_memory, max_work
            As for `longest`, for the search at each k. The slider leaves out a k beyond a limit.

        Returns
        -------
        str
        """
        plan = _page.Plan(_page.as_it_stands(self._word), self.strict)
        return plan.write(path, self.k, (threads, max_memory, max_work))

    def _trace(self) -> _draw.Trace:
        return _draw.Trace(self._word, self._positions, self.peaks, self.valleys)

    def _title(self) -> str:
        kept = f"{self.length} of {self.n - self.missing} values kept"
        missing = f", {self.missing} missing" if self.missing else ""
        return f"{kept}{missing}, {settings(self.k, self.strict)}"

    def __len__(self) -> int:
        return self.length

    def __repr__(self) -> str:
        return f"<Rollercoaster: {self._title()}>"

    def _repr_svg_(self) -> str:
        return _native.svg([_draw.Chart(self._trace(), self._title())])

    def _identity(self) -> tuple[Any, ...]:
        return self.k, self.strict, self.n, self.indices, self.values

    def _state(self) -> State:
        state = {"k": self.k, "strict": self.strict, "word": self._word.state()}
        return state | {"positions": self._positions, "certainty": self._codes}

    def _restore(self, state: State) -> None:
        self._word, self._k, self._strict = Word(**state["word"]), state["k"], state["strict"]
        self._positions, self._codes = state["positions"], state["certainty"]
