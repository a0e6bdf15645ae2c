"""One series, read into a `Word`: its missing values left out, and the rest made contiguous."""

import sys
from decimal import Decimal
from typing import Any

import numpy as np

from ._containers import NESTED, unwrap
from ._keys import narrowest
from ._word import Word

_NEVER_MISSING = {bool, int, str, bytes}


def read(data: Any, omit: bool) -> Word:
    """Read one series. Unless `omit` is set, a NaN among floats is left for the search to find."""
    word = unwrap(data)
    values = word.values
    kind = values.dtype.kind
    if kind == "O":
        _settle_objects(word)
    elif kind in "mM":
        word.drop(np.isnat(values))
    elif kind == "f" and (omit or word.rows is not None or values.itemsize > 8):
        word.drop(np.isnan(values))
    elif kind not in "biufSU":
        raise TypeError(f"values of dtype {values.dtype} have no order")
    if not omit:
        refuse_missing(word)
    flags, dtype = word.values.flags, word.values.dtype
    if not (flags.c_contiguous and flags.aligned and dtype.isnative):
        word.values = word.values.astype(dtype.newbyteorder("="), order="C")
    return word


def refuse_missing(word: Word) -> None:
    """Raise if any value was left out."""
    if word.rows is not None:
        first = np.count_nonzero(word.rows == np.arange(len(word.rows)))
        raise ValueError(
            f"the value at index {first} is missing; "
            'pass nan_policy="omit" to leave missing values out'
        )


def _settle_objects(word: Word) -> None:
    """Drop the missing objects, and move the others to a primitive array if they fit one."""
    items = word.values.tolist()
    types = set(map(type, items))
    if not types <= _NEVER_MISSING:
        markers = {id(None), id(np.ma.masked), id(getattr(sys.modules.get("pandas"), "NA", None))}
        word.drop(np.array([id(item) in markers or _is_nan(item) for item in items], dtype=bool))
        items = word.values.tolist()
        types = set(map(type, items))
    word.values = narrowest(items, types)


def _is_nan(item: Any) -> bool:
    if isinstance(item, Decimal):
        return item.is_nan()
    if isinstance(item, (complex, np.complexfloating)):
        raise TypeError("complex values have no order")
    unequal = item != item
    if not isinstance(unequal, (bool, np.bool_)):
        raise ValueError(NESTED)
    return bool(unequal)
