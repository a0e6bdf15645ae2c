"""Clean rhythms of many kinds, each with the place of the peak of every cycle."""

from dataclasses import dataclass, field

import numpy as np
from draws import Draws, Floats, bump
from scipy.interpolate import PchipInterpolator

TURN = 2 * np.pi


@dataclass
class Clock:
    """Cycles of given lengths, laid over rows."""

    period: float
    gaps: Floats

    def __post_init__(self) -> None:
        self.gaps = self.gaps.clip(min(3, self.period))
        self.count = len(self.gaps)
        self.starts = np.r_[0, self.gaps.cumsum()]
        rows = np.arange(int(self.starts[-1]))
        #: For each row its cycle, the share of that which has passed, and the periods that have.
        self.cycle = np.searchsorted(self.starts, rows, "right") - 1
        self.phase = (rows - self.starts[self.cycle]) / self.gaps[self.cycle]
        self.since = (rows - self.starts[self.cycle]) / self.period

    def glide(self, of_each: Floats) -> Floats:
        """A number for each row, from one for each cycle."""
        return np.asarray(np.interp(self.cycle + self.phase, np.arange(self.count) + 0.5, of_each))

    def tops(self, values: Floats) -> Floats:
        """The middle of the highest part of each cycle."""
        edges = np.ceil(self.starts[:-1]).astype(int).clip(0, len(values) - 1)
        high, low = np.maximum.reduceat(values, edges), np.minimum.reduceat(values, edges)
        is_top = values >= (0.9 * high + 0.1 * low)[self.cycle]
        rows = np.add.reduceat(is_top * np.arange(len(values)), edges)
        return np.asarray(rows / np.add.reduceat(is_top * 1.0, edges).clip(1))


@dataclass
class Rhythm:
    """Values with a range of about 1."""

    clock: Clock
    values: Floats
    marks: Floats
    #: The greatest noise under which a person would still see the cycles.
    most_noise: float
    #: Whether only a peak near the mark is right. In a wave any high row is.
    is_sharp: bool = False
    #: The marks of a faster rhythm that is real too, though it is not the main one.
    lesser: Floats | None = None
    #: Whether each two cycles make a real cycle too, as two steps make a stride.
    has_pairs: bool = False
    #: The first and the last row of each flat top, on which any row is right.
    flats: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    #: The share of its recordings that start and end at rest.
    rests: float = 0.1


def gaps(draw: Draws, period: float, count: int, jitters: list[float]) -> Floats:
    """Lengths that drift, jitter, and now and then change pace."""
    logs = draw.choice([0, 0.03, 0.08, 0.15, 0.3]) * draw.slow(count, draw.spread(2, 20))
    logs += draw.choice(jitters) * draw.normal(size=count)
    if count > 20 and draw.chance(0.25):
        change = draw.uniform(-0.9, 0.9) * draw.choice([1, 1, 1.6])
        logs[draw.integers(count) :][: draw.integers(6, count)] += change
    if count > 15 and draw.chance(0.1):
        # It speeds up or slows down all the way, as a runner's heart does, or a sweep.
        logs += draw.uniform(-0.8, 0.8) * np.linspace(-1, 1, count)
    if count > 6 and draw.chance(0.12):
        # It gets under way, or winds down.
        fading = np.exp(-np.arange(count) / draw.spread(1, 1 + count / 5))
        logs += draw.uniform(-1, 1) * fading[:: draw.choice([1, -1])]
    return np.asarray(period * np.exp(logs))


def sizes(draw: Draws, clock: Clock, jitters: list[float]) -> Floats:
    """A height for each row. Longer cycles are often taller."""
    logs = draw.choice([0, 0.1, 0.2, 0.35, 0.6]) * draw.slow(clock.count, draw.spread(1, 10))
    logs += draw.choice(jitters) * draw.normal(size=clock.count)
    logs += draw.choice([0, 0, 0.5, 1.2]) * np.log(clock.gaps / np.median(clock.gaps))
    return clock.glide(np.exp(logs - np.median(logs)))


