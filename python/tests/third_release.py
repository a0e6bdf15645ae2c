"""Results as version 0.2.0 pickled them, in format 2.

results-2.pickle holds each result with what that release showed of it. It was written by running
this file under commit 7bcb205, and is never written again.
"""

import pickle
import sys
import warnings

import second_release
from second_release import wave

import kcoaster


def cycles():
    return second_release.cycles() | {
        "rate": kcoaster.cycles(wave(40, 12), rate=10),
        "inverted": kcoaster.cycles(wave(6, 24), invert=True, period=24),
    }


def shown(found):
    """As in the release before, with what this one added, and the order of the columns."""
    fields = second_release.shown(found)
    fields |= {(name,): getattr(found, name) for name in ("inverted", "best_scale")}
    fields |= {("cautions", kind): text for kind, text in found.cautions.items()}
    for table in "episodes", "mean_cycle":
        for name, column in found.to_frame(**{table: True}).items():
            fields["frame", table, name] = column.dtype.kind, list(map(str, column))
    for table in "peaks", "turns", "cycles", "episodes":
        fields |= {(table, i): name for i, name in enumerate(getattr(found, table).dtype.names)}
    for table in "turns", "episodes", "cycles":
        frame = found.to_frame(turns=table == "turns", episodes=table == "episodes")
        fields |= {("frame", table, i): name for i, name in enumerate(frame)}
    return fields


if __name__ == "__main__":
    warnings.simplefilter("ignore", kcoaster.DataWarning)
    stored = {name: (found, shown(found)) for name, found in cycles().items()}
    sys.stdout.buffer.write(pickle.dumps((stored, second_release.others())))
