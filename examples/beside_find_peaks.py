"""kcoaster beside `scipy.signal.find_peaks`, with each side at its best.

    python examples/beside_find_peaks.py [seattle | simulated | noise | speed]

Each part prints a table, and the default is all four. Every series is seeded.
"""

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import simulated_cycles as simulated
from numpy.typing import NDArray
from scipy import fft, signal
from scipy.ndimage import gaussian_filter1d, median_filter
from scipy.signal import find_peaks

import kcoaster

Array = NDArray[Any]
Method = Callable[[Array], Array]

NO_PEAKS = np.array([], dtype=int)
# Peaks must be this share of a period apart.
DISTANCE = 0.7


def cycles(x: Array, k: Any = "auto") -> Array:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kcoaster.DataWarning)
        return np.asarray(kcoaster.cycles(x, k=k).peaks["index"])


def by_periodogram(x: Array) -> Array:
    """Take the distance from the strongest frequency that stands out from red noise, at 1%."""
    level = signal.detrend(x)
    frequency, power = (part[2:] for part in signal.periodogram(level))
    memory = np.corrcoef(level[1:], level[:-1])[0, 1]
    excess = power * (1 + memory**2 - 2 * memory * np.cos(2 * np.pi * frequency))
    stands_out = excess / np.mean(excess) > np.log(len(power) / 0.01)
    if not stands_out.any():
        return NO_PEAKS
    period = 1 / frequency[np.argmax(power * stands_out)]
    return np.asarray(find_peaks(x, distance=max(1, DISTANCE * period))[0])


