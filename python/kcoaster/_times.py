"""The times in a pandas index, and the words for what the library finds in them."""

import datetime
import re
from typing import Any, cast

import numpy as np

from . import _native
from ._optional import optional
from ._types import Array, Indices
from ._word import Word

_TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}

# The time of each row: in ticks, with the ticks in a second and whether no summer time shifts them;
# as a number, with the name of those; or as a line of text.
Times = tuple[Array, int, bool] | tuple[Array, str] | str


def doubts(word: Word) -> dict[str, str]:
    """Return the warnings for a search of the rows as they stand, each under its kind."""
    ticks = _ticks(word.axis)
    if ticks is not None and _native.are_even(ticks):
        return {}
    times = times_of(word.axis)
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
    if not isinstance(times, str) and isinstance(times[1], str) and _rise(times[0]):
        return None, {}
    found, order = _review(word, times, sort=True)
    split = "split them with groupby(), and pass that to cycles_many()"
    if stacked := found.get("stacked"):
        raise ValueError(f"{stacked}; {split}")
    sort = "; the rows were sorted by time, and indices still count them as they were given"
    endings = {
        "backward": sort,
        "unordered": sort,
        "repeats": f"; many such are spread evenly, and if they are several series, {split}",
        "holes": "; a hole of half a period or more ends an episode",
        "clock": "",
    }
    return order, {f"time {kind}": message + endings[kind] for kind, message in found.items()}


def take(times: Times, rows: Indices) -> Times:
    """Return the times of some rows."""
    if isinstance(times, str):
        return "\n".join(np.array(times.split("\n"), object)[rows])
    return cast("Times", (times[0][rows], *times[1:]))


def time_level(index: Any) -> Any:
    """Return the level of a pandas index that its rows run along, or refuse it.

    That is the only one that varies, or else one of times that tells all rows apart.
    """
    if index.nlevels == 1:
        return index
    varying = [level for level, codes in enumerate(index.codes) if (codes != codes[:1]).any()]
    levels = [index.get_level_values(level) for level in varying or [-1]]
    if len(levels) > 1:
        levels = [level for level in levels if level.is_unique and _holds_times(level)]
    if not levels:
        raise ValueError(
            f"no one level of the MultiIndex {list(index.names)} tells the rows apart by time; "
            "split several series with groupby(level=...) and pass that to cycles_many(), "
            "or pass time, or the values alone"
        )
    return levels[0]


def _holds_times(index: Any) -> bool:
    axis = axis_of(index, counts_rows=True)
    return times_of(index) is not None or (axis is not None and _native.names_times(*axis))


def _rise(numbers: Array) -> bool:
    return bool((numbers[1:] >= numbers[:-1]).all())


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
        try:
            times = index.to_timestamp()
        except ValueError:
            # Before pandas 3, timestamps span only the years 1677 to 2262.
            return np.array(index.asfreq("s", how="start").asi8), 1, False
    elif index.dtype.kind == "m":
        times = pandas.TimedeltaIndex(index.to_numpy())
    elif isinstance(index, pandas.DatetimeIndex):
        # Between local midnights lie whole days, whatever the clocks did meanwhile.
        times = index.tz_localize(None) if index.is_normalized else index
    else:
        times = pandas.to_datetime(index.to_numpy(), utc=True)
    zone = getattr(index[times.notna().argmax()], "tzinfo", None) if len(index) else None
    is_absolute = zone is not None or index.dtype.kind == "m"
    return np.array(times.asi8), _TICKS_PER_SECOND[times.unit], is_absolute


def given_times(column: Word) -> Times:
    """Return the times in any column. It needs no pandas."""
    values = column.take()
    if values.dtype.kind == "O" and len(values) and isinstance(values[0], datetime.timedelta):
        values = values.astype("m8[us]")
    kind = values.dtype.kind
    if kind in "mM":
        unit = np.datetime_data(values.dtype)[0]
        unit = unit if unit in _TICKS_PER_SECOND else "ns" if unit in ("ps", "fs", "as") else "s"
        ticks = column.spread(values.astype(f"{kind}8[{unit}]"), None).view(np.int64)
        return ticks, _TICKS_PER_SECOND[unit], kind == "m" or column.zone is not None
    if kind in "iuf":
        numbers = column.spread(values.astype(np.float64), np.nan)
        if not np.isfinite(numbers).all():
            row = np.isfinite(numbers).argmin()
            raise ValueError(f"time must be finite, and is {numbers[row]} at row {row}")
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
    """Return the numbers of a pandas index, and its name, which may give their unit.

    They must rise, unless they are times: by that name, or as distinct floats without one.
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
    if not -np.inf < numbers.min() < numbers.max() < np.inf:
        return None
    if _rise(numbers):
        return numbers, name
    are_times = _native.names_times(numbers, name) if name else not is_plain and index.is_unique
    return (numbers, name) if are_times else None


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
