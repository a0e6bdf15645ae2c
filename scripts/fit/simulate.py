"""Simulated recordings with known cycles: a rhythm, and what the world does to it."""

from dataclasses import dataclass, field, replace

import numpy as np
from draws import Draws, Floats, bump, smoothed, standard
from rhythms import KINDS, TURN, Rhythm, pulse, spikes, tone, wave

#: About the most rows in a series.
MOST_ROWS = 9000


@dataclass
class Series:
    kind: str
    values: Floats
    #: The rows of the peaks of each real rhythm, the main one first. Noise has none.
    rhythms: list[Floats] = field(default_factory=list)
    is_sharp: bool = False

    def keep(self, kept: np.ndarray) -> None:
        """Leaves out the other rows, and the marks that were in them."""
        rows = kept.cumsum() - 1
        near = [marks.round().astype(int).clip(0, len(kept) - 1) for marks in self.rhythms]
        self.rhythms = [rows[marks[kept[marks]]].astype(float) for marks in near]
        self.values = self.values[kept]

    def unmark(self, start: int, end: int, rhythms: int = 99) -> None:
        for i, marks in enumerate(self.rhythms[:rhythms]):
            self.rhythms[i] = marks[(marks < start) | (marks >= end)]


def noise(draw: Draws) -> Series:
    """A series without cycles."""
    count = int(draw.spread(20, MOST_ROWS))
    kind = draw.choice(["red", "coloured", "smooth", "events"], p=[0.55, 0.15, 0.15, 0.15])
    if kind == "red":
        values = draw.red(count, draw.choice([0, 0.3, 0.7, 0.9, 0.95, 0.99, 1, 1]))
    elif kind == "coloured":
        values = draw.coloured(count, draw.uniform(0.3, 3))
    elif kind == "smooth":
        values = smoothed(
            draw.red(count, draw.choice([0, 0.9, 0.99, 1])), draw.spread(0.5, 1 + count / 200)
        )
    else:
        # Knocks or jumps at random times. Only many of them show that the times are random.
        count = max(count, 400)
        wait = draw.spread(8, count / 30)
        knocks = (draw.random(count) < 1 / wait) * np.exp(
            draw.choice([0, 0.7]) * draw.normal(size=count)
        )
        decay = np.exp(-np.arange(int(wait)) / draw.spread(0.1, wait / 5))
        values = np.convolve(knocks, decay)[:count]
        if draw.chance(0.25):
            values = (knocks * draw.normal(size=count)).cumsum()
        values += draw.choice([0, 0.02, 0.1]) * draw.normal(size=count)
    if draw.chance(0.15):
        values = values * np.exp(draw.uniform(0.2, 0.8) * draw.red(count, draw.choice([0.9, 0.99])))
    if draw.chance(0.06):
        values = np.exp(draw.uniform(0.2, 0.8) * values.clip(-5, 5))
    if draw.chance(0.15):
        values = values + draw.spread(0.05, 1) * values.std() * draw.normal(size=count)
    if draw.chance(0.15):
        values = values + 4 * draw.normal() * values.std() * np.linspace(
            0, 1, count
        ) ** draw.spread(0.5, 3)
    if draw.chance(0.1):
        values = np.round(values / (values.std() or 1) * draw.spread(0.7, 5))
    return Series(f"noise/{kind}", values)


def recording(draw: Draws) -> Series:
    """A series with cycles."""
    make, _, shortest, longest = KINDS[draw.choice(len(KINDS), p=[kind[1] for kind in KINDS])]
    period = draw.spread(shortest, longest)
    count = draw.spread(3, 16) if draw.chance(0.35) else draw.spread(16, 400)
    rhythm = make(
        draw,
        period,
        round(min(count, max(MOST_ROWS / period, draw.uniform(8, 50) if period < 450 else 8))),
    )
    series = Series(make.__name__, rhythm.values, [rhythm.marks], rhythm.is_sharp)
    if rhythm.has_pairs:
        series.rhythms += [rhythm.marks[::2], rhythm.marks[1::2]]
    if draw.chance(0.7 if make is tone else 0.03):
        # A rhythm with little or no noise, which may die away or build up.
        faint = replace(rhythm, most_noise=draw.choice([0, 0, 0.1]) * draw.random())
        add_noise(draw, series, faint, wanders=False)
        fading = np.geomspace(1, draw.choice([1, 0.2, 0.01, 1e-4]), len(series.values))
        series.values *= fading[:: draw.choice([1, -1])]
        return series
    add_bouts(draw, series, rhythm)
    add_rhythm(draw, series, rhythm)
    add_noise(draw, series, rhythm)
    add_faults(draw, series, rhythm)
    rows = np.arange(len(series.values))
    start, end = draw.uniform(0, rhythm.clock.period, 2) * min(1, rhythm.clock.count / 6)
    series.keep((rows >= start) & (rows < len(rows) - end))
    if len(series.values) < MOST_ROWS / 2 and rhythm.clock.period > 30 and draw.chance(0.03):
        oversample(draw, series)
    return series


