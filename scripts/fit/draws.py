"""Random numbers and random curves, from which the simulated series are built."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import fftconvolve, lfilter

Floats = NDArray[np.floating[Any]]


class Draws(np.random.Generator):
    """A seeded generator. Each curve has a mean of 0 and a deviation of about 1."""

    def __init__(self, *seed: int) -> None:
        super().__init__(np.random.PCG64(seed))

    def chance(self, share: float) -> bool:
        return bool(self.random() < share)

    def spread(self, low: float, high: float) -> float:
        """A number whose logarithm is uniform."""
        return float(np.exp(self.uniform(np.log(low), np.log(high))))

    def red(self, count: int, memory: float) -> Floats:
        """Noise in which each value keeps this share of the last: 0 is white, and 1 a walk."""
        lead = 200
        return standard(lfilter([1], [1, -memory], self.normal(size=count + lead))[lead:])

    def slow(self, count: int, width: float) -> Floats:
        """Noise that is smooth over about `width` values."""
        bell = bump(np.arange(-int(3 * width) - 1, int(3 * width) + 2.0), 0, width)
        noise = self.normal(size=count + len(bell) - 1)
        return np.asarray(fftconvolve(noise, bell / np.sqrt((bell**2).sum()), "valid"))

    def coloured(self, count: int, exponent: float) -> Floats:
        """Noise whose power falls with the frequency to this exponent."""
        size = 1 << int(2 * count).bit_length()
        spectrum = np.fft.rfft(self.normal(size=size))
        spectrum /= np.arange(1, len(spectrum) + 1) ** (exponent / 2)
        return standard(np.fft.irfft(spectrum)[:count])


def standard(values: Floats) -> Floats:
    return np.asarray((values - values.mean()) / (values.std() or 1))


def bump(places: Floats, centre: float | Floats, width: float | Floats) -> Floats:
    return np.asarray(np.exp(-0.5 * ((places - centre) / width) ** 2))


def smoothed(values: Floats, width: float) -> Floats:
    reach = int(3 * width) + 1
    bell = bump(np.arange(-reach, reach + 1.0), 0, width)
    return np.asarray(fftconvolve(np.pad(values, reach, "edge"), bell / bell.sum(), "valid"))
