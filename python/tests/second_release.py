"""Results as the first release with `cycles` pickled them, in format 1.

results-1-cycles.pickle holds each result with what that release showed of it. It was written by
running this file under commit 5323641, and is never written again.
"""

import pickle
import sys
import warnings
from decimal import Decimal

import numpy as np
import pandas as pd

import kcoaster

PAPER = [8, 7, 1, 2, 6, 4, 4, 3, 5, 1, 6, 1]
SCALARS = "k", "strict", "n", "missing", "period", "merged", "across_holes", "reason", "evidence"
RECORDS = "peaks", "valleys", "turns", "cycles", "other_scales"


def wave(cycles, period):
    rows = np.arange(cycles * period)
    return np.round(rows**2 % 31 / 300 - np.cos(2 * np.pi * rows / period), 3)


def cycles():
    hours = pd.date_range("2024-03-28", periods=144, freq="h", tz="Europe/Berlin", name="time")
    wild = wave(6, 24)
    wild[[61, 90]] = 40, np.nan
    inputs = {
        "plain": wave(6, 24),
        "zoned": pd.Series(wave(6, 24), hours, name="level"),
        "newest first": pd.Series(wild, hours)[::-1],
        "months": pd.Series(wave(6, 12), pd.period_range("2000-01", periods=72, freq="M")),
        "dates as text": pd.Series(wave(6, 12), pd.date_range("2024", periods=72).astype(str)),
        "hole": pd.Series(wave(10, 24), pd.to_datetime(np.r_[0:130, 530:640], unit="D")),
        "numeric index": pd.Series(wave(6, 12), np.arange(72) / 4),
        "two scales": wave(70, 12) + 1.5 * wave(10, 84),
        "decimals": [Decimal(value) / 4 for value in [9, 5, 0, 1, 8, 12] * 6],
        "noise": np.arange(200) ** 5 % 1009,
        "empty": [],
    }
    found = {name: kcoaster.cycles(data, nan_policy="omit") for name, data in inputs.items()}
    given = kcoaster.cycles(wild, k=4, strict=True, keep_wild=True, nan_policy="omit")
    return found | {"options": given}


def others():
    return {
        "longest": kcoaster.longest(pd.Series(PAPER, pd.date_range("2024", periods=12))),
        "profile": kcoaster.profile(PAPER),
        "common": kcoaster.common([PAPER, PAPER[1:]]),
        "supersequence": kcoaster.supersequence([[1, 2, 3], [3, 2, 1]]),
        "tables": kcoaster.tables(PAPER),
    }


def shown(found):
    """Every field of a `Cycles`, and every column of its tables, in built-in types."""
    fields = {(name,): getattr(found, name) for name in SCALARS}
    fields[("length",)], fields[("wild",)] = (len(found), bool(found)), found.wild.tolist()
    fields[("has times",)] = found.time is not None
    fields |= {("time", name): value for name, value in (found.time or {}).items()}
    for table in RECORDS:
        records = getattr(found, table)
        for name in records.dtype.names:
            fields[table, name] = records[name].dtype.kind, list(map(str, records[name]))
    for turns in (False, True):
        for name, column in found.to_frame(turns=turns).items():
            fields["frame", turns, name] = column.dtype.kind, list(map(str, column))
    return fields


if __name__ == "__main__":
    warnings.simplefilter("ignore", kcoaster.DataWarning)
    stored = {name: (found, shown(found)) for name, found in cycles().items()}
    sys.stdout.buffer.write(pickle.dumps((stored, others())))