def harmonics(draw: Draws, clock: Clock, strength: float, change: float, most: int) -> Floats:
    """Overtones whose weights change from cycle to cycle by a share of `change`."""
    values = np.zeros(len(clock.phase))
    fall = draw.uniform(0.4, 1.5)
    for tone in range(2, most + 1):
        weight = strength * draw.random() / (tone - 1) ** fall
        shift = draw.uniform(0, TURN) + change * clock.glide(
            draw.slow(clock.count, 0.6 + 8 * draw.random() ** 3)
        )
        values += weight * np.cos(TURN * tone * clock.phase + shift)
    return values


def impacts(draw: Draws, clock: Clock) -> Floats:
    """A short rattle at one place in each cycle."""
    swell = bump(clock.phase, draw.uniform(0.1, 0.9), draw.spread(0.02, 0.1))
    return (
        draw.spread(0.1, 0.6)
        * swell
        * draw.slow(len(swell), clock.period * draw.spread(0.004, 0.02))
    )


def unit(values: Floats) -> Floats:
    return np.asarray((values - values.mean()) / (np.ptp(values) or 1))


def wave(draw: Draws, period: float, count: int) -> Rhythm:
    """Breaths, tides, oscillators: one hump, skewed, peaked or flattened."""
    clock = Clock(period, gaps(draw, period, count, [0, 0.02, 0.05, 0.1, 0.15, 0.22, 0.3]))
    top = np.clip(
        draw.uniform(0.3, 0.7) + draw.choice([0, 0.04, 0.1]) * draw.normal(size=count), 0.15, 0.85
    )
    top, phase = top[clock.cycle], clock.phase
    if draw.chance(0.2):
        phase = np.minimum(
            clock.since / np.minimum(clock.gaps / period, draw.uniform(0.6, 1.1))[clock.cycle], 1
        )
    plain = -np.cos(np.pi * np.where(phase < top, phase / top, 1 + (phase - top) / (1 - top)))
    if draw.chance(0.3):
        plain = -np.cos(TURN * clock.phase)
    values = plain + harmonics(
        draw, clock, draw.choice([0, 0, 0.15, 0.3, 0.6]), draw.choice([0, 0.4, 1]), 5
    )
    if draw.chance(0.3):
        bend = draw.uniform(-1.2, 1.5)
        values = np.exp(bend * values) / bend
    elif draw.chance(0.15):
        values = np.tanh(draw.spread(1, 8) * (values + draw.uniform(-0.5, 0.5)))
    values = unit(values)
    values -= values.min() * draw.chance(0.4)
    values *= sizes(draw, clock, [0, 0.03, 0.1, 0.2, 0.35])
    return Rhythm(clock, values, clock.tops(plain), 0.12 + 0.1 * np.log2(period / 4))


def beating(draw: Draws, period: float, count: int) -> Rhythm:
    """Tones that beat, so that the cycles swell and fade, with more at half their pace."""
    count = max(count, draw.choice([0, 30, 90]))
    clock = Clock(period, np.full(count, period))
    turns = TURN * (clock.cycle + clock.phase)

    def tone(pace: float) -> Floats:
        apart = draw.choice([-1, 1]) * draw.spread(0.02, 0.15)
        other = draw.uniform(0.1, 0.8) * np.cos((pace + apart) * turns + draw.uniform(0, TURN))
        return np.asarray(other - np.cos(pace * turns))

    pace, share = draw.uniform(0.47, 0.53), draw.spread(0.15, 2.5)
    fast, slow = tone(1), tone(pace)
    values = unit(fast + share * slow)
    is_peak = np.diff(np.sign(np.diff(values))) < 0
    if is_peak.sum() > 0.7 * count:
        return Rhythm(clock, values, clock.tops(fast), 0.08, has_pairs=share > 0.4)
    # The lesser peak of each two is often missing, so the slower tone has the cycles.
    slower = Clock(period / pace, np.full(int(count * pace), period / pace))
    values = values[: len(slower.cycle)]
    return Rhythm(slower, values, slower.tops(slow[: len(values)]), 0.08, lesser=clock.tops(fast))