def oversample(draw: Draws, series: Series) -> None:
    """Many rows for each, as from a fast sensor, with noise of their own."""
    factor, rows = draw.spread(3, 40), np.arange(len(series.values))
    series.values = np.interp(np.arange(0, rows[-1], 1 / factor), rows, series.values)
    series.values += draw.spread(0.003, 0.1 if series.is_sharp else 0.6) * draw.normal(
        size=len(series.values)
    )
    series.rhythms = [factor * marks for marks in series.rhythms]


def add_bouts(draw: Draws, series: Series, rhythm: Rhythm) -> None:
    """Stretches of another height, and rests."""
    clock = rhythm.clock
    edges = clock.starts.astype(int)
    if clock.count > 12 and draw.chance(0.25):
        first = draw.integers(clock.count)
        bout = slice(edges[first], edges[min(first + draw.integers(4, clock.count), clock.count)])
        series.values[bout] *= draw.spread(0.25, 6)
    if clock.count > 12 and draw.chance(0.3):
        level = np.quantile(series.values, draw.uniform(0.05, 0.6))
        for _ in range(draw.integers(1, 4)):
            first = draw.integers(-2, clock.count)
            last = first + int(draw.spread(2, clock.count * 0.6))
            start, end = edges[max(first, 0)], edges[min(last, clock.count)]
            series.values[start:end] = level
            series.unmark(start, end)
    if draw.chance(0.08):
        before, after = (
            draw.uniform(0, min(4 * len(series.values), MOST_ROWS), 2) * draw.random(2)
        ).astype(int)
        series.values = np.pad(
            series.values, (before, after), constant_values=np.median(series.values)
        )
        series.rhythms = [marks + before for marks in series.rhythms]


def add_rhythm(draw: Draws, series: Series, rhythm: Rhythm) -> None:
    """A slower rhythm under it, a faster ripple on it, or one of nearly its pace."""
    rows, period = len(series.values), rhythm.clock.period

    def add(other: Rhythm, height: float) -> None:
        length = min(rows, len(other.values))
        series.values[:length] += height * other.values[:length]
        series.rhythms.append(other.marks[other.marks < rows])

    slow = period * draw.spread(2.7, 30)
    if rows > 2.5 * slow and draw.chance(0.35):
        # A wave that is dwarfed by a slower one is its ripple. A beat or a pulse is not.
        is_beat = series.kind in ("beats", "spikes", "pulse")
        tallest = min(0.35 * slow / period, 6) if is_beat else 0.6 * np.sqrt(slow / period)
        add(wave(draw, slow, int(1.5 * rows / slow) + 3), draw.spread(0.15, tallest))
    fast = period / draw.spread(3, 40)
    if fast > 3 and draw.chance(0.3):
        height = draw.spread(0.05, 0.35 if rhythm.most_noise < 0.1 else 0.8) * np.sqrt(
            fast / period
        )
        if draw.chance(0.3):
            # A hum comes with a little hiss.
            phases = np.arange(rows) / fast
            series.values += height * draw.spread(0.01, 0.2) * draw.normal(size=rows)
            series.values += height / 2 * np.cos(TURN * phases)
            series.rhythms.append(np.arange(0, rows, fast))
        else:
            make = [wave, pulse, spikes][draw.integers(3)] if fast > 10 else wave
            add(make(draw, fast, int(1.5 * rows / fast)), height)
    if series.kind in ("wave", "pulse") and draw.chance(0.25):
        phases = np.arange(rows) / period * draw.spread(0.45, 1.5) + draw.slow(rows, 8 * period)
        swell = np.exp(0.5 * draw.slow(rows, 10 * period))
        series.values += draw.uniform(0.05, 0.3) * swell * np.cos(TURN * phases)


