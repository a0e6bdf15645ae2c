"""Seeded series whose peaks are known, and noise that has none, for `beside_find_peaks.py`."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

Array = NDArray[Any]


class Case(NamedTuple):
    """A series, and at each row its phase: the cycles so far, which is whole at each peak."""

    values: Array
    phase: Array


class Family(NamedTuple):
    """A shape as a function of the phase, and the ranges that its cases are drawn from."""

    shape: Callable[[Array], Array]
    period: tuple[int, int]
    cycles: tuple[int, int]
    # The deviation of the noise, where the shape is about 2 tall.
    noise: tuple[float, float]


def wave(phase: Array) -> Array:
    return np.asarray(np.cos(2 * np.pi * phase))


def bump(phase: Array, centre: float, width: float) -> Array:
    return np.asarray(2 * np.exp(-((((phase - centre + 0.5) % 1 - 0.5) / width) ** 2)))


def heartbeat(phase: Array) -> Array:
    return bump(phase, -0.2, 0.04) / 6 + bump(phase, 0, 0.015) + bump(phase, 0.3, 0.07) / 3


def two_lobes(phase: Array) -> Array:
    return bump(phase, 0, 0.1) + 0.7 * bump(phase, 0.3, 0.1)


FAMILIES = {
    "noisy wave": Family(wave, (30, 300), (8, 30), (0.1, 0.6)),
    "faint wave": Family(wave, (20, 60), (20, 40), (1.0, 1.5)),
    "short cycles": Family(wave, (4, 12), (10, 40), (0.1, 0.4)),
    "few cycles": Family(wave, (30, 300), (3, 5), (0.1, 0.5)),
    "trend": Family(lambda phase: wave(phase) + phase, (12, 60), (8, 30), (0.1, 0.3)),
    "heartbeat": Family(heartbeat, (150, 300), (10, 30), (0.01, 0.05)),
    "two lobes": Family(two_lobes, (30, 100), (10, 30), (0.03, 0.15)),
}


def draw(family: Family, rng: np.random.Generator, *, uneven: bool = False) -> Case:
    """Return a case. If it is `uneven`, each cycle lasts 1 to 3 times as long."""
    count = rng.integers(*family.cycles, endpoint=True)
    period = rng.integers(*family.period, endpoint=True)
    edges = np.cumsum(np.append(0, period * rng.uniform(1, 3 if uneven else 1, count)))
    phase = np.interp(np.arange(int(edges[-1])), edges, np.arange(count + 1) + 0.5)
    noise = rng.normal(0, rng.uniform(*family.noise), len(phase))
    return Case(family.shape(phase) + noise, phase)


def with_outliers(case: Case, rng: np.random.Generator) -> Case:
    """Move 2% of the values by 3 to 10 times the range."""
    values = case.values.copy()
    rows = rng.choice(len(values), max(1, len(values) // 50), replace=False)
    values[rows] += rng.choice([-1, 1], len(rows)) * rng.uniform(3, 10, len(rows)) * np.ptp(values)
    return Case(values, case.phase)


def noise(memory: float, length: int, rng: np.random.Generator) -> Array:
    """Return white noise for a memory of 0, a random walk for 1, and red noise between."""
    return np.asarray(lfilter([1], [1, -memory], rng.normal(size=length + 200))[200:])


def is_right(case: Case, peaks: Array) -> bool:
    """Tell whether the misses and the false peaks are at most 5% of the cycles, or else 1.

    A cycle is hit by a peak within a quarter of a cycle of its own. With under 6, all must be.
    """
    count = round(case.phase[-1] - case.phase[0])
    phase = case.phase[peaks]
    hits = len(np.unique(np.round(phase[np.abs(phase - np.round(phase)) <= 0.25])))
    allowed = max(1, 0.05 * count) if count >= 6 else 0
    return bool(max(count, len(peaks)) - hits <= allowed)
