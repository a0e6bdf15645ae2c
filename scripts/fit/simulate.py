"""Simulated recordings with known cycles: a rhythm, and what the world does to it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import events
import numpy as np
import rhythms
from draws import Draws, Floats, bump, smoothed, standard
from noises import NOISES, distorted
from rhythms import TURN, Rhythm, pulse, spikes, wave

#: About the most rows in a series.
MOST_ROWS = 9000
#: Some noises are longer, since they have more chances to look like cycles.
MOST_NOISE_ROWS = 60_000

#: Each kind with its percentage of the recordings, and the least and the greatest period.
KINDS: list[tuple[Callable[[Draws, float, int], Rhythm], float, float, float]] = [
    (rhythms.wave, 10.5, 4, 400),
    (rhythms.alternation, 1, 2, 3),
    (rhythms.beating, 6, 6, 80),
    (rhythms.surges, 7, 20, 450),
    (rhythms.season, 6.5, 4, 300),
    (rhythms.beats, 11, 35, 450),
    (rhythms.spikes, 2.5, 10, 600),
    (rhythms.pulse, 8, 14, 200),
    (rhythms.lobes, 3, 20, 250),
    (rhythms.pattern, 7, 16, 250),
    (rhythms.twins, 4, 16, 200),
    (rhythms.steps, 7, 14, 130),
    (rhythms.ring, 2, 40, 400),
    (rhythms.ramps, 3, 6, 400),
    (rhythms.counts, 3.5, 20, 1500),
    (events.formula, 4.5, 2.4, 300),
    (events.switching, 5, 12, 1200),
    (events.triggered, 4, 30, 500),
    (events.firing, 2.5, 30, 700),
    (events.sounds, 2, 80, 800),
]


@dataclass
class Series:
    kind: str
    values: Floats
    #: The rows of the peaks of each real rhythm, the main one first. Noise has none.
    rhythms: list[Floats] = field(default_factory=list)
    #: These two are the main rhythm's, as in `Rhythm`.
    is_sharp: bool = False
    flats: Floats = field(default_factory=lambda: np.zeros((0, 2)))

    def move(self, to: Callable[[Floats], Floats]) -> None:
        """Puts every mark at a new row."""
        self.rhythms = [np.sort(to(marks)) for marks in self.rhythms]
        self.flats = np.sort(to(self.flats.ravel())).reshape(-1, 2)

    def keep(self, kept: np.ndarray) -> None:
        """Leaves out the other rows, and the marks that were in them."""

        def nearest(marks: Floats) -> np.ndarray:
            return marks.round().astype(int).clip(0, len(kept) - 1)

        self.rhythms = [marks[kept[nearest(marks)]] for marks in self.rhythms]
        rows = kept.cumsum() - 1.0
        self.move(lambda marks: rows[nearest(marks)])
        self.values = self.values[kept]

    def unmark(self, start: int, end: int) -> None:
        self.rhythms = [marks[(marks < start) | (marks >= end)] for marks in self.rhythms]


def noise(draw: Draws) -> Series:
    """A series without cycles."""
    make, _ = NOISES[draw.choice(len(NOISES), p=[share for _, share in NOISES])]
    most = MOST_NOISE_ROWS if draw.chance(0.15) else MOST_ROWS
    values = make(draw, int(draw.spread(20, most)))
    return Series(make.__name__, distorted(draw, values))


def recording(draw: Draws) -> Series:
    """A series with cycles."""
    make, _, shortest, longest = KINDS[draw.choice(len(KINDS), p=[it[1] / 100 for it in KINDS])]
    period = draw.spread(shortest, longest)
    count = draw.spread(3, 16) if draw.chance(0.35) else draw.spread(16, 400)
    most = max(MOST_ROWS / period, draw.uniform(8, 50 if period < 450 else 20))
    rhythm = make(draw, period, round(min(count, most)))
    series = Series(make.__name__, rhythm.values, [rhythm.marks], rhythm.is_sharp, rhythm.flats)
    if rhythm.has_pairs:
        series.rhythms += [rhythm.marks[::2], rhythm.marks[1::2]]
    if rhythm.lesser is not None:
        series.rhythms.append(rhythm.lesser[rhythm.lesser < len(rhythm.values)])
    add_bouts(draw, series, rhythm)
    if draw.chance(0.7 if make is events.formula else 0.1):
        keep_clean(draw, series, rhythm)
    else:
        add_rests(draw, series, rhythm)
        add_rhythm(draw, series, rhythm)
        add_noise(draw, series, rhythm)
        add_faults(draw, series, rhythm)
    rows = np.arange(len(series.values))
    start, end = draw.uniform(0, rhythm.clock.period, 2) * min(1, rhythm.clock.count / 6)
    series.keep((rows >= start) & (rows < len(rows) - end))
    if len(series.values) < MOST_ROWS / 2 and rhythm.clock.period > 30 and draw.chance(0.03):
        oversample(draw, series)
    if draw.chance(0.2):
        series.values = series.values[::-1]
        series.move(lambda marks: len(series.values) - 1 - marks)
    return series


def keep_clean(draw: Draws, series: Series, rhythm: Rhythm) -> None:
    """Little noise or none, on a rhythm that may die away."""
    fading = np.geomspace(1, draw.choice([1, 1, 1, 1, 0.2, 0.01, 1e-4]), len(series.values))
    level = draw.choice([0, draw.spread(0.005, 0.4)]) * rhythm.most_noise
    series.values *= fading
    series.unmark(int((fading * rhythm.most_noise >= level).sum()), len(fading))
    add_rests(draw, series, replace(rhythm, rests=0.5 if fading[-1] < 0.1 else rhythm.rests))
    series.values += level * draw.red(len(series.values), draw.choice([0, 0, 0.7]))
    if draw.chance(0.2):
        step = draw.spread(0.3, 3) * level or draw.spread(0.05, 0.3) * fading[-1]
        series.values = np.round(series.values / step)


def oversample(draw: Draws, series: Series) -> None:
    """Many rows for each, as from a fast sensor, with noise of their own."""
    factor, rows = draw.spread(3, 40), np.arange(len(series.values))
    series.values = np.interp(np.arange(0, rows[-1], 1 / factor), rows, series.values)
    series.values += draw.spread(0.003, 0.1 if series.is_sharp else 0.6) * draw.normal(
        size=len(series.values)
    )
    series.move(lambda marks: factor * marks)


def add_bouts(draw: Draws, series: Series, rhythm: Rhythm) -> None:
    """Stretches of another height, and rests."""
    clock = rhythm.clock
    edges = clock.starts.astype(int)
    if clock.count > 12 and draw.chance(0.25):
        first = draw.integers(clock.count)
        bout = slice(edges[first], edges[min(first + draw.integers(4, clock.count), clock.count)])
        series.values[bout] *= draw.spread(0.15, 8)
    if clock.count > 12 and draw.chance(0.3):
        level = np.quantile(series.values, draw.uniform(0.05, 0.6))
        for _ in range(draw.integers(1, 4)):
            first = draw.integers(-2, clock.count)
            last = first + int(draw.spread(2, clock.count * 0.6))
            start, end = edges[max(first, 0)], edges[min(last, clock.count)]
            series.values[start:end] = level
            series.unmark(start, end)


def add_rests(draw: Draws, series: Series, rhythm: Rhythm) -> None:
    """A rest before it and after it, often at a level of its own, and perhaps a second bout."""
    if not draw.chance(rhythm.rests):
        return
    rows, period = len(series.values), rhythm.clock.period
    level = np.median(series.values)
    if draw.chance(0.4):
        level = series.values.min() - draw.uniform(0, 1.2)

    def rest(start: float) -> Floats:
        since = np.arange(int(draw.uniform(0, min(4 * rows, MOST_ROWS)) * draw.random()))
        settling = np.exp(-since / (period * draw.spread(0.02, 2)))
        return np.asarray(level + (start - level) * settling * draw.chance(0.5))

    before, after = rest(series.values[0])[::-1], rest(series.values[-1])
    series.values = np.r_[before, series.values, after]
    series.move(lambda marks: marks + len(before))
    if (
        len(series.values) < MOST_ROWS
        and len(before) + len(after) > 4 * period
        and draw.chance(0.3)
    ):
        rows = len(series.values)
        series.values = np.tile(series.values, 2)
        series.move(lambda marks: np.r_[marks, marks + rows])


def eventful(draw: Draws) -> Series:
    """A recording for the decoder, which sees more of it than the judge: spurts and long rests."""
    series = recording(draw)
    if len(series.rhythms[0]) > 20 and draw.chance(0.25):
        add_spurts(draw, series)
    if draw.chance(0.04):
        add_long_rest(draw, series)
    return series


def add_spurts(draw: Draws, series: Series) -> None:
    """Stretches at several times the pace, as of panting among calm breaths."""
    rows, factor = np.arange(len(series.values)), draw.spread(1.8, 4.5)
    slowness = np.ones(len(rows))
    for start in draw.integers(len(rows), size=draw.integers(1, 3)):
        slowness[start : start + int(draw.uniform(0.1, 0.3) * len(rows))] = 1 / factor
    if series.is_sharp or np.median(np.diff(series.rhythms[0])) < 10 * factor:
        slowness *= factor
    times = slowness.cumsum() - slowness[0]
    series.values = np.interp(np.arange(int(times[-1])), times, series.values)
    series.move(lambda marks: np.interp(marks, rows, times))


def add_long_rest(draw: Draws, series: Series) -> None:
    """The sensor runs on, with noise that may be nearly as tall as the cycles."""
    rest = draw.red(int(draw.spread(MOST_ROWS, MOST_NOISE_ROWS)), draw.choice([0, 0.7, 0.95]))
    rest *= draw.spread(0.05, 0.7) * series.values.std()
    series.values = np.r_[series.values, np.median(series.values) + rest]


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
    fast = period / draw.spread(3, draw.choice([40, 40, 150]))
    if fast > 3 and draw.chance(0.3):
        height = draw.spread(0.05, 0.35 if rhythm.most_noise < 0.1 else 0.8) * np.sqrt(
            fast / period
        )
        if draw.chance(0.3):
            # However fast it is, this ripple is far lower than the cycles.
            height = draw.spread(0.004, 0.06 if series.is_sharp else 0.16)
        if draw.chance(0.4):
            # A hum comes with a little hiss.
            phases = np.arange(rows) / fast
            series.values += height * draw.spread(0.01, 0.2) * draw.normal(size=rows)
            series.values += height / 2 * np.cos(TURN * phases)
            series.rhythms.append(np.arange(0, rows, fast))
        else:
            make = [wave, pulse, spikes][draw.integers(3)] if fast > 10 else wave
            add(make(draw, fast, int(1.5 * rows / fast)), height)
    if series.kind in ("wave", "pulse") and draw.chance(0.3):
        # The body that carries a sensor swings too, often once for every two cycles or so.
        own = np.interp(np.arange(rows), rhythm.marks, np.arange(len(rhythm.marks)))
        own = own if len(rhythm.clock.cycle) == rows else np.arange(rows) / period
        pace = draw.uniform(0.4, 0.62) if draw.chance(0.4) else draw.spread(0.45, 1.5)
        phases = own * pace + draw.slow(rows, 8 * period)
        swell = np.exp(0.5 * draw.slow(rows, 10 * period))
        series.values += draw.uniform(0.05, 0.4) * swell * np.cos(TURN * phases)


def add_noise(draw: Draws, series: Series, rhythm: Rhythm) -> None:
    """Noise, wander and trend, and then what the instrument does."""
    rows, period = len(series.values), rhythm.clock.period
    level = rhythm.most_noise * draw.choice(
        [0, draw.spread(0.005, 0.2), draw.uniform(0.1, 1)], p=[0.08, 0.42, 0.5]
    )
    if rhythm.clock.count < 6:
        level *= 0.7
    if draw.chance(0.2):
        level *= 0.6 * np.exp(0.6 * draw.slow(rows, period * draw.spread(1, 10)))
    memory = draw.choice([0, 0, 0.5, 0.7, np.exp(-30 / period)])
    series.values += level * (1 - memory) ** 0.2 * draw.red(rows, memory)
    if draw.chance(0.6 if rhythm.most_noise < 0.03 else 0.18):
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
        series.values = np.round(series.values * draw.spread(6 if series.is_sharp else 2.5, 100))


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
        series.move(lambda marks: np.interp(marks, np.arange(rows), times))
