"""What a search for cycles found, in the plain layout that its pickles hold.

The columns of its tables are the library's, and one that a pickle lacks is filled as unknown. To
change anything else, raise the version in `_result` and migrate the older ones, as below.
"""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from ._cycles_input import Clock
from ._cycles_tables import Table, stored
from ._types import Indices, State

SCALE = "k", "period", "period_time", "peaks"

_OLD_PICKLE = (
    "this result was pickled by an older kcoaster, which measured no {}; "
    "call cycles() again for those"
)
_NEW_IN_3 = "clean intervals, duty, mean or phases"
_NEW_IN_2 = "episodes, intervals, fine places, likeness, flags, rate, mean cycle"


@dataclasses.dataclass(frozen=True, slots=True)
class Findings:
    """The answer of one search. A number that is not known is NaN in a table, and else None."""

    k: int | None
    # "turns", "cycles", "episodes", "mean_cycle" and "summary".
    tables: dict[str, Table]
    # What the extension gives the rows their phases from: "ticks", "frames" and "centre".
    phasing: dict[str, Any]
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
        tables: Any = {name: stored(name, known) for name, known in fields["tables"].items()}
        return cls(**(fields | {"tables": tables}))

    @classmethod
    def of_format_2(cls, old: State, n: int, inverted: bool, lacking: str = _NEW_IN_3) -> Findings:
        """Take the fields of a pickle of format 2, which knew nothing of what is `lacking`."""
        fields = dict(old)
        extremes, cycles, episodes = (fields.pop(it) for it in ("extremes", "cycles", "episodes"))
        names = {"row": "index", "turn_row": "turn_index", "fine_row": "fine_index"}
        turns = {names.get(name, name): cells for name, cells in extremes.items()}
        turns["kind"] = np.where(extremes["is_peak"], "peak", "valley")
        count = len(episodes.get("start", ()))
        mean_cycle = fields.pop("mean_cycle") or {}
        fields["cautions"] = old["cautions"] | {"old_pickle": _OLD_PICKLE.format(lacking)}
        time = old["time"] or {}
        sizes = {
            "period": old["period"],
            "period_time": time.get("period"),
            "rate": time.get("rate"),
            "amplitude": cycles["amplitude"].mean() if len(cycles["peak"]) else None,
            "score": old["evidence"].get("score"),
        }
        summary = {name: np.nan if it is None else it for name, it in sizes.items()} | {
            "n": n,
            "peaks": np.count_nonzero(extremes["is_peak"] != inverted),
            "cycles": len(cycles["peak"]),
            "episodes": count,
            "flagged": np.count_nonzero(cycles.get("flags", np.array([], str)) != ""),
            "rate_unit": time.get("rate_unit"),
            "cautions": " ".join(it for it in fields["cautions"] if it != "merged"),
            "reason": old["reason"],
        }
        fields["tables"] = {
            "turns": turns,
            "cycles": cycles,
            "episodes": episodes | {"episode": np.arange(count)},
            "mean_cycle": mean_cycle | {"phase": np.arange(len(mean_cycle.get("mean", ())))},
            "summary": {name: np.array([cell]) for name, cell in summary.items()},
        }
        fields["phasing"] = {"ticks": np.empty(0), "frames": np.empty(0), "centre": 0.0}
        return cls.of(fields)

    @classmethod
    def of_format_1(cls, old: State, n: int) -> Findings:
        """Take the fields of a pickle of format 1. What that has stays exactly as it was."""

        def columns(field: str, *names: str) -> Table:
            # Each of its tables is flat, a row after a row.
            return dict(zip(names, old[field].reshape(-1, len(names)).T.copy(), strict=True))

        extremes = columns("extremes", "is_peak", "row", "position", "turn_row", "provisional")
        cycles = columns(
            "cycle_rows", "start", "peak", "end", "rise", "fall", "duration", "provisional"
        ) | columns("cycle_sizes", "amplitude", "rise_time", "fall_time", "duration_time")
        for table in extremes, cycles:
            table["provisional"] = table["provisional"].astype(np.bool_)
        time = None
        if old["time"] is not None:
            unit, period = old["time"]
            time = {"unit": unit, "period": period, "rate": None, "rate_unit": None}
        same = "k", "period", "wild", "merged", "across_holes", "kept", "reason"
        return cls.of_format_2(
            {name: old[name] for name in same}
            | {
                "extremes": extremes,
                "cycles": cycles,
                "episodes": {},
                "mean_cycle": None,
                "time": time,
                "evidence": dict(old["evidence"]),
                "other_scales": [dict(zip(SCALE, it, strict=True)) for it in old["other_scales"]],
                "best_scale": None,
                "cautions": {},
            },
            n,
            inverted=False,
            lacking=f"{_NEW_IN_2}, {_NEW_IN_3}",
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
    return {"ticks": clock[0], "per_second": clock[1], "absolute": clock[-1]}


def restore_clock(state: State | None) -> Clock | None:
    """Undo `clock_state`."""
    if state is None:
        return None
    if "text" in state:
        return str(state["text"])
    if "ticks" in state:
        # Older pickles took all times for local ones.
        return state["ticks"], state["per_second"], state.get("absolute", False)
    return (state["rows"], state["rate"]) if "rows" in state else (state["numbers"], state["name"])
