"""The times in a pandas index, and the words for what the library finds in them."""

import datetime
import re
from typing import Any

import numpy as np

from . import _native
from ._optional import optional
from ._types import Array, Indices
from ._word import Word

_TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}

# The time of each row with the ticks in a second, or else the time of each as a line of text.
Times = tuple[Array, int] | str


def doubts(word: Word) -> dict[str, str]:
    """Return the warnings for a search of the rows as they stand, each under its kind."""
    ticks = _ticks(word.axis)
    if ticks is not None and _native.are_even(ticks):
        return {}
    try:
        times = times_of(word.axis)
    except ValueError:
        # Periods beyond the years of a timestamp still have an order.
        times = None if ticks is None else (ticks, 1)
    if times is None:
        return {}
    found, _ = _review(word, times, sort=False)
    messages = {}
    if disorder := found.get("backward") or found.get("unordered"):
        convert = "convert with pandas.to_datetime and " * isinstance(times, str)
        messages["time"] = (
            f"{disorder}; rows are searched as they stand, so "
            f"{convert}sort the index with sort_index(), or split stacked series with groupby()"
        )
    if holes := found.get("holes"):
        messages["time holes"] = f"{holes}; the rows on both sides are searched as neighbours"
    return messages


def in_order(word: Word, times: Times) -> tuple[Indices | None, dict[str, str]]:
    """Return the rows in the order of time, unless they stand in it, and the warnings by kind."""
    found, order = _review(word, times, sort=True)
    split = "split them with groupby(), and pass that to cycles_many()"
    if stacked := found.get("stacked"):
        raise ValueError(f"{stacked}; {split}")
    sort = "; the rows were sorted by time, and indices still count them as they were given"
    endings = {
        "backward": sort,
        "unordered": sort,
        "repeats": f"; if they are several series, {split}",
        "holes": "; a hole of half a period or more ends an episode",
        "clock": "",
    }
    return order, {f"time {kind}": message + endings[kind] for kind, message in found.items()}


def _review(word: Word, times: Times, sort: bool) -> tuple[dict[str, str], Indices | None]:
    """Return what the library finds, in words under the name of each flaw, and its order."""
    index = word.axis
    flaws, order = _native.review_times(times, None if word.rows is None else word.present(), sort)
    found = {
        kind: re.sub(r"<(\d+)>", lambda row: str(index[int(row[1])]), text) for kind, text in flaws
    }
    return found, order


def times_of(index: Any) -> Times | None:
    """Return the times of a pandas index, or None if it holds none."""
    pandas = optional("pandas")
    if _ticks(index) is None:
        return _lines(index)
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


def given_times(column: Word) -> Times | tuple[Array, str]:
    """Return the times in any column, or its rising numbers and their name. It needs no pandas."""
    values = column.take()
    if values.dtype.kind == "O" and len(values) and isinstance(values[0], datetime.timedelta):
        values = values.astype("m8[us]")
    kind = values.dtype.kind
    if kind in "mM":
        unit = np.datetime_data(values.dtype)[0]
        unit = unit if unit in _TICKS_PER_SECOND else "ns" if unit in ("ps", "fs", "as") else "s"
        ticks = column.spread(values.astype(f"{kind}8[{unit}]"), None).view(np.int64)
        return ticks, _TICKS_PER_SECOND[unit]
    if kind in "iuf":
        numbers = column.spread(values.astype(np.float64), np.nan)
        is_sound = np.isfinite(numbers)
        is_sound[1:] &= numbers[1:] >= numbers[:-1]
        if not is_sound.all():
            row = is_sound.argmin()
            raise ValueError(
                f"time must be finite and rise if it holds numbers, and is {numbers[row]} at row "
                f"{row}; sort the rows by it, or pass datetimes or durations"
            )
        return numbers, _name_of(column)
    cells = column.spread(values.astype(object), "").tolist()
    lines = "\n".join([str(cell).replace("\n", " ") for cell in cells])
    if len(values) and not _native.has_time_unit(lines):
        raise TypeError(
            f"time must hold datetimes, durations, dates as text or numbers, not {values[0]!r:.60}"
        )
    return lines


def _name_of(axis: Any) -> str:
    return "" if axis.name is None else str(axis.name).encode(errors="replace").decode()


def axis_of(index: Any, counts_rows: bool) -> tuple[Array, str] | None:
    """Return the numbers of a pandas index that rises, and its name, which may give their unit.

    Integers without a name are no axis if they are consecutive, or if the caller knows that the
    index `counts_rows`.
    """
    if index.dtype.kind not in "iuf" or len(index) < 2 or index.hasnans:
        return None
    name = _name_of(index)
    is_plain = not name and index.dtype.kind != "f"
    if is_plain and (counts_rows or int(index[-1]) - int(index[0]) == len(index) - 1):
        return None
    numbers = np.array(index, dtype=np.float64)
    rises = index.is_monotonic_increasing and -np.inf < numbers[0] < numbers[-1] < np.inf
    return (numbers, name) if rises else None


def _lines(index: Any) -> str | None:
    """Return a line for each label of a pandas index of dates held as text, or else None."""
    first = index[0] if index.dtype.kind in "OU" and len(index) else None
    if not isinstance(first, str) or not _native.is_time_text(first):
        return None
    return "\n".join([str(label).replace("\n", " ") for label in index.tolist()])


def _ticks(index: Any) -> Array | None:
    """Return integers in the order of a pandas index of times, or None for any other index.

    A row without a time has the least int64, as NaT does.
    """
    if index.dtype.kind not in "mMO":
        return None
    if getattr(index, "asi8", None) is not None:
        return np.ascontiguousarray(index.asi8)
    if index.dtype.kind == "O" and not (len(index) and isinstance(index[0], datetime.date)):
        return None
    try:
        if index.dtype.kind == "m":
            times = optional("pandas").TimedeltaIndex(index.to_numpy())
        else:
            times = optional("pandas").to_datetime(index.to_numpy(), utc=True)
    except (TypeError, ValueError):
        return None
    return np.ascontiguousarray(times.asi8)
