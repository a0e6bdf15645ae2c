"""kcoaster beside its peers, on recordings that have a reference mark in each cycle.

    pip install '.[pandas]' scipy neurokit2 pyampd
    python examples/on_recordings.py FOLDER

FOLDER has `index.tsv`, with the columns `name`, `kind` and `rate_hz`. For each name it has
NAME.csv, with one column of values, and NAME.marks.txt, with the row of each mark.
"""

import sys
import timeit
import warnings
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from beside_find_peaks import NO_PEAKS, Array, by_periodogram, cycles

import kcoaster

# A peak hits a mark within this share of the shorter gap beside the mark.
REACH = 0.25
# AMPD holds a table of rows times scales. No cycle is longer than this many rows.
AMPD_SCALES = 4000
LEAST_LIVE_MARKS = 60
HALF_AN_HOUR_OF_ECG = 650_000


def f1(peaks: Array, marks: Array, rows: int) -> float:
    """Return the F1 score at the best constant lag, since a mark may sit at any phase.

    Within one typical gap of an end of the recording, a cycle may be cut, and no error counts.
    """
    if not len(peaks):
        return 0.0
    gaps = np.diff(marks)
    typical = np.median(gaps)
    shorter = np.minimum(np.r_[gaps[:1], gaps], np.r_[gaps, gaps[-1:]])
    reach = REACH * shorter.clip(max=3 * typical)

    def is_cut(places: Array) -> Array:
        return np.asarray((places <= typical) | (places >= rows - typical))

    scores = []
    for lag in np.linspace(-typical, typical, 81):
        starts, ends = marks + lag - reach, marks + lag + reach
        is_hit = np.searchsorted(peaks, ends, "right") > np.searchsorted(peaks, starts)
        excused = is_cut(peaks) & ((peaks < starts[0]) | (peaks > ends[-1]))
        false = len(peaks) - excused.sum() - is_hit.sum()
        missed = (~is_hit & ~is_cut(marks + lag)).sum()
        scores.append(2 * is_hit.sum() / max(1, 2 * is_hit.sum() + false + missed))
    return float(max(scores))


def load(folder: Path, name: str) -> tuple[Array, Array]:
    """Return the values of a recording, and its marks."""
    values = np.loadtxt(folder / f"{name}.csv", skiprows=1)
    return values, np.loadtxt(folder / f"{name}.marks.txt")


def by_ampd(x: Array) -> Array:
    from pyampd.ampd import find_peaks

    try:
        return np.asarray(find_peaks(x, scale=AMPD_SCALES))
    except ValueError:
        # It fails where its best scale is the first, and has then found nothing.
        return NO_PEAKS


def by_neurokit(x: Array, kind: str, rate: float) -> Array | None:
    """Clean the signal and find its peaks by the defaults for its kind, if there are any."""
    import neurokit2

    prefix = {"ecg": "ecg", "pulse": "ppg", "respiration": "rsp"}.get(kind)
    if prefix is None:
        return None
    clean = getattr(neurokit2, f"{prefix}_clean")(x, sampling_rate=rate)
    _, found = getattr(neurokit2, f"{prefix}_peaks")(clean, sampling_rate=rate)
    return np.asarray(found["ECG_R_Peaks" if kind == "ecg" else f"{prefix.upper()}_Peaks"])


def scores(folder: Path, index: pd.DataFrame) -> pd.DataFrame:
    """Return the mean F1 of each method, for each kind of recording and for all."""
    rows = []
    for name, kind, rate in zip(index["name"], index["kind"], index["rate_hz"], strict=True):
        x, marks = load(folder, name)
        found = {
            "cycles": cycles(x),
            "AMPD": by_ampd(x),
            "find_peaks": by_periodogram(x),
            "NeuroKit2": by_neurokit(x, kind, rate),
        }
        rows.append(
            {key: np.nan if it is None else f1(it, marks, len(x)) for key, it in found.items()}
        )
    each = pd.DataFrame(rows)
    table = each.groupby(index["kind"]).mean()
    table.loc["all"] = each.mean(skipna=False)
    return table.round(3)


def live(folder: Path, index: pd.DataFrame) -> pd.DataFrame:
    """Return the mean F1 of a feed beside that of the whole, and its median delay in periods."""
    rows = []
    for name in index["name"]:
        x, marks = load(folder, name)
        if len(marks) < LEAST_LIVE_MARKS:
            continue
        stream, period = kcoaster.CycleStream(), np.median(np.diff(marks))
        ends = np.r_[np.arange(0, len(x), max(1, int(period / 20))), len(x)]
        told = [stream.extend(x[start:end])["index"] for start, end in pairwise(ends)]
        delays = np.concatenate([end - it for end, it in zip(ends[1:], told, strict=True)])
        peaks = np.concatenate([*told, stream.finish()["index"]])
        whole, own = (f1(it, marks, len(x)) for it in (cycles(x), peaks))
        rows.append({"whole": whole, "live": own, "delay": np.median(delays) / period})
    table = pd.DataFrame(rows)
    return table.agg(["count", "mean", "median"]).round(3)


def cost(folder: Path, index: pd.DataFrame) -> pd.DataFrame:
    """Return the seconds on one thread for each ECG, repeated to half an hour."""

    def seconds(work: Callable[[], object]) -> float:
        return min(timeit.repeat(work, number=1, repeat=2))

    def row(name: str, rate: float) -> dict[str, float]:
        x = np.resize(load(folder, name)[0], HALF_AN_HOUR_OF_ECG)
        ours = seconds(lambda: kcoaster.cycles(x, threads=1))
        theirs = seconds(lambda: by_neurokit(x, "ecg", rate))
        return {"cycles": ours, "NeuroKit2": theirs, "ratio": ours / theirs}

    ecgs = index[index["kind"] == "ecg"]
    table = pd.DataFrame(map(row, ecgs["name"], ecgs["rate_hz"]))
    return table.agg(["min", "median", "max"]).round(2)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    folder = Path(sys.argv[1])
    for part in scores, live, cost:
        print(part(folder, pd.read_csv(folder / "index.tsv", sep="\t")), end="\n\n", flush=True)