def by_autocorrelation(x: Array) -> Array:
    """After a median of 3, take the distance from the highest peak of the autocorrelation."""
    tame = median_filter(x, 3)
    spectrum = fft.rfft(signal.detrend(tame), 2 * len(x))
    correlation = fft.irfft(np.abs(spectrum) ** 2)[: len(x) // 2]
    lags, found = find_peaks(correlation / correlation[0], height=0.3, prominence=0.3)
    if not len(lags):
        return NO_PEAKS
    period = lags[np.argmax(found["peak_heights"])]
    return np.asarray(find_peaks(tame, distance=max(1, DISTANCE * period))[0])


AUTOMATIC: dict[str, Method] = {
    "cycles": cycles,
    "periodogram": by_periodogram,
    "autocorrelation": by_autocorrelation,
}


def every_k(x: Array) -> Iterator[Array]:
    """Yield the peaks for each k of a ladder."""
    for k in np.unique(np.geomspace(3, 100, 30).round().astype(int)):
        yield cycles(x, k)


def every_prominence_and_width(x: Array) -> Iterator[Array]:
    """Yield the peaks for 30 prominences by 12 widths, with and without a median of 3 first."""
    spread = np.ptp(np.quantile(x, [0.03, 0.97]))
    for values in x, median_filter(x, 3):
        peaks, found = find_peaks(values, prominence=0, width=0)
        for prominence in spread * np.geomspace(0.05, 2, 30):
            for width in 0, *np.geomspace(1.5, 100, 11):
                yield peaks[(found["prominences"] >= prominence) & (found["widths"] >= width)]


IN_HINDSIGHT = {"best k": every_k, "best prominence and width": every_prominence_and_width}

ON_SEATTLE: dict[str, Method] = {
    "find_peaks, defaults": lambda x: find_peaks(x)[0],
    "find_peaks, distance=290": lambda x: find_peaks(x, distance=290)[0],
    "find_peaks, prominence=20, width=10, distance=100 after a median of 3": lambda x: find_peaks(
        median_filter(x, 3), prominence=20, width=10, distance=100
    )[0],
    "find_peaks after a Gaussian, sigma=50": lambda x: find_peaks(gaussian_filter1d(x, 50))[0],
    "find_peaks, distance from the periodogram": by_periodogram,
    "find_peaks, distance from the autocorrelation": by_autocorrelation,
    "kcoaster.longest, defaults": lambda x: kcoaster.longest(x).peaks,
    "kcoaster.longest, k=19": lambda x: kcoaster.longest(x, k=19).peaks,
    "kcoaster.cycles": cycles,
}


def compare(trials: int = 200) -> pd.DataFrame:
    """Look for a peak in June to September in Seattle's daily highs of 2012 to 2015 (NOAA).

    Each dirty trial replaces 1% of the days by values drawn uniformly from -100 to 100 degrees.
    """
    weather = pd.read_csv(Path(__file__).with_name("seattle-weather.csv"))
    days = pd.DatetimeIndex(weather["date"])
    clean = weather["temp_max"].to_numpy()

    def is_right(peaks: Array) -> bool:
        found = days[peaks]
        return list(found.year) == [2012, 2013, 2014, 2015] and all(found.month.isin([6, 7, 8, 9]))

    rng = np.random.default_rng(1)
    dirty = np.tile(clean, (trials, 1))
    for trial in dirty:
        wild = rng.choice(len(clean), round(len(clean) / 100), replace=False)
        trial[wild] = rng.uniform(-100, 100, len(wild))

    rows = {}
    for name, method in ON_SEATTLE.items():
        found = [method(trial) for trial in dirty]
        hit = [np.any(x[peaks] != clean[peaks]) for x, peaks in zip(dirty, found, strict=True)]
        rows[name] = {
            "clean: peaks": len(method(clean)),
            "right": is_right(method(clean)),
            "dirty: median peaks": np.median([len(peaks) for peaks in found]),
            "% right": 100 * np.mean([is_right(peaks) for peaks in found]),
            "% with a wild peak": 100 * np.mean(hit),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def on_simulated(trials: int = 50) -> pd.DataFrame:
    """Return the percentage right on each family, and on all with outliers or uneven cycles."""
    rng = np.random.default_rng(1)
    rows = []
    for name, family in simulated.FAMILIES.items():
        for _ in range(trials):
            clean = simulated.draw(family, rng)
            cases = {
                name: clean,
                "with outliers": simulated.with_outliers(clean, rng),
                "uneven cycles": simulated.draw(family, rng, uneven=True),
            }
            rows += [{"series": label} | _verdicts(case) for label, case in cases.items()]
    table = pd.DataFrame(rows).groupby("series").mean()
    return (100 * table.loc[[*simulated.FAMILIES, "with outliers", "uneven cycles"]]).round()


def _verdicts(case: simulated.Case) -> dict[str, Any]:
    right = {name: simulated.is_right(case, find(case.values)) for name, find in AUTOMATIC.items()}
    for name, tries in IN_HINDSIGHT.items():
        right[name] = any(simulated.is_right(case, peaks) for peaks in tries(case.values))
    return right


def on_noise(trials: int = 100) -> pd.DataFrame:
    """Return the percentage of false alarms at each length, on white and red noise and walks."""
    rng = np.random.default_rng(1)
    rows = {}
    for length in 30, 100, 300, 1000, 3000, 10_000:
        nulls = [simulated.noise(memory, length, rng) for memory in (0, 0.7, 0.95, 1) * trials]
        alarms = {name: [len(find(x)) > 0 for x in nulls] for name, find in AUTOMATIC.items()}
        rows[length] = {name: 100 * np.mean(each) for name, each in alarms.items()}
    return pd.DataFrame.from_dict(rows, orient="index")


def speed(lengths: tuple[int, ...] = (10**4, 10**5, 10**6, 10**7)) -> pd.DataFrame:
    """Time one thread on a wave of height 2 under noise of deviation 0.2, and on that noise."""

    def timed(work: Callable[..., Any], x: Array, **options: Any) -> tuple[Any, float]:
        least = np.inf
        for _ in range(3 if len(x) <= 10**6 else 1):
            start = time.perf_counter()
            result = work(x, **options)
            least = min(least, time.perf_counter() - start)
        return result, least

    rows = {}
    for period in 100, 10_000, None:
        for length in lengths:
            x = np.random.default_rng(1).normal(0, 0.2, length)
            if period is not None:
                if length < 2 * period:
                    continue
                x += simulated.wave(np.arange(length) / period + 0.5)
            found, ours = timed(kcoaster.cycles, x, threads=1)
            peaks, theirs = timed(by_periodogram, x)
            rows[f"period {period}" if period else "noise", length] = {
                "true peaks": length // period if period else 0,
                "cycles: peaks": len(found.peaks),
                "cycles": ours,
                "longest, k=32": timed(kcoaster.longest, x, k=32, threads=1)[1],
                "periodogram: peaks": len(peaks),
                "periodogram": theirs,
            }
    return pd.DataFrame.from_dict(rows, orient="index").round(4)


if __name__ == "__main__":
    parts: dict[str, Callable[[], pd.DataFrame]]
    parts = {"seattle": compare, "simulated": on_simulated, "noise": on_noise, "speed": speed}
    for part in sys.argv[1:] or parts:
        if part not in parts:
            sys.exit(__doc__)
        print(parts[part]().to_string(), end="\n\n", flush=True)
