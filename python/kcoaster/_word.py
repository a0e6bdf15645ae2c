"""A series as the package keeps it: the values that are present, and what surrounds them."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _labels, _native
from ._keys import keys_of
from ._optional import optional
from ._types import Array, Indices, State

if TYPE_CHECKING:
    import pandas as pd

# Up to this many bytes a result copies its input. Beyond, the copy would rival the search.
_COPY_LIMIT = 1 << 20


@dataclasses.dataclass(slots=True, eq=False)
class Word:
    """The values of a series that are not missing. A *position* counts these, a *row* all."""

    # With `categories` these are codes. An array that owns its memory is the package's own.
    values: Array
    n: int
    # The row of each position, or None when nothing is missing.
    rows: Indices | None = None
    categories: Array | None = None
    # The time zone of datetimes, which `values` holds in UTC.
    zone: Any = None
    name: Any = None
    # A pandas index, or its plain form until one is needed.
    labels: Any = None
    # What the input was, for the checks of a fresh word: a string, or the pandas index along it.
    text: str | None = None
    axis: Any = None
    # What owns `values`. While it lives, pandas copies before it writes.
    owner: Any = None
    # The checksum of `values` while they are still the caller's memory.
    checksum: int | None = None

    def drop(self, missing: Array) -> None:
        """Leave out the positions where `missing` is true."""
        if missing.any():
            present = np.flatnonzero(~missing)
            self.values, self.rows = self.values[present], self.rows_of(present)

    def rows_of(self, positions: Indices) -> Indices:
        """Return the row of each position."""
        return positions if self.rows is None else self.rows[positions]

    def positions_of(self, rows: Indices) -> Indices:
        """Return the position of each of some rows that have a value."""
        return rows if self.rows is None else np.searchsorted(self.rows, rows)

    def present(self) -> Array:
        """Return for each row whether it has a value."""
        return self.spread(np.ones(len(self.values), dtype=np.bool_), False)

    def spread(self, values: Array, fill: Any) -> Array:
        """Return an entry for each row from one for each position."""
        if self.rows is None:
            return values
        full = np.full(self.n, fill, dtype=values.dtype)
        full[self.rows] = values
        return full

    def borrow(self) -> Array | None:
        """Copy the caller's values if they are few. Else return their bytes, for `checksum`."""
        if self.values.base is None:
            return None
        if self.values.nbytes > _COPY_LIMIT and not self.values.dtype.hasobject:
            return self.values.view(np.uint8)
        self.values, self.owner = self.values.copy(), None
        return None

    def hold(self) -> Word:
        """Make sure that no later write to the caller's array goes unnoticed."""
        if (borrowed := self.borrow()) is not None:
            self.checksum = _native.checksum(borrowed)
        return self

    def held(self) -> Array:
        """Return `values` as they were at the time of `hold`."""
        expected = self.checksum
        if expected is not None:
            copy = self.values.copy()
            if _native.checksum(copy.view(np.uint8)) != expected:
                raise RuntimeError(
                    "the input array has changed since the search, and it was too large to be "
                    "copied; search a copy, or read the result's values before you change it"
                )
            self.values, self.owner, self.checksum = copy, None, None
        return self.values

    def keys(self, positions: Indices) -> Array:
        """Return keys in the order of the values at some positions."""
        return keys_of(self.held()[positions])

    def take(self, positions: Indices | slice = slice(None)) -> Array:
        """Return the values at some positions, as the caller knows them."""
        values = self.held()[positions]
        return values if self.categories is None else self.categories[values]

    def index(self) -> pd.Index[Any] | None:
        """Return the labels of the rows, if the input had any."""
        labels = self.labels
        if isinstance(labels, dict):
            labels = self.labels = _labels.rebuild(labels)
        index: pd.Index[Any] | None = labels
        return index

    def column(self, positions: Indices | slice = slice(None)) -> pd.Series[Any]:
        """Return `take` for pandas, with the time zone or the categories."""
        pandas = optional("pandas")
        values = self.held()[positions]
        if self.categories is not None:
            values = pandas.Categorical.from_codes(values, self.categories, ordered=True)
        dtype = object if values.dtype == object else None
        column: pd.Series[Any] = pandas.Series(values, dtype=dtype, copy=True)
        if self.zone is not None:
            column = column.dt.tz_localize("UTC").dt.tz_convert(self.zone)
        return column

    def column_at(self, rows: Indices) -> pd.Series[Any]:
        """Return `column` for some rows, whose values may be missing."""
        is_present = self.present()[rows]
        column = self.column(self.positions_of(rows[is_present]))
        if is_present.all():
            return column
        return column.set_axis(np.flatnonzero(is_present)).reindex(range(len(rows)))

    def state(self) -> State:
        """Return the arguments that rebuild this word."""
        plain = self.labels is None or isinstance(self.labels, dict)
        return {
            "values": self.held(),
            "n": self.n,
            "rows": self.rows,
            "categories": self.categories,
            "zone": _labels.plain_zone(self.zone),
            "name": self.name,
            "labels": self.labels if plain else _labels.flatten(self.labels),
        }