def season(draw: Draws, period: float, count: int) -> Rhythm:
    """A calendar: one exact period, with a second lobe or a sharp season."""
    period = draw.choice([4, 7, 12, 12, 24, 48, 52.18, 96, 365.25, period])
    clock = Clock(period, np.full(min(count, int(8000 / period) + 3), period))
    # A season comes early in some years and late in others.
    lateness = draw.choice([0, 0, 0.04, 0.1]) * clock.glide(draw.normal(size=clock.count)).clip(
        -2, 2
    )
    plain = -np.cos(TURN * (clock.phase + lateness + draw.uniform(-0.1, 0.1)))
    values = plain + harmonics(
        draw,
        clock,
        draw.choice([0, 0.2, 0.5, 0.9]),
        draw.choice([0, 0, 0.3]),
        int(min(6, period / 2)),
    )
    if draw.chance(0.3):
        values = np.exp(draw.uniform(0.5, 2.5) * values)
    values = unit(values)
    marks = clock.tops(values + 0.3 * plain)
    values = (values - values.min() * draw.chance(0.5)) * sizes(
        draw, clock, [0, 0.05, 0.2, 0.45, 0.7]
    )
    return Rhythm(clock, values, marks, 0.12 + 0.1 * np.log2(period / 4))


def alternation(draw: Draws, period: float, count: int) -> Rhythm:
    """The shortest cycles that there are, of two or three rows."""
    clock = Clock(round(period), np.full(4 * count, float(round(period))))
    levels = np.r_[0, 1, draw.uniform(0.1, 0.8)] - draw.choice([0, 0.5])
    values = levels[(clock.phase * clock.period).round().astype(int)]
    return Rhythm(clock, values * sizes(draw, clock, [0, 0.1]), clock.starts[:-1] + 1, 0.12)


def beats(draw: Draws, period: float, count: int) -> Rhythm:
    """Sharp beats with slow waves around them. Odd ones come early, and may point the other way."""
    lengths = gaps(draw, period, count, [0.01, 0.03, 0.06, 0.15, 0.25])
    is_odd = (draw.random(count) < draw.uniform(0.03, 0.9)) & draw.chance(0.55)
    if draw.chance(0.25):
        is_due = np.arange(count) % draw.choice([2, 2, 3]) == 0
        is_odd = is_due & (draw.slow(count, 8) > draw.choice([-0.5, -9]))
    is_odd[1:] &= ~is_odd[:-1] | draw.chance(0.2)
    early = draw.uniform(0.5, 1)
    lengths[:-1][is_odd[1:]] *= early
    lengths[is_odd] *= 2 - early
    lengths[(draw.random(count) < draw.uniform(0, 0.2)) & draw.chance(0.15)] *= draw.uniform(1.6, 3)
    clock = Clock(period, lengths.clip(0.42 * period))
    marks = clock.starts[:-1] + 0.25 * period
    rows = np.arange(len(clock.cycle))
    heights = np.exp(draw.choice([0.03, 0.1, 0.2]) * draw.normal(size=count))

    def train(chosen: Floats, width: float, down: float, slow: float) -> Floats:
        since = np.arange(int(-0.3 * period), int(0.8 * period)) / period
        width = max(width, 0.5 / period)
        beat = bump(since, 0, width) - down * bump(
            since, draw.uniform(1.8, 3) * width, draw.uniform(1, 2) * width
        )
        beat -= draw.uniform(0, 0.25) * bump(since, -2.2 * width, width)
        beat += (
            slow * max(1, down) * bump(since, draw.uniform(0.2, 0.42), draw.uniform(0.035, 0.09))
        )
        beat += draw.uniform(0, 0.25) * bump(since, -draw.uniform(0.12, 0.24), 0.025)
        pulses = np.bincount(marks.round().astype(int), chosen * heights, len(rows))[: len(rows)]
        return np.convolve(pulses, beat / max(1, down))[int(0.3 * period) :][: len(rows)]

    def down() -> float:
        return draw.spread(1, 6) if draw.chance(0.25) else draw.uniform(0, 0.8)

    values = train(1.0 * ~is_odd, draw.spread(0.007, 0.035), down(), draw.uniform(-0.4, 0.75))
    odd = train(1.0 * is_odd, draw.spread(0.012, 0.05), down(), draw.uniform(-0.8, 0.9))
    values += draw.spread(0.5, 5) * odd
    return Rhythm(clock, values * sizes(draw, clock, [0]) ** 0.6, marks, 0.07, is_sharp=True)


