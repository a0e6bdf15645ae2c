"""A series made ready for a search for cycles: in the order of time, and with real sizes."""

import contextlib
import dataclasses
import datetime
import numbers
import sys
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _native, _options
from ._keys import floats_of, keys_of
from ._optional import optional
from ._read import read, refuse_missing
from ._times import Times, axis_of, given_times, in_order, take, time_level, times_of
from ._types import Array, Indices
from ._word import Word

# Times, or the number of rows with the rows in a second.
Clock: TypeAlias = Times | tuple[int, float]
Native = tuple[Array, Array | None, Clock | None]


class Hints(NamedTuple):
    """The options that say which cycles are meant. Text is as the command takes it."""

    keep_wild: bool
    period: str | None
    min_amplitude: str | None
    invert: bool


def hints(keep_wild: Any, period: Any, min_amplitude: Any, invert: Any) -> Hints:
    """Check the types of those options. The extension checks their values."""
    if isinstance(period, (tuple, list)):
        if len(period) != 2:
            raise ValueError(f"period must be one length or (low, high), not {len(period)} of them")
        period = ":".join(map(_length, period))
    elif period is not None:
        period = _length(period)
    if min_amplitude is not None:
        min_amplitude = _text("min_amplitude", min_amplitude, 'a number, or text such as "20%"')
    return Hints(
        _options.flag("keep_wild", keep_wild),
        period,
        min_amplitude,
        _options.flag("invert", invert),
    )


def rows_a_second(rate: Any, time: Any) -> float | None:
    """Check the option `rate`, which excludes `time`."""
    if rate is None:
        return None
    if time is not None:
        raise ValueError("rate is for a series with no times; pass rate or time, not both")
    if not _is_number(rate):
        raise TypeError(f"rate must be a number of rows a second, not {type(rate).__name__}")
    # NumPy would compare a float32 with these bounds as float32.
    rate = float(rate) if isinstance(rate, np.floating) else rate
    if not sys.float_info.min <= rate <= sys.float_info.max:
        raise ValueError("rate must be a finite number of rows a second, above 0")
    return float(rate)


def _length(length: Any) -> str:
    if isinstance(length, datetime.timedelta):
        return f"{length.total_seconds()}s"
    if isinstance(length, np.timedelta64):
        if np.datetime_data(length.dtype)[0] in ("Y", "M"):
            return f"{length / np.timedelta64(1, 'M')}mo"
        return f"{length / np.timedelta64(1, 's')}s"
    return _text("period", length, 'rows, a duration, text such as "0.8s", or a pair of those')


def _text(name: str, value: Any, expected: str) -> str:
    if not isinstance(value, str) and not _is_number(value):
        raise TypeError(f"{name} must be {expected}, not {type(value).__name__}")
    return str(value if isinstance(value, (str, numbers.Integral)) else float(value))


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, (bool, np.timedelta64))


class Series(NamedTuple):
    """What is searched. `order` has the input's row for each row of `word`, if they differ."""

    word: Word
    order: Indices | None
    times: Clock | None

    def native(self) -> Native:
        """Return what the extension reads."""
        values = self.word.values
        # The keys of decimals and fractions are ranks, which would lose the amplitudes.
        is_primitive = values.dtype.kind != "O" and values.itemsize <= 8
        floats = None if is_primitive else floats_of(values)
        present = None if self.word.rows is None else self.word.present()
        return keys_of(values) if floats is None else floats, present, self.times


def _attach(word: Word, time: Any) -> Times:
    """Make `time` the axis of a word and, where there is pandas to hold them, its labels."""
    try:
        column = read(time, omit=True)
    except (TypeError, ValueError) as error:
        raise TypeError("time must be one array or column, with a time for each row") from error
    if column.n != word.n:
        raise ValueError(f"time has {column.n} rows, and the series has {word.n}")
    clock = given_times(column)
    word.axis = column.spread(column.take(), None)
    with contextlib.suppress(ImportError):
        cells = column.column_at(np.arange(word.n))
        word.labels = word.axis = optional("pandas").Index(cells, name=column.name)
    return clock


def prepare(
    word: Word, rate: float | None, time: Any, is_group: bool = False
) -> tuple[Series, dict[str, str]]:
    """Take the times of a fresh word and sort its rows by them. Also return the warnings.

    The plain integers that label a group count the rows of its whole table, and are no axis.
    """
    times: Times | None = None
    if time is not None:
        times = _attach(word, time)
    elif word.axis is not None:
        word.axis = time_level(word.axis)
        times = times_of(word.axis) or axis_of(word.axis, counts_rows=is_group)
    if rate is not None and times is not None and _native.has_time_unit(times):
        raise ValueError(
            "rate is for a series with no times, and the index has its own; leave rate out"
        )
    order, doubts = (None, {}) if times is None else in_order(word, times)
    if times is not None and order is not None:
        times = take(times, order)
    clock = times if rate is None else (word.n, rate)
    if order is None:
        # The result needs values at once, and a copy costs little beside this search.
        own = dataclasses.replace(word, values=word.values.copy(), owner=None)
        return Series(own, None, clock), doubts
    if word.rows is None and word.values.dtype.kind == "f":
        # A NaN is still here only if it is to be refused, and must be named by its row as given.
        word.drop(np.isnan(word.values))
        refuse_missing(word)
    positions = word.spread(np.arange(len(word.values)), -1)[order]
    rows = np.flatnonzero(positions >= 0)
    index = word.index()
    own = dataclasses.replace(
        word,
        values=word.values[positions[rows]],
        rows=None if word.rows is None else rows,
        labels=None if index is None else index.take(order),
        axis=word.axis.take(order),
        owner=None,
    )
    return Series(own, order, clock), doubts
