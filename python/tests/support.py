"""A brute force that shares nothing with the package, and the paths that tests need."""

import itertools
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[2]
SEATTLE = ROOT / "examples" / "seattle-weather.csv"
PAPER = [8, 7, 1, 2, 6, 4, 4, 3, 5, 1, 6, 1]
PAPER_INDICES = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10]


def seattle():
    return pd.read_csv(SEATTLE, index_col="date", parse_dates=True)


def is_rollercoaster(word, k, strict):
    levels = [value for value, _ in itertools.groupby(word)]
    rises = [a < b for a, b in itertools.pairwise(levels)]
    runs = [len(list(steps)) + 1 for _, steps in itertools.groupby(rises)]
    return bool(runs) and min(runs) >= k and not (strict and len(levels) < len(word))


def contains(word, part):
    letters = iter(word)
    return all(letter in letters for letter in part)


def all_longest(word, k=3, strict=False, others=()):
    """The leftmost indices of each distinct longest rollercoaster that `others` contain too."""
    for length in range(len(word), 0, -1):
        found = {}
        for indices in itertools.combinations(range(len(word)), length):
            part = tuple(word[i] for i in indices)
            if is_rollercoaster(part, k, strict) and all(contains(one, part) for one in others):
                found.setdefault(part, list(indices))
        if found:
            return list(found.values())
    return []
