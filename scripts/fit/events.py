"""Clean rhythms that formulas, switches and triggers make: sharp edges, flat levels, pairs."""

import numpy as np
from draws import Draws, Floats, bump
from rhythms import TURN, Clock, Rhythm, gaps, sizes, unit
from scipy.interpolate import PchipInterpolator
from scipy.signal import lfilter


def lagged(values: Floats, rows: float) -> Floats:
    """What follows the values with this time constant, as a capacitor does."""
    memory = np.exp(-1 / rows)
    return np.asarray(lfilter([1 - memory], [1, -memory], values))


def formula(draw: Draws, period: float, count: int) -> Rhythm:
    """An exact wave, as from a generator. Coarse views of it have false beats."""
    period = max(3, round(period)) if draw.chance(0.4) else period
    clock = Clock(period, np.full(count, float(period)))
    phase, sine = clock.phase, -np.cos(TURN * clock.phase)
    shapes = [sine, sine, sine, np.arcsin(sine)]
    if period >= 4:
        levels, top = draw.integers(2, 7), draw.uniform(0.02, 0.98)
        duty = np.clip(draw.beta(0.6, 0.8), 1.01 / period, 1 - 1.01 / period)
        shapes += [1.0 * (abs(phase - 0.5) < duty / 2)] * 3 + [
            phase,
            -phase,
            np.interp(phase, [0, top, 1], [0, 1, 0]),
            np.floor(phase * levels),
            np.round(sine * levels / 2),
            np.sin(np.pi * phase),
            sine.clip(draw.uniform(-1, 0.3), draw.uniform(0.5, 1.3)),
            np.tanh(draw.spread(1, 20) * sine),
        ]
    values = shapes[draw.integers(len(shapes))]
    return Rhythm(clock, unit(values), clock.tops(values), 0.05 + 0.05 * np.log2(period / 2))


def switching(draw: Draws, period: float, count: int) -> Rhythm:
    """A machine that is on and off in turn, often with a spike or a surge at each start."""
    duty = np.clip(draw.beta(1, 1.2), 3 / period, 1 - 3 / period)
    on, off = (gaps(draw, it * period, count, [0, 0.03, 0.1, 0.25]) for it in (duty, 1 - duty))
    for times in on, off:
        # Now and then it is held for long, or cut short.
        is_odd = (draw.random(count) < 0.05 + 0.8 / count) & draw.chance(0.35)
        times[is_odd] *= np.exp(draw.uniform(-1.3, 2, is_odd.sum()))
    on, off = on.clip(2), off.clip(2)
    clock = Clock(period, on + off)
    starts = clock.starts[:-1] + off / 2
    since = np.arange(len(clock.cycle)) - starts[clock.cycle]
    is_on, usual = (since >= 0) & (since < on[clock.cycle]), duty * period
    surge = draw.choice([0, 0, draw.uniform(-0.7, 1.5)])
    values = is_on * (1 + surge * np.exp(-abs(since) / (usual * draw.spread(0.03, 1))))
    if draw.chance(0.25):
        # A programme has stages at several levels.
        stages = draw.uniform(0.5, 1, draw.integers(2, 5))
        values *= stages[(since / on[clock.cycle] * len(stages)).astype(int) % len(stages)]
    if draw.chance(0.4):
        values = lagged(values, min(duty, 1 - duty) * period * draw.spread(0.01, 0.4))
    if draw.chance(0.2):
        # What went in comes out again.
        values -= draw.uniform(0.3, 1) * lagged(values, usual * draw.spread(0.2, 1.5))
    values *= np.exp(draw.choice([0, 0.02, 0.1]) * draw.normal(size=count))[clock.cycle]
    if period > 30 and draw.chance(0.5):
        # A slow meter catches a spike in some cycles, and misses it in others.
        spikes = draw.spread(0.3, 15) * draw.random(count) ** draw.spread(0.1, 4)
        width = draw.spread(0.3, 1 + period / 150)
        values += is_on * spikes[clock.cycle] * np.exp(-np.floor(abs(since)) / width)
    if draw.chance(0.4):
        flicker = draw.slow(len(values), draw.spread(0.3, 1 + period / 60))
        values += draw.spread(0.002, 0.08) * flicker * (is_on == draw.chance(0.8))
    if draw.chance(0.25):
        values += draw.spread(0.02, 0.25) * (
            draw.random(len(values)) < draw.spread(0.1, 3) / period
        )
    most_noise = draw.choice([0.01, 0.15])
    return Rhythm(clock, values, starts + on / 2, most_noise, flats=np.c_[starts, starts + on])