def spikes(draw: Draws, period: float, count: int) -> Rhythm:
    """Narrow spikes or dips on a level line."""
    clock = Clock(period, gaps(draw, period, count, [0, 0, 0.02, 0.08, 0.2]))
    marks = (clock.starts[:-1] + clock.gaps / 2).round()
    offset = np.arange(len(clock.cycle)) - marks[clock.cycle]
    width = draw.spread(0.2, period / 12)
    values = bump(offset, 0, width)
    if draw.chance(0.3):
        values = (offset >= 0) * np.exp(-abs(offset) / (2 * width))
    values *= sizes(draw, clock, [0, 0.05, 0.2])
    if draw.chance(0.2):
        return Rhythm(clock, -values, clock.starts[1:], 0.08)
    return Rhythm(clock, values, marks, 0.1, is_sharp=True)


def pulse(draw: Draws, period: float, count: int) -> Rhythm:
    """A quick rise and a slow fall, with a second wave on the way down."""
    lengths = gaps(draw, period, count, [0.005, 0.02, 0.05, 0.12, 0.2])
    is_weak = (draw.random(count) < draw.uniform(0, 0.25)) & draw.chance(0.3)
    lengths[:-1][is_weak[1:]] *= 0.7
    lengths[is_weak] *= 1.3
    clock = Clock(period, lengths)
    top = draw.uniform(0.12, 0.35)
    rise = np.sin(np.pi / 2 * np.minimum(clock.since / top, 1)) ** 2
    first = rise * np.exp(
        -draw.spread(1.5, 9) * np.maximum(clock.since - top, 0) ** draw.uniform(1, 1.6)
    )
    second = draw.uniform(0, 0.85) * bump(
        clock.since, top + draw.uniform(0.22, 0.48), draw.uniform(0.05, 0.13)
    )
    second *= np.exp(draw.choice([0, 0.1, 0.2]) * draw.normal(size=count))[clock.cycle]
    values = (
        (first + second)
        * (1 - clock.phase**8)
        * np.where(is_weak, draw.uniform(0.3, 0.9), 1)[clock.cycle]
    )
    values = unit(values) * sizes(draw, clock, [0.02, 0.06, 0.15])
    return Rhythm(clock, values, clock.tops(first * (1 - clock.phase**8)), 0.12)


def lobes(draw: Draws, period: float, count: int) -> Rhythm:
    """One main lobe among lesser ones that come and go, as in a stride seen from the foot."""
    clock = Clock(period, gaps(draw, period, count, [0.01, 0.03, 0.06, 0.12]))
    main = bump(clock.phase, 0.4, draw.spread(0.03, 0.15))
    values, change = main.copy(), draw.choice([0.03, 0.15, 0.4])
    for side in [-1, 1] if draw.chance(0.4) else []:
        # A swing one way has a swing the other way before it and after it.
        depth = draw.uniform(0.3, 1.8) * np.exp(change / 2 * draw.normal(size=count))
        values -= depth[clock.cycle] * bump(
            clock.phase, 0.4 + side * draw.uniform(0.15, 0.28), draw.spread(0.02, 0.06)
        )
    for _ in range(draw.integers(0, 5)):
        place = (0.4 + draw.uniform(0.12, 0.88)) % 1 + 0.05 * change * draw.normal(size=count)
        height = draw.uniform(-1.5, 0.7) * np.exp(change * draw.normal(size=count)).clip(0, 1.4)
        distance = (clock.phase - place[clock.cycle] + 0.5) % 1 - 0.5
        values += height[clock.cycle] * bump(distance, 0, draw.spread(0.015, 0.1))
    values = unit(values + draw.chance(0.4) * impacts(draw, clock))
    return Rhythm(clock, values * sizes(draw, clock, [0.02, 0.1]), clock.tops(main), 0.1)


