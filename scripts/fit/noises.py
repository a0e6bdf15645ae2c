"""Series without cycles, of each kind that may be taken for them."""

from collections.abc import Callable

import numpy as np
from draws import Draws, Floats, smoothed
from scipy.signal import fftconvolve

#: A knock lasts at most this many rows.
MOST_DECAY = 1000


def red(draw: Draws, count: int) -> Floats:
    """White noise, red noise and random walks."""
    return draw.red(count, draw.choice([0, 0.3, 0.7, 0.9, 0.95, 0.99, 1, 1]))


def coloured(draw: Draws, count: int) -> Floats:
    return draw.coloured(count, draw.uniform(0.3, 3))


def smooth(draw: Draws, count: int) -> Floats:
    """Noise through a filter, which makes humps of about one width."""
    width = draw.spread(3, 4 + count / 4)
    if draw.chance(0.3):
        return smoothed(red(draw, count), width / 6)
    window = np.hanning(int(width) + 2) if draw.chance(0.6) else np.ones(int(width))
    values = draw.red(count + len(window) - 1, draw.choice([0, 0, 0.9]))
    return np.asarray(fftconvolve(values, window / np.sqrt((window**2).sum()), "valid"))


def waits(draw: Draws, count: int) -> tuple[float, Floats]:
    """A mean wait, and the number of events in each row when they come at random."""
    wait = draw.spread(4, 5 + count / 8)
    return wait, 1.0 * draw.poisson(1 / wait, count)


def knocks(draw: Draws, count: int) -> Floats:
    """Events at random times, which die away."""
    wait, events = waits(draw, count)
    events *= np.exp(draw.choice([0, 0, 0.7]) * draw.normal(size=count))
    decay = np.exp(-np.arange(int(wait)) / draw.spread(0.02, wait / 5))
    hiss = draw.choice([0, 0, 0.02, 0.1]) * draw.normal(size=count)
    return np.asarray(np.convolve(events, decay[decay > 1e-3][:MOST_DECAY])[:count] + hiss)


def jumps(draw: Draws, count: int) -> Floats:
    """A level that changes at random times: on and off, or to any other."""
    _, events = waits(draw, count)
    values = (
        events.cumsum() % 2 if draw.chance(0.7) else (events * draw.normal(size=count)).cumsum()
    )
    return np.asarray(values + draw.choice([0, 0.02, 0.05, 0.15]) * draw.normal(size=count))


#: Each kind with its share of the noises.
NOISES: list[tuple[Callable[[Draws, int], Floats], float]] = [
    (red, 0.42),
    (coloured, 0.1),
    (smooth, 0.22),
    (knocks, 0.12),
    (jumps, 0.14),
]


def distorted(draw: Draws, values: Floats) -> Floats:
    """The same with what now and then befalls it: swells, skew, hiss, a trend or few levels."""
    count = len(values)
    if draw.chance(0.15):
        values = values * np.exp(draw.uniform(0.2, 0.8) * draw.red(count, draw.choice([0.9, 0.99])))
    if draw.chance(0.06):
        values = np.exp(draw.uniform(0.2, 0.8) * values.clip(-5, 5))
    if draw.chance(0.15):
        values = values + draw.spread(0.05, 1) * values.std() * draw.normal(size=count)
    if draw.chance(0.15):
        trend = np.linspace(0, 1, count) ** draw.spread(0.5, 3)
        values = values + 4 * draw.normal() * values.std() * trend
    if draw.chance(0.1):
        values = np.round(values / (values.std() or 1) * draw.spread(0.7, 5))
    return values
