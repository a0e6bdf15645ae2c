"""A series made ready for a search for cycles: in the order of time, and with real sizes."""

import dataclasses
from typing import Any, NamedTuple

import numpy as np

from . import _checks, _native
from ._keys import floats_of, keys_of
from ._optional import optional
from ._read import refuse_missing
from ._types import Array, Indices
from ._word import Word

_NO_TIME = np.iinfo(np.int64).min
_TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}

# The time of each row with the ticks in a second, or else the time of each as a line of text.
Times = tuple[Array, int] | str
Native = tuple[Array, Array | None, Times | None]


class Series(NamedTuple):
    """What is searched. `order` has the input's row for each row of `word`, if they differ."""

    word: Word
    order: Indices | None
    times: Times | None

    def native(self) -> Native:
        """Return what the extension reads."""
        values = self.word.values
        # The keys of decimals and fractions are ranks, which would lose the amplitudes.
        is_primitive = values.dtype.kind != "O" and values.itemsize <= 8
        floats = None if is_primitive else floats_of(values)
        present = None if self.word.rows is None else self.word.present()
        return keys_of(values) if floats is None else floats, present, self.times


def prepare(word: Word) -> Series:
    """Take the times of a fresh word, and sort its rows by them."""
    times = None if word.axis is None else _times(word.axis)
    order = None if times is None else _order(_ticks(times))
    if times is None or order is None:
        # The result needs values at once, and a copy costs little beside this search.
        return Series(dataclasses.replace(word, values=word.values.copy(), owner=None), None, times)
    if word.rows is None and word.values.dtype.kind == "f":
        # A NaN is still here only if it is to be refused, and must be named by its row as given.
        word.drop(np.isnan(word.values))
        refuse_missing(word)
    positions = word.spread(np.arange(len(word.values)), -1)[order]
    rows = np.flatnonzero(positions >= 0)
    index = word.index()
    in_order = dataclasses.replace(
        word,
        values=word.values[positions[rows]],
        rows=None if word.rows is None else rows,
        labels=None if index is None else index.take(order),
        axis=word.axis.take(order),
        owner=None,
    )
    if isinstance(times, str):
        return Series(in_order, order, _checks.time_lines(in_order.axis))
    return Series(in_order, order, (times[0][order], times[1]))


def _ticks(times: Times) -> Array:
    """Return integers in the order of the times."""
    if not isinstance(times, str):
        return times[0]
    return _native.ranks_of_times(times)


def _times(index: Any) -> Times | None:
    """Return the times of a pandas index, or None if it holds none."""
    pandas = optional("pandas")
    if _checks.time_ticks(index) is None:
        return _checks.time_lines(index)
    if isinstance(index, pandas.PeriodIndex):
        times = index.to_timestamp()
    elif index.dtype.kind == "m":
        times = pandas.TimedeltaIndex(index.to_numpy())
    elif isinstance(index, pandas.DatetimeIndex):
        # Between local midnights lie whole days, whatever the clocks did meanwhile.
        times = index.tz_localize(None) if index.is_normalized else index
    else:
        times = pandas.to_datetime(index.to_numpy(), utc=True)
    return np.array(times.asi8), _TICKS_PER_SECOND[times.unit]


def _order(ticks: Array) -> Indices | None:
    """Return the rows in the order of time, or None if they stand in it already."""
    timed = np.flatnonzero(ticks != _NO_TIME)
    known = ticks[timed]
    if np.all(known[:-1] <= known[1:]):
        return None
    by_time = np.argsort(known, kind="stable")
    repeats = np.count_nonzero(known[by_time[:-1]] == known[by_time[1:]])
    if 4 * repeats > len(known) and not np.all(known[:-1] >= known[1:]):
        raise ValueError(
            "the time index starts over, as if several series were stacked; "
            "split them with groupby(), and pass that to cycles_many()"
        )
    return np.concatenate([timed[by_time], np.flatnonzero(ticks == _NO_TIME)])
