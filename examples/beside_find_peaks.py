"""kcoaster beside `scipy.signal.find_peaks`, on Seattle's daily highs of 2012 to 2015 (NOAA).

The right answer is four peaks, one in June to September of each year. Well-chosen parameters lie
well inside the range that gives it on the clean data. Each dirty trial replaces 1% of the
days by values drawn uniformly from -100 to 100 degrees.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

import kcoaster

Array = NDArray[Any]


def automatic(x: Array) -> Array:
    k = kcoaster.profile(x).auto
    return np.array([], dtype=int) if k is None else kcoaster.longest(x, k=k).peaks


METHODS: dict[str, Callable[[Array], Array]] = {
    "find_peaks, defaults": lambda x: find_peaks(x)[0],
    "find_peaks, distance=290": lambda x: find_peaks(x, distance=290)[0],
    "find_peaks after a Gaussian, sigma=50": lambda x: find_peaks(gaussian_filter1d(x, 50))[0],
    "kcoaster, defaults": lambda x: kcoaster.longest(x).peaks,
    "kcoaster, k=19": lambda x: kcoaster.longest(x, k=19).peaks,
    'kcoaster, k="auto"': automatic,
}


def compare(trials: int = 200) -> pd.DataFrame:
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
    for name, method in METHODS.items():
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


if __name__ == "__main__":
    print(compare().to_string())
