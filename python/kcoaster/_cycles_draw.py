"""The picture of cycles with matplotlib, laid out as the command's is."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _draw
from ._optional import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The most cycles that one chart shows clearly, the most whose peaks get whole markers, and those of
# a close-up.
_FEW, _MARKED, _CLOSE = 30, 250, 8
# The chart of the rate reaches this many times the median. What is beyond stands at its top.
_MOST_REACH = 3
# The mean cycle is turned if its event lies more than so many percent from the middle.
_OFF_CENTRE = 30
_BAND, _SPREAD = "#fdf0d9", "#cfe0f3"


def draw(trace: _draw.Trace, rhythm: _draw.Rhythm, title: str, ax: Axes | None) -> Axes:
    """Draw on `ax`, or else in a new figure, which has further charts if there are many cycles."""
    are_many = len(rhythm.rows) > _FEW
    are_dense = len(rhythm.rows) > _MARKED
    if are_dense or (ax is None and are_many):
        ax = ax or _with_details(trace, rhythm)
        none = trace.peaks[:0]
        marks = (none, rhythm.rows) if rhythm.inverted else (rhythm.rows, none)
        drawn = len(ax.lines)
        _draw.on_axes(_draw.Trace(trace.word, none, *marks, trace.rate), title, ax)
        for line in ax.lines[drawn:]:
            line.set(markersize=2 if are_dense else 3, markeredgewidth=0 if are_dense else 1)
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
    known = rhythm.paces[np.isfinite(rhythm.paces)]
    paces = np.minimum(rhythm.paces, _MOST_REACH * np.median(known) if len(known) else np.nan)
    size = 2 if len(paces) > _MARKED else 4
    for which, color in (~rhythm.flagged, _draw.BLUE), (rhythm.flagged, _draw.ORANGE):
        axes["pace"].plot(x[rhythm.rows[which]], paces[which], ".", color=color, ms=size)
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
    shift = (mean.argmin() if rhythm.inverted else mean.argmax()) - 50 if len(mean) else 0
    if abs(shift) > _OFF_CENTRE:
        # A spike lies right beside its valley, and would be cut by the frame. So the chart has it
        # in the middle, and goes on into the cycle before or after.
        phase += shift
        mean, deviation = (it[phase % (len(mean) - 1)] for it in (mean, deviation))
    axes["mean"].fill_between(phase, mean - deviation, mean + deviation, color=_SPREAD)
    axes["mean"].plot(phase, mean, color=_draw.BLUE)
    axes["mean"].xaxis.set_major_formatter(lambda at, _: f"{at % 100:g}")
    axes["mean"].set_xlabel("phase, %")
    axes["mean"].set_title("mean cycle ± deviation", loc="left")
    whole: Axes = axes["whole"]
    return whole
