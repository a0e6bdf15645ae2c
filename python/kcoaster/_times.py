"""The times in a pandas index, and the words for what the library finds in them."""

import datetime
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
        convert = "convert it with pandas.to_datetime and " * isinstance(times, str)
        messages["time"] = (
            f"{disorder}, and rows are searched as they stand; "
            f"{convert}sort it with sort_index(), or split stacked series with groupby()"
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
    sort = ", so the rows were sorted by it; indices still count the rows as they were given"
    endings = {
        "backward": sort,
        "unordered": sort,
        "repeats": f"; if they are several series, {split}",
        "holes": "; a hole of half a period or more ends an episode",
        "clock": "; the time was counted on across it",
    }
    return order, {f"time {kind}": message + endings[kind] for kind, message in found.items()}


def _review(word: Word, times: Times, sort: bool) -> tuple[dict[str, str], Indices | None]:
    """Return what the library finds, in words under the name of each flaw, and its order."""
    index = word.axis
    flaws, order = _native.review_times(times, None if word.rows is None else word.present(), sort)
    found = {}
    for kind, row, count in flaws:
        place, s = f"at row {row} ({index[row]})", "s" * (count > 1)
        problems = {
            "backward": f"runs backwards, from {index[0]} to {index[-1]}",
            "unordered": f"is out of order {place}",
            "stacked": f"starts over {place}, as if several series were stacked",
            "repeats": f"repeats in {count} row{s}, first {place}",
            "holes": f"has {count} hole{s}, the longest of which ends {place}",
            "clock": f"has {count} change{s} of the clock for summer time, first {place}",
        }
        found[kind] = f"the time index {problems[kind]}"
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


def axis_of(index: Any, counts_rows: bool) -> tuple[Array, str] | None:
    """Return the numbers of a pandas index that rises, and its name, which may give their unit.

    Integers without a name are no axis if they are consecutive, or if the caller knows that the
    index `counts_rows`.
    """
    if index.dtype.kind not in "iuf" or len(index) < 2 or index.hasnans:
        return None
    name = "" if index.name is None else str(index.name).encode(errors="replace").decode()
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
