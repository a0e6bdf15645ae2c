"""Longest rollercoaster subsequences, exactly, and a heuristic for the cycles of a noisy series.

Merge the equal neighbours of a series, and it splits into rising and falling *runs*. The distinct
values of a run are its *levels*. The series is a *rollercoaster* when every run has at least `k`
levels. `longest` drops as few values as possible to leave one. `cycles`, the heuristic, lists the
peaks and valleys of the main rhythm, and the cycles between them.

>>> import kcoaster
>>> found = kcoaster.longest([8, 7, 1, 2, 6, 4, 4, 3, 5, 1, 6, 1])
>>> found
<Rollercoaster: 10 of 12 values kept, k=3>
>>> found.values
array([8, 7, 1, 2, 6, 4, 4, 3, 5, 6])

The definitions are those of Adamson, Fleischmann and Huch, "Rollercoasters with Plateaus"
(arXiv:2407.18620).
"""

from ._checks import DataWarning
from ._common import Common, all_common, common, common_count, common_length
from ._cycles import cycles, cycles_many
from ._cycles_frame import cycles_frame
from ._cycles_result import Cycles
from ._live import CycleStream
from ._many import length_many, longest_many
from ._native import VERSION as _VERSION
from ._one import Flaw, all_longest, count, first_flaw, is_rollercoaster, length, longest, sample
from ._paper import Tables, next_element_graph, tables
from ._profile import Profile, profile
from ._rollercoaster import Rollercoaster
from ._stream import Stream
from ._supersequence import Supersequence, supersequence, supersequence_length

__version__ = _VERSION
__all__ = [
    "Common",
    "CycleStream",
    "Cycles",
    "DataWarning",
    "Flaw",
    "Profile",
    "Rollercoaster",
    "Stream",
    "Supersequence",
    "Tables",
    "all_common",
    "all_longest",
    "common",
    "common_count",
    "common_length",
    "count",
    "cycles",
    "cycles_frame",
    "cycles_many",
    "first_flaw",
    "is_rollercoaster",
    "length",
    "length_many",
    "longest",
    "longest_many",
    "next_element_graph",
    "profile",
    "sample",
    "supersequence",
    "supersequence_length",
    "tables",
]

# Pickles name a class or function by its module, and only this module's name is permanent.
for _name in __all__:
    globals()[_name].__module__ = __name__
