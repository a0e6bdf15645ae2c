"""Holds proposed peaks against the known ones of a simulated series."""

import numpy as np
from draws import Floats
from numpy.typing import NDArray
from simulate import Series

#: A peak hits a mark within this share of the shorter gap beside the mark: a wave's, and a beat's.
REACH, SHARP_REACH = 0.3, 0.22
#: A link lasts one cycle if it does so to within this share.
PACE_REACH = 0.1
#: Two marks that are more than this many usual gaps apart have a rest between them.
LONGEST_GAP = 3.2


def hits(places: Floats, marks: Floats, share: float) -> NDArray[np.intp]:
    """The number of the mark that each place hits, or -9."""
    gaps = np.diff(marks)
    shorter = np.minimum(np.r_[gaps[0], gaps], np.r_[gaps, gaps[-1]])
    reach = np.maximum(1.01, share * np.minimum(shorter, 3 * np.median(gaps)))
    nearest = np.interp(places, marks, np.arange(len(marks))).round().astype(int)
    return np.where(abs(places - marks[nearest]) <= reach[nearest], nearest, -9)


def crest_hits(crests: Floats, marks: Floats, is_sharp: bool) -> NDArray[np.intp]:
    if is_sharp:
        return hits(crests[:, 1], marks, SHARP_REACH)
    return np.maximum(hits(crests[:, 0], marks, REACH), hits(crests[:, 1], marks, REACH))


def keeps_pace(anchors: Floats, marks: Floats, is_cycle: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For each link, whether it is one of three in a row that each last one cycle, at any phase."""
    phases = np.interp(anchors, marks, np.arange(len(marks)))
    cycles = phases.astype(int)
    since = (anchors - marks[cycles]) / np.median(np.diff(marks))
    # What follows a beat does so after a fixed time, and not a fixed share of the cycle.
    follows = (np.diff(cycles) == 1) & (abs(np.diff(since)) < PACE_REACH)
    is_inside = (phases[:-1] > 0) & is_cycle[cycles[:-1]] & is_cycle[cycles[1:]]
    is_one = (follows | (abs(np.diff(phases) - 1) < PACE_REACH)) & is_inside
    padded = np.pad(is_one, 2)
    three = padded[:-2] & padded[1:-1] & padded[2:]
    return np.asarray(three[:-2] | three[1:-1] | three[2:])


def links(series: Series, crests: Floats) -> NDArray[np.bool_]:
    """For each link, the right answers to the three questions of `Verdict` in judge.rs."""
    truth = np.zeros((len(crests) - 1, 3), bool)
    for number, marks in enumerate(series.rhythms):
        if len(marks) < 2:
            continue
        hit = crest_hits(crests, marks, series.is_sharp and number == 0)
        gaps = np.diff(marks)
        is_cycle = np.r_[gaps < LONGEST_GAP * np.median(gaps), False]
        right = (np.diff(hit) == 1) & is_cycle[hit[:-1].clip(0)]
        truth[:, 0] |= right
        if number == 0:
            truth[:, 1], truth[:, 2] = right, right | keeps_pace(crests[:, 0], marks, is_cycle)
    return truth


def f1(series: Series, peaks: Floats) -> float:
    """How well peaks match the main rhythm, from 0 to 1. A wave's may be early or late as one."""
    marks = series.rhythms[0]
    if len(marks) < 2:
        return float(len(peaks) == 0)
    lags = [0] if series.is_sharp else np.median(np.diff(marks)) * np.array([-0.2, 0, 0.2])
    found = max(len(set(hits(peaks + lag, marks, REACH)) - {-9}) for lag in lags)
    return 2 * found / (len(peaks) + len(marks))
