"""The picture of cycles with matplotlib, laid out as the command's is."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _draw
from ._optional import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The most cycles that one chart shows clearly, the most peaks to mark, and those of a close-up.
_FEW, _MARKED, _CLOSE = 30, 250, 8
_BAND, _SPREAD = "#fdf0d9", "#cfe0f3"


def draw(trace: _draw.Trace, rhythm: _draw.Rhythm, title: str, ax: Axes | None) -> Axes:
    """Draw on `ax`, or else in a new figure, which has further charts if there are many cycles."""
    are_many = len(rhythm.rows) > _FEW
    if ax is None and are_many:
        ax = _with_details(trace, rhythm)
        none = trace.peaks[:0]
        marked = rhythm.rows if len(rhythm.rows) <= _MARKED else none
        marks = (none, marked) if rhythm.inverted else (marked, none)
        _draw.on_axes(_draw.Trace(trace.word, none, *marks, trace.rate), title, ax)
        for line in ax.lines:
            line.set_markersize(3)
        # The legend would count only what is marked.
        ax.legend(handles=[]).remove()
    else:
        ax = _draw.on_axes(trace, title, _draw.new_axes(1)[0] if ax is None else ax)
    if rhythm.episodes and (are_many or len(rhythm.episodes) > 1):
        x, _ = _draw.abscissa(trace)
        # A third point for each episode, which is not inside, keeps them apart in one artist.
        edges = x[np.array(rhythm.episodes)[:, [0, 1, 1]].ravel()]
        inside = np.arange(len(edges)) % 3 < 2
        frame = ax.get_xaxis_transform()
        ax.fill_between(edges, 0, 1, inside.tolist(), color=_BAND, zorder=0, transform=frame)
    return ax


def _with_details(trace: _draw.Trace, rhythm: _draw.Rhythm) -> Axes:
    """Make a figure with the rate, a close-up and the mean cycle. Return the axes above them."""
    _, axes = optional("matplotlib.pyplot").subplot_mosaic(
        [["whole", "whole"], ["pace", "pace"], ["close", "mean"]],
        figsize=(10, 8),
        width_ratios=[3, 2],
        layout="constrained",
    )
    x, _ = _draw.abscissa(trace)
    y, _ = _draw.heights_of(trace.word)
    axes["pace"].sharex(axes["whole"])
    for which, color in (~rhythm.flagged, _draw.BLUE), (rhythm.flagged, _draw.ORANGE):
        axes["pace"].plot(x[rhythm.rows[which]], rhythm.paces[which], ".", color=color, ms=4)
    axes["pace"].set_title(f"{rhythm.pace_name}, flagged ones in orange", loc="left")

    bounds = np.searchsorted(rhythm.rows, [(first, last + 1) for first, last in rhythm.episodes])
    first, end = max(bounds, key=lambda it: it[1] - it[0], default=(0, len(rhythm.rows)))
    near = rhythm.rows[max(first, (first + end - _CLOSE) // 2) : end][:_CLOSE]
    margin = (near[-1] - near[0]) // _CLOSE
    rows = slice(max(near[0] - margin, 0), near[-1] + margin + 1)
    axes["close"].plot(x[rows], y[rows], color=_draw.BLUE, linewidth=1)
    marker, color = ("v", _draw.GREEN) if rhythm.inverted else ("^", _draw.ORANGE)
    axes["close"].plot(x[near], y[near], marker, color=color)
    axes["close"].tick_params("x", labelrotation=20)
    axes["close"].set_title("close up", loc="left")

    mean, deviation = np.reshape(rhythm.mean_cycle, (-1, 2)).T
    phase = np.arange(len(mean))
    axes["mean"].fill_between(phase, mean - deviation, mean + deviation, color=_SPREAD)
    axes["mean"].plot(phase, mean, color=_draw.BLUE)
    axes["mean"].set_xlabel("phase, %")
    axes["mean"].set_title("mean cycle ± deviation", loc="left")
    whole: Axes = axes["whole"]
    return whole
