"""One table of the cycles of many series."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _checks, _native
from ._cycles import cycles
from ._cycles_result import Cycles
from ._optional import optional

if TYPE_CHECKING:
    import pandas as pd

_SECONDS = _native.time_units()


def cycles_frame(
    results: Mapping[Any, Cycles] | Iterable[Cycles],
    /,
    *,
    turns: bool = False,
    episodes: bool = False,
    mean_cycle: bool = False,
    rows: bool = False,
    summary: bool = False,
    key: str = "key",
    unit: str | None = None,
) -> pd.DataFrame:
    """Join the tables of many results, as `cycles_many` returns them, into one.

    Parameters
    ----------
    results : list or dict of Cycles
    turns, episodes, mean_cycle, rows, summary : bool, default False
        As for `Cycles.to_frame`.
    key : str, default "key"
        The name of the first column, which has each result's key, or its place in the list.
    unit : {"seconds", "minutes", "hours", "days", "months", "years"}, optional
        The unit of all times. The default is the shortest that any of the results has.

    Returns
    -------
    pandas.DataFrame
        The rows of each result in turn. Only the `summary` is sure to have a row for each, and a
        `DataWarning` says how many another table lacks. A table with times has the column
        ``time_unit``. The times of a series that has none are NaN.

    Raises
    ------
    ValueError
        If times with a unit would share a column with an axis of bare numbers.

    Examples
    --------
    >>> waves = {"fast": np.sin(np.arange(300) / 3), "slow": np.sin(np.arange(300) / 9)}
    >>> table = kcoaster.cycles_frame(kcoaster.cycles_many(waves, rate=10))
    >>> table.groupby("key")["interval_time"].mean().round().to_dict()
    {'fast': 2.0, 'slow': 6.0}
    """
    pandas = optional("pandas")
    keyed = _keyed(results)
    unit = _one_unit(keyed, unit)
    which = {"turns": turns, "episodes": episodes, "mean_cycle": mean_cycle}
    which |= {"rows": rows, "summary": summary}
    frames, keys = [], []
    for its_key, found in keyed:
        frame = found.to_frame(**which)
        own = None if found.time is None else found.time["unit"]
        if unit is not None and own not in (None, unit):
            times = [name for name in frame.columns if name.endswith("_time")]
            frame[times] = frame[times] * _SECONDS[own] / _SECONDS[unit]
        frames.append(frame)
        keys += [its_key] * len(frame)
    if lacking := sum(not len(frame) for frame in frames):
        _checks.warn(
            f"the table lacks {lacking} of {len(frames)} series; "
            "summary=True has a row for each, with the reason"
        )
    # An empty frame would only disturb the types of the others.
    frames = [it for it in frames if len(it)] or frames[:1] or [cycles([]).to_frame(**which)]
    order = max((frame.columns for frame in frames), key=len)
    table: pd.DataFrame = pandas.concat(frames, ignore_index=True)
    table = table[[*order, *table.columns.difference(order, sort=False)]]
    if any(name.endswith("_time") for name in table.columns):
        table = table.assign(time_unit=unit)
    if key in table:
        raise ValueError(f"the table has a column {key!r} already; pass another name as key")
    table.insert(0, key, pandas.Series(keys, dtype=None if keys else object))
    return table


def _keyed(results: Any) -> list[tuple[Any, Cycles]]:
    expected = "expected the list or dictionary of results that cycles_many() returns"
    if not isinstance(results, Iterable):
        raise TypeError(f"{expected}, not {type(results).__name__}")
    keyed = list(results.items() if isinstance(results, Mapping) else enumerate(results))
    for _, found in keyed:
        if not isinstance(found, Cycles):
            raise TypeError(f"{expected}, and this holds a {type(found).__name__}")
    return keyed


def _one_unit(keyed: list[tuple[Any, Cycles]], asked: str | None) -> str | None:
    if asked is not None and asked not in _SECONDS:
        raise ValueError(f"unit must be one of {', '.join(_SECONDS)}, not {asked!r}")
    units = {found.time["unit"]: key for key, found in keyed if found.time is not None}
    unit = asked or min(filter(None, units), key=_SECONDS.__getitem__, default=None)
    if unit is not None and None in units:
        raise ValueError(
            f"series {units[None]!r} has an axis of bare numbers, which cannot be put in {unit}; "
            "give it an index of times, or a rate"
        )
    return unit