def add_noise(draw: Draws, series: Series, rhythm: Rhythm, wanders: bool = True) -> None:
    """Noise, wander and trend, and then what the instrument does."""
    rows, period = len(series.values), rhythm.clock.period
    level = rhythm.most_noise * draw.choice(
        [0, draw.spread(0.01, 0.2), draw.uniform(0.1, 1)], p=[0.07, 0.39, 0.54]
    )
    if rhythm.clock.count < 6:
        level *= 0.7
    if draw.chance(0.2):
        level *= 0.6 * np.exp(0.6 * draw.slow(rows, period * draw.spread(1, 10)))
    memory = draw.choice([0, 0, 0.5, 0.7, np.exp(-30 / period)])
    series.values += level * (1 - memory) ** 0.2 * draw.red(rows, memory)
    if not wanders or draw.chance(0.15):
        # Some sensors are all but silent at rest, and do not wander.
        return
    if draw.chance(0.3):
        series.values += (
            min(rhythm.most_noise, 0.2)
            * draw.random()
            * draw.slow(rows, period * draw.spread(0.03, 0.3))
        )
    if draw.chance(0.5):
        width = draw.spread(0.4, 8)
        series.values += draw.spread(0.05, 1) * min(width, 2) * draw.slow(rows, period * width)
    if draw.chance(0.25):
        series.values += draw.uniform(0, 0.25) * np.sqrt(rows / period) * draw.red(rows, 1) / 2.5
    if draw.chance(0.15):
        series.values += draw.uniform(-0.5, 0.5) * np.arange(rows) / period
    if period > 15 and draw.chance(0.25):
        series.values = smoothed(
            series.values, period * draw.spread(0.002, 0.01 if series.is_sharp else 0.05)
        )
    if draw.chance(0.15):
        series.values = np.round(series.values * draw.spread(6, 100))


def add_faults(draw: Draws, series: Series, rhythm: Rhythm) -> None:
    """Artefacts, a sensor that is off or clips, lost rows, and resampling."""
    values, period, count = series.values, rhythm.clock.period, rhythm.clock.count
    rows, height = len(values), np.ptp(values[: int(2 * period)])
    for _ in range(draw.integers(1, 4) if count > 12 and draw.chance(0.4) else 0):
        start = int(draw.integers(rows))
        part = values[start : start + 1 + int(period * draw.spread(0.5, min(30, count / 4)))]
        size = draw.spread(0.15, 15)
        if draw.chance(0.3):
            part[:], size = values[start] + height * draw.choice([0, 3]) * draw.normal(), np.inf
        elif draw.chance(0.25):
            part += height * size * draw.normal() * bump(np.linspace(-3, 3, len(part)), 0, 1)
            size = 0
        else:
            shake = draw.slow(len(part) + 1, period * draw.spread(0.005, 0.5))
            # Through a high-pass filter a shake swings to and fro, and it may reach the rails.
            shake = standard(np.diff(shake)) if draw.chance(0.4) else shake[1:]
            part += height * size * shake.clip(-(rail := draw.spread(0.8, 6)), rail) / 2
        if size > 1:
            series.unmark(start, start + len(part))
    if draw.chance(0.06):
        values[draw.integers(rows) :] += 2 * height * draw.normal()
    if draw.chance(0.05):
        series.values = values.clip(*np.quantile(values, draw.uniform([0, 0.8], [0.2, 1])))
    if draw.chance(0.06):
        kept = draw.random(rows) > draw.choice([0, 0.1]) * (period > 20 and not series.is_sharp)
        for start in draw.integers(rows, size=1 + count // 15):
            kept[start : start + int(period * draw.uniform(0, 0.6))] = False
        for marks in series.rhythms:
            kept[marks.round().astype(int).clip(0, rows - 1)] = True
        series.keep(kept)
    elif rows < MOST_ROWS / 2 and draw.chance(0.08):
        slowness = draw.uniform(1, 3, int(rows / period) + 1)[
            (np.arange(rows) / period).astype(int)
        ]
        times = slowness.cumsum() - slowness[0]
        series.values = np.interp(np.arange(int(times[-1])), times, series.values)
        series.rhythms = [np.interp(marks, np.arange(rows), times) for marks in series.rhythms]