def pattern(draw: Draws, period: float, count: int) -> Rhythm:
    """Any shape at all that repeats, with quick parts, slow parts and perhaps a still one."""
    clock = Clock(period, gaps(draw, period, count, [0.01, 0.03, 0.06, 0.12]))
    knots = int(draw.integers(4, min(13, int(period / 2))))
    levels = draw.uniform(-draw.spread(0.5, 2), 0.8, knots)
    lengths = np.exp(0.7 * draw.normal(size=knots))
    top = knots // 2
    levels[top] = 1
    if draw.chance(0.5):
        levels[[top - 1, top + 1]] = -draw.uniform(0.3, 1.8, 2)
    if draw.chance(0.5):
        levels[[0, -1]], lengths[-1] = 0, lengths.sum() * draw.uniform(0.15, 0.6)
    change = draw.choice([0.03, 0.08, 0.2])
    lengths = lengths * np.exp(change * draw.normal(size=(count, knots)))
    phases = (lengths.cumsum(1) - lengths) / lengths.sum(1, keepdims=True)
    places = clock.starts[:-1, None] + phases * clock.gaps[:, None]
    levels = levels * np.exp(change * draw.normal(size=(count, knots)))
    rows = np.arange(len(clock.cycle)).clip(0, places[-1, -1])
    values = PchipInterpolator(places.ravel(), levels.ravel())(rows)
    values += 2 * draw.chance(0.4) * impacts(draw, clock)
    return Rhythm(clock, unit(values) * sizes(draw, clock, [0, 0.05]), places[:, top], 0.08)


def twins(draw: Draws, period: float, count: int) -> Rhythm:
    """Two humps to a cycle, the second one lower, with a shallow valley between them."""
    clock = Clock(period, gaps(draw, period, count, [0.02, 0.04, 0.08]))
    apart, width = draw.triangular(0.22, 0.5, 0.53), draw.uniform(0.22, 0.36)
    heights = np.exp(draw.uniform(0.03, 0.18) * draw.normal(size=(2, count)))[:, clock.cycle]
    first = bump(clock.phase, 0.5 - apart / 2, width * apart)
    second = bump(clock.phase, 0.5 + apart / 2, width * apart * draw.uniform(0.9, 1.3))
    values = heights[0] * first + draw.uniform(0.4, 0.85) * heights[1] * second
    # Humps that come evenly are a rhythm of their own too, as steps are.
    lesser = np.sort(np.r_[clock.tops(first), clock.tops(second)]) if apart > 0.44 else None
    return Rhythm(clock, values * sizes(draw, clock, [0]), clock.tops(first), 0.08, lesser=lesser)


def steps(draw: Draws, period: float, count: int) -> Rhythm:
    """Steps seen from the body: rough, and the left unlike the right."""
    lengths = gaps(draw, period, count, [0.01, 0.02, 0.05])
    clock = Clock(period, lengths * (1 + draw.uniform(0, 0.08) * (-1) ** np.arange(count)))
    plain = -np.cos(TURN * clock.phase)
    strength, change = draw.uniform(0.2, 1.1), draw.choice([0.2, 0.5, 1])
    both, one = (
        harmonics(draw, clock, strength, change, 7),
        harmonics(draw, clock, strength, change, 7),
    )
    limp = draw.uniform(0, 0.7)
    side = np.cos(np.pi * (clock.cycle + clock.phase) + draw.uniform(0, TURN))
    values = (
        plain
        + both
        + limp * side * (1.5 * one + draw.uniform(0, 1.2) + draw.uniform(0, 0.7) * plain)
    )
    values += 2 * draw.chance(0.3) * impacts(draw, clock) * (1 + draw.random() * side)
    values = unit(np.exp(draw.uniform(0.01, 0.5) * values)) * sizes(draw, clock, [0.03, 0.1]) ** 0.6
    return Rhythm(clock, values, clock.tops(plain), 0.08, has_pairs=limp > 0.25)


