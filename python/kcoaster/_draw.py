"""Pictures of a rollercoaster: with matplotlib, or as SVG for a notebook without it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._keys import floats_of, keys_of
from ._optional import optional
from ._types import Array, Indices
from ._word import Word

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The colours of the command's pictures.
GREY, BLUE, ORANGE, GREEN = "#b9bec5", "#1f66b3", "#d55e00", "#009e73"

_Namer = Callable[[int], str | None]


class Trace(NamedTuple):
    """What a picture shows: a series, the positions kept, and the rows to mark."""

    word: Word
    positions: Indices
    peaks: Indices
    valleys: Indices
    # Rows a second, if rows are to be placed at their times.
    rate: float | None = None


class Rhythm(NamedTuple):
    """What a picture of cycles shows beside that. The events are the peaks, unless `inverted`."""

    # The first and the last row of each.
    episodes: list[list[int]]
    # For each event: its row, its rate or else its interval, and whether its cycle has a flag.
    rows: Indices
    paces: Array
    flagged: Array
    pace_name: str
    # The mean and the deviation at each phase.
    mean_cycle: list[list[float]]
    inverted: bool


class Chart:
    """What the extension reads to draw one rollercoaster as SVG."""

    def __init__(self, trace: Trace, title: str, *, own_marks: bool = False) -> None:
        """With `own_marks` it marks the trace's rows, in place of the rollercoaster's plateaus."""
        word = trace.word
        self.heights, self.level = heights_of(word)
        self.kept = word.rows_of(trace.positions)
        self.kept_keys = word.keys(trace.positions)
        self.marks = (trace.peaks, trace.valleys) if own_marks else None
        self.rhythm: Rhythm | None = None
        self.rate = trace.rate
        self.title = title
        self.x_name, self.y_name = _axis_names(word)
        self.label = labels_of(word)


def printable(value: Any) -> str:
    """Return a value as text without lone surrogates, which no picture can hold."""
    return str(value).encode(errors="backslashreplace").decode()


def _axis_names(word: Word) -> tuple[str, str]:
    index = word.index()
    names = [] if index is None else [printable(name) for name in index.names if name is not None]
    return ", ".join(names) or "index", "value" if word.name is None else printable(word.name)


def labels_of(word: Word) -> _Namer | None:
    """Return the label of a row as text, unless the labels say no more than its number."""
    index = word.index()
    return None if index is None or _counts_rows(index) else _labeller(index)


def _counts_rows(index: Any) -> bool:
    return bool(index.dtype == np.int64 and np.array_equal(index, np.arange(len(index))))


def _labeller(index: Any) -> _Namer:
    """Return the label of a row as text, without a time of day if no label has one."""
    dates = index.dtype.kind == "M" and getattr(index, "is_normalized", False)
    return lambda row: printable(index[row])[: 10 if dates else None] if row < len(index) else None


def heights_of(word: Word) -> tuple[Array, _Namer | None]:
    """Return a float for each row and, for values that are not numbers, the name of a height."""
    values, names = word.held(), word.categories
    heights = floats_of(values)
    if heights is None:
        _, first, ranks = np.unique(keys_of(values), return_index=True, return_inverse=True)
        heights, names = ranks.astype(np.float64), values[first]
    heights = word.spread(heights, np.nan)
    if names is None:
        return heights, None
    return heights, lambda code: printable(names[code]) if code < len(names) else None


def new_axes(rows: int) -> list[Axes]:
    """Make a figure with some axes above each other."""
    size = (10, 1.5 + 2.5 * rows)
    pyplot = optional("matplotlib.pyplot")
    _, axes = pyplot.subplots(rows, figsize=size, layout="constrained", squeeze=False)
    return list(axes[:, 0])


def on_axes(trace: Trace, title: str, ax: Axes) -> Axes:
    """Draw one rollercoaster with matplotlib."""
    ticker = optional("matplotlib.ticker")

    def name_ticks(axis: Any, name: _Namer | None, most: int) -> None:
        if name is not None:
            axis.set_major_locator(ticker.MaxNLocator(most, integer=True))
            axis.set_major_formatter(lambda at, _: _literal((at >= 0 and name(round(at))) or ""))

    word = trace.word
    kept = word.rows_of(trace.positions)
    x, label = abscissa(trace)
    y, level = heights_of(word)
    ax.plot(x, y, color=GREY, linewidth=0.8, label="series")
    ax.plot(x[kept], y[kept], color=BLUE, linewidth=1.3, label="rollercoaster")
    marks = ("peaks", trace.peaks, "^", ORANGE), ("valleys", trace.valleys, "v", GREEN)
    for name, rows, marker, color in marks:
        ax.plot(x[rows], y[rows], marker, color=color, label=f"{name} ({len(rows)})")
    name_ticks(ax.xaxis, label, 7)
    name_ticks(ax.yaxis, level, 10)
    x_name, y_name = _axis_names(word)
    in_seconds = trace.rate or _is_elapsed(word.index())
    ax.set(xlabel="seconds" if in_seconds else _literal(x_name), ylabel=_literal(y_name))
    ax.set_title(title, loc="left", pad=20)
    # Above the frame it hides nothing, and needs no search for a free place.
    ax.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=4,
        frameon=False,
        fontsize="small",
        borderaxespad=0,
    )
    return ax


def _literal(text: str) -> str:
    """Keep matplotlib from reading dollar signs as mathematics."""
    return text.replace("$", r"\$")


def _is_elapsed(index: Any) -> bool:
    """Tell whether the labels are sorted durations, whose own text is too long for a tick."""
    return index is not None and index.dtype.kind == "m" and bool(index.is_monotonic_increasing)


def abscissa(trace: Trace) -> tuple[Array, _Namer | None]:
    """Place rows by the rate, or at labels that are sorted numbers or times, or else evenly."""
    word = trace.word
    if trace.rate:
        return np.arange(word.n) / trace.rate, None
    index: Any = word.index()
    if index is None:
        return np.arange(word.n), None
    if hasattr(index, "to_timestamp"):
        index = index.to_timestamp()
    if getattr(index, "tz", None) is not None and index.is_monotonic_increasing:
        return index.to_pydatetime(), None
    if _is_elapsed(index):
        return index.to_numpy() / np.timedelta64(1, "s"), None
    if index.dtype.kind in "iufM" and index.is_monotonic_increasing:
        return index.to_numpy(), None
    return np.arange(word.n), _labeller(word.index())
