"""Holds proposed peaks against the known ones of a simulated series."""

import numpy as np
from draws import Floats
from numpy.typing import NDArray
from simulate import Series

#: A peak hits a mark within this share of the shorter gap beside the mark: a wave's, and a beat's.
REACH, SHARP_REACH = 0.3, 0.22
#: A link lasts one cycle if it does so to within this share.
PACE_REACH = 0.1
#: Peaks may all be early or late by these shares of a cycle, for this share of the credit.
LAGS = np.array([0, -0.2, 0.2, -0.4, 0.4])
LAG_CREDITS = np.array([1, 1, 1, 0.9, 0.9])
#: Two marks that are more than this many usual gaps apart have a rest between them.
LONGEST_GAP = 3.2
#: A peak is a stray beyond this many usual gaps from every mark.
STRAY_GAPS = 1.7


def hits(places: Floats, marks: Floats, share: float) -> NDArray[np.intp]:
    """The number of the mark that each place hits, or -9."""
    gaps = np.diff(marks)
    shorter = np.minimum(np.r_[gaps[0], gaps], np.r_[gaps, gaps[-1]])
    reach = np.maximum(1.01, share * np.minimum(shorter, 3 * np.median(gaps)))
    nearest = np.interp(places, marks, np.arange(len(marks))).round().astype(int)
    return np.where(abs(places - marks[nearest]) <= reach[nearest], nearest, -9)


def flat_hits(peaks: Floats, marks: Floats, flats: Floats) -> NDArray[np.intp]:
    """The number of the mark that shares a flat top with each peak, or -9."""
    edges = (flats + np.array([-1, 1])).ravel()
    edges = np.maximum.accumulate(edges)
    tops, of_marks = np.searchsorted(edges, peaks), np.searchsorted(edges, marks)
    nearest = np.searchsorted(of_marks, tops).clip(0, len(marks) - 1)
    return np.where((tops % 2 == 1) & (of_marks[nearest] == tops), nearest, -9)


def crest_hits(series: Series, number: int, crests: Floats) -> NDArray[np.intp]:
    """The mark of one of the rhythms that each crest hits, or -9."""
    marks = series.rhythms[number]
    if number == 0 and series.is_sharp:
        return hits(crests[:, 1], marks, SHARP_REACH)
    near = np.maximum(hits(crests[:, 0], marks, REACH), hits(crests[:, 1], marks, REACH))
    on_top = flat_hits(crests[:, 1], marks, series.flats[: None if number == 0 else 0])
    return np.where(on_top >= 0, on_top, near)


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
    """For each link, the right answers to the three questions of `Verdict` in network.rs."""
    truth = np.zeros((len(crests) - 1, 3), bool)
    for number, marks in enumerate(series.rhythms):
        if len(marks) < 2:
            continue
        hit = crest_hits(series, number, crests)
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
    count = 1 if series.is_sharp else len(LAGS)
    hit = hits(peaks + np.median(np.diff(marks)) * LAGS[:count, None], marks, REACH)
    on_top = flat_hits(peaks, marks, series.flats)
    hit[0] = np.where(on_top >= 0, on_top, hit[0])
    found = np.array([len(set(row.tolist()) - {-9}) for row in hit])
    return float(2 * (found * LAG_CREDITS[:count]).max() / (len(peaks) + len(marks)))


def strays(series: Series, peaks: Floats) -> int:
    """The number of peaks that lie in a rest or an artefact, far from every mark."""
    marks = series.rhythms[0]
    if len(marks) < 2:
        return len(peaks)
    nearest = np.interp(peaks, marks, np.arange(len(marks))).round().astype(int)
    is_far = abs(peaks - marks[nearest]) > STRAY_GAPS * np.median(np.diff(marks))
    return int((is_far & (flat_hits(peaks, marks, series.flats) < 0)).sum())
