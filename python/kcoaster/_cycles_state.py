"""What a search for cycles found, in the plain layout that its pickles hold.

The layout is defined here, and not by the extension. To change it, raise the version in
`_result` and migrate the older ones, as `Findings.of_format_1` does.
"""

from __future__ import annotations

import dataclasses
from typing import Any, TypeAlias

import numpy as np

from ._cycles_input import Clock
from ._types import Array, Indices, State

Table: TypeAlias = dict[str, Array]

_ROWS, _SIZES = np.intp, np.float64
# The columns of each table. Rows are those that were searched, which are in the order of time.
_EXTREMES: dict[str, type] = {
    "is_peak": np.bool_,
    **dict.fromkeys(["row", "position", "turn_row"], _ROWS),
    "provisional": np.bool_,
    "episode": _ROWS,
    **dict.fromkeys(["interval", "interval_time", "fine_row", "fine_time"], _SIZES),
}
_CYCLES: dict[str, type] = {
    **dict.fromkeys(["start", "peak", "end"], _ROWS),
    "amplitude": _SIZES,
    **dict.fromkeys(["rise", "fall", "duration"], _ROWS),
    **dict.fromkeys(["rise_time", "fall_time", "duration_time"], _SIZES),
    "provisional": np.bool_,
    "episode": _ROWS,
    **dict.fromkeys(["interval", "interval_time", "likeness"], _SIZES),
    "flags": np.str_,
}
_EPISODES: dict[str, type] = {
    **dict.fromkeys(["start", "end", "peaks"], _ROWS),
    **dict.fromkeys(["period", "period_time", "amplitude"], _SIZES),
}
_TABLES = {"extremes": _EXTREMES, "cycles": _CYCLES, "episodes": _EPISODES}
SCALE = "k", "period", "period_time", "peaks"

# What a column holds if format 1 lacks it.
_UNKNOWN: dict[type, Any] = {_ROWS: -1, _SIZES: np.nan, np.str_: ""}
_OLD_PICKLE = (
    "this result was pickled by an older kcoaster, which measured no episodes, intervals, fine "
    "places, likeness, flags, rate or mean cycle; call cycles() again for those"
)


@dataclasses.dataclass(frozen=True, slots=True)
class Findings:
    """The answer of one search. A number that is not known is NaN in a table, and else None."""

    k: int | None
    extremes: Table
    cycles: Table
    episodes: Table
    # The columns "mean" and "deviation".
    mean_cycle: Table | None
    period: float | None
    # "unit", "period", "rate" and "rate_unit".
    time: dict[str, Any] | None
    evidence: dict[str, float]
    # Each has the keys of `SCALE`.
    other_scales: list[dict[str, Any]]
    best_scale: dict[str, Any] | None
    cautions: dict[str, str]
    wild: Indices
    merged: int
    across_holes: int
    # The positions of the rollercoaster.
    kept: Indices
    reason: str | None

    @classmethod
    def of(cls, fields: State) -> Findings:
        """Take what the extension returns, or undo `state`."""
        tables: State = {
            table: {name: np.asarray(fields[table][name], dtype) for name, dtype in columns.items()}
            for table, columns in _TABLES.items()
        }
        return cls(**(fields | tables))

    @classmethod
    def of_format_1(cls, old: State) -> Findings:
        """Take the fields of a pickle of format 1. What that has stays exactly as it was."""

        def columns(field: str, *names: str) -> Table:
            # Each of its tables is flat, a row after a row.
            return dict(zip(names, old[field].reshape(-1, len(names)).T.copy(), strict=True))

        def filled(known: Table, layout: dict[str, type]) -> Table:
            rows = len(known["provisional"])
            lacking = (name for name in layout if name not in known)
            return known | {name: np.full(rows, _UNKNOWN[layout[name]]) for name in lacking}

        extremes = columns("extremes", "is_peak", "row", "position", "turn_row", "provisional")
        cycles = columns(
            "cycle_rows", "start", "peak", "end", "rise", "fall", "duration", "provisional"
        ) | columns("cycle_sizes", "amplitude", "rise_time", "fall_time", "duration_time")
        time = None
        if old["time"] is not None:
            unit, period = old["time"]
            time = {"unit": unit, "period": period, "rate": None, "rate_unit": None}
        same = "k", "period", "wild", "merged", "across_holes", "kept", "reason"
        return cls.of(
            {name: old[name] for name in same}
            | {
                "extremes": filled(extremes, _EXTREMES),
                "cycles": filled(cycles, _CYCLES),
                "episodes": {name: [] for name in _EPISODES},
                "mean_cycle": None,
                "time": time,
                "evidence": dict(old["evidence"]),
                "other_scales": [dict(zip(SCALE, it, strict=True)) for it in old["other_scales"]],
                "best_scale": None,
                "cautions": {"old_pickle": _OLD_PICKLE},
            }
        )

    def state(self) -> State:
        """Return the fields by name."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}


def clock_state(clock: Clock | None) -> State | None:
    """Return the times of a series with a name for each part."""
    if clock is None:
        return None
    if isinstance(clock, str):
        return {"text": clock}
    if isinstance(clock[0], int):
        return {"rows": clock[0], "rate": clock[1]}
    if isinstance(clock[1], str):
        return {"numbers": clock[0], "name": clock[1]}
    return {"ticks": clock[0], "per_second": clock[1]}


def restore_clock(state: State | None) -> Clock | None:
    """Undo `clock_state`."""
    if state is None:
        return None
    if "text" in state:
        return str(state["text"])
    pairs = ("rows", "rate"), ("numbers", "name"), ("ticks", "per_second")
    return next((state[first], state[second]) for first, second in pairs if first in state)