def ring(draw: Draws, period: float, count: int) -> Rhythm:
    """A knock that rings and dies away, or a burst of noise."""
    clock = Clock(period, gaps(draw, period, count, [0.01, 0.04, 0.1, 0.2]))
    late = np.maximum(clock.since - 0.2, 0)
    swell = (late > 0) * np.exp(-late * draw.spread(3, 14))
    pitch = draw.spread(4, min(25, period / 4))
    sound = np.sin(TURN * late * pitch) + draw.random() / 2 * np.sin(
        TURN * late * pitch * draw.spread(0.4, 2)
    )
    if draw.chance(0.35):
        swell = bump(clock.phase, 0.4, draw.uniform(0.04, 0.15))
        sound = draw.slow(len(swell), period / pitch / 10) / 2
    values = swell * sound * sizes(draw, clock, [0.03, 0.15])
    return Rhythm(clock, values, clock.tops(swell), 0.06)


def ramps(draw: Draws, period: float, count: int) -> Rhythm:
    """Something fills and empties, at uneven times and to uneven levels."""
    clock = Clock(period, gaps(draw, period, count, [0, 0.05, 0.15, 0.3, 0.42]))
    top = draw.choice([0.03, 0.12, 0.2, 0.3, 0.8, 0.97])
    top = np.minimum(top * period / clock.gaps, 0.6)[clock.cycle] if top < 0.5 else top
    fall = ((1 - clock.phase) / (1 - top)) ** draw.spread(0.7, 3)
    plain = np.where(clock.phase < top, clock.phase / top, fall)
    heights = np.exp(draw.choice([0, 0.15, 0.3, 0.45]) * draw.normal(size=count))
    return Rhythm(
        clock, plain * heights[clock.cycle], clock.tops(plain), 0.05 + 0.04 * np.log2(period / 4)
    )


def surges(draw: Draws, period: float, count: int) -> Rhythm:
    """Outbreaks and slumps: a quick rise after an uneven wait, and a slow return."""
    evenness = draw.spread(2, 16)
    clock = Clock(period, period * draw.gamma(evenness, 1 / evenness, min(count, 40)).clip(0.25))
    rows = np.arange(len(clock.cycle))
    rises = period * draw.spread(0.01, 0.25) * np.exp(0.3 * draw.normal(size=clock.count))
    marks = clock.starts[:-1] + np.minimum(rises, clock.gaps / 2)
    falls = draw.spread(0.07, 0.8) * period * (clock.gaps / period) ** draw.random()
    heights = np.exp(draw.uniform(0.1, 0.6) * draw.normal(size=clock.count))
    values, bend = np.zeros(len(rows)), draw.spread(0.7, 4)
    for start, mark, fall, height in zip(clock.starts, marks, falls, heights, strict=False):
        rise = np.sin(np.pi / 2 * ((rows - start) / (mark - start)).clip(0, 1)) ** 2
        values += height * rise * np.exp(-(((rows - mark).clip(0) / fall) ** bend))
    values += draw.uniform(0, 0.15) * draw.coloured(len(rows), draw.uniform(0.8, 1.8))
    return Rhythm(clock, values, marks, 0.05 + 0.03 * np.log2(period / 4))


def counts(draw: Draws, period: float, count: int) -> Rhythm:
    """Activity that comes in bursts while it is on, and is nil or low while it is off."""
    clock = Clock(period, gaps(draw, period, count, [0, 0.03, 0.1]))
    plain = bump(clock.phase, draw.uniform(0.4, 0.6), draw.uniform(0.12, 0.25))
    if draw.chance(0.5):
        plain = 1 / (
            1 + np.exp(draw.spread(20, 100) * (abs(clock.phase - 0.5) - draw.uniform(0.2, 0.38)))
        )
    level = (plain + draw.spread(0.005, 0.2)) * sizes(draw, clock, [0.05, 0.2, 0.35])
    memory = np.exp(-draw.spread(15, 2000) / period)
    level *= np.exp(draw.uniform(0.15, 0.5 + np.log(period) / 6) * draw.red(len(level), memory))
    if draw.chance(0.5):
        events = draw.spread(max(1, 60 / period), 100)
        level = draw.poisson(events * level) / events
    return Rhythm(clock, level, clock.tops(plain), 0.01)