def triggered(draw: Draws, period: float, count: int) -> Rhythm:
    """Events of one shape and length at uneven times. Some set off a second one at once."""
    length = period * draw.uniform(0.12, 0.55)
    lengths = gaps(draw, period, count, [0.02, 0.08, 0.15, 0.25, 0.35])
    has_second = draw.random(count) < draw.choice([0, draw.uniform(0.05, 0.7)], p=[0.3, 0.7])
    delays = length * draw.uniform(0.7, 1.3) * np.exp(0.1 * draw.normal(size=count))
    lengths += has_second * delays * draw.random()
    clock = Clock(period, np.maximum(lengths, 1.1 * (length + has_second * delays)))
    firsts = clock.starts[:-1] + 1
    starts = np.sort(np.r_[firsts, (firsts + delays)[has_second]])
    is_second = ~np.isin(starts, firsts)
    heights = np.exp(draw.choice([0.02, 0.1, 0.2]) * draw.normal(size=len(starts)))
    heights[is_second] *= draw.uniform(0.8, 1.4)
    spans = np.where(is_second, draw.uniform(0.5, 1), 1) * length

    rise, fall = draw.spread(0.02, 0.3), draw.spread(0.03, 0.3)
    top = draw.uniform(rise + 0.02, 0.55)
    levels = [0, 1, draw.uniform(0.3, 1.1), draw.choice([0, -draw.uniform(0, 1.2)]), 0]
    shape = PchipInterpolator([0, rise, top, top + fall, 1], levels)
    rows = np.arange(len(clock.cycle))
    latest = (np.searchsorted(starts, rows, "right") - 1).clip(0)
    values = np.zeros(len(rows))
    for event in latest, latest - 1:
        values += (
            (event >= 0)
            * heights[event]
            * shape(((rows - starts[event]) / spans[event]).clip(0, 1))
        )
    flats = np.c_[starts, np.minimum(starts + top * spans, np.r_[starts[1:], np.inf])]
    return Rhythm(clock, values, flats.mean(axis=1), 0.08, flats=flats)


def firing(draw: Draws, period: float, count: int) -> Rhythm:
    """A level that creeps up, fires and falls back, soon at first and then more slowly."""
    count = min(count, 80) + 2
    settling = np.exp(-np.arange(count) / draw.spread(0.7, 6))
    lengths = gaps(draw, period, count, [0.01, 0.05, 0.12, 0.25])
    clock = Clock(period, lengths * np.exp(-draw.uniform(0, 1.5) * settling))
    width = max(0.5, min(period * draw.spread(0.004, 0.08), clock.gaps.min() / 6))
    late = clock.since * period - 3 * width
    spike = bump(late, 0, np.where(late < 0, width, draw.uniform(1, 2.5) * width))
    heights = 1 + draw.uniform(0, 0.5) * settling
    creep = ((clock.phase - 3 * width / clock.gaps[clock.cycle]) % 1) ** draw.spread(0.3, 2)
    values = heights[clock.cycle] * spike + draw.spread(0.02, 0.4) * creep * (1 - spike)
    return Rhythm(clock, values, clock.starts[:-1] + 3 * width, 0.02, is_sharp=True, rests=0.7)


def sounds(draw: Draws, period: float, count: int) -> Rhythm:
    """Two bursts of sound to a cycle, as from a valve that opens and shuts."""
    clock = Clock(period, gaps(draw, period, count, [0.01, 0.03, 0.06]))
    rows, values = len(clock.cycle), np.zeros(len(clock.cycle))
    timing = clock.since**0.6 * clock.phase**0.4
    loudness = np.array([1, draw.spread(0.25, 1.5)])
    centres = 0.15 + np.array([0, draw.uniform(0.27, 0.46)])
    pitch, width = draw.spread(12, min(60, period / 4)), draw.spread(0.012, 0.04)
    for loud, centre in zip(loudness, centres, strict=True):
        turns = (timing - centre) * pitch * draw.uniform(0.8, 1.4)
        turns += draw.choice([0.05, 0.3]) * draw.slow(rows, period / pitch / 2)
        each = np.exp(draw.uniform(0.05, 0.3) * draw.normal(size=count))[clock.cycle]
        swell = bump(timing, centre, width * draw.uniform(0.7, 1.3))
        values += loud * each * swell * np.cos(TURN * turns)
    marks = clock.tops(bump(timing, centres[loudness.argmax()], width))
    return Rhythm(clock, unit(values) * sizes(draw, clock, [0]), marks, 0.04)
