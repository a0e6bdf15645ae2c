"""Values of any ordered type as primitive keys in the same order. Nothing is ever rounded."""

import inspect
import itertools
import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ._types import Array, Indices

# Every integer up to this size is a float.
EXACT_FLOATS = 2.0**53

_PLAIN_NUMBERS = {bool, int, float}


def keys_of(values: Array) -> Array:
    """Return keys for a contiguous array without missing values, the array itself if possible."""
    kind, size = values.dtype.kind, values.dtype.itemsize
    if kind in "iu" or (kind == "f" and size in (4, 8)):
        return values
    if kind == "f" and size == 2:
        return values.astype(np.float32)
    if kind == "b":
        return values.astype(np.uint8)
    if kind in "mM":
        return values.view(np.int64)
    if kind == "U" and size == 4:
        return values.view(np.uint32)
    if kind == "O":
        return _ranks(values)
    return np.unique(values, return_inverse=True)[1]


def floats_of(values: Array) -> Array | None:
    """Return the nearest floats, to draw or to measure by, or None unless all are numbers."""
    kind = values.dtype.kind
    if kind in "biuf" or (kind == "O" and all(hasattr(one, "__float__") for one in values)):
        try:
            with np.errstate(over="ignore"):
                return np.asarray(values, dtype=np.float64)
        except (OverflowError, TypeError, ValueError):
            pass
    return None


def joint_keys(words: Sequence[Array]) -> list[Array]:
    """Return keys that also compare from one word to another."""
    dtypes = {word.dtype for word in words if len(word)}
    kinds = {dtype.kind for dtype in dtypes}
    # The engines compare primitive numbers of different types exactly.
    if all(dtype.kind in "biuf" and dtype.itemsize <= 8 for dtype in dtypes):
        return [keys_of(word) if len(word) else np.empty(0) for word in words]
    filled = [word for word in words if len(word)]
    if kinds in ({"m"}, {"M"}):
        filled = _in_one_unit(filled)
    elif len(kinds) > 1:
        if kinds & {"m", "M"}:
            names = " and ".join(sorted(map(str, dtypes)))
            raise TypeError(f"values of {names} cannot be compared with each other")
        filled = [word.astype(object) for word in filled]
    ends = np.cumsum([len(word) for word in words])
    return np.split(keys_of(np.concatenate(filled)), ends[:-1])


def objects(items: Sequence[Any]) -> Array:
    """Return an array with exactly these elements, even if they are sequences."""
    return np.fromiter(items, dtype=object, count=len(items))


def narrowest(items: Sequence[Any], types: set[type]) -> Array:
    """Return an array of primitives if one holds every item exactly, and else one of objects."""
    if types <= {float}:
        return np.array(items, dtype=np.float64)
    if types == {bool}:
        return np.array(items, dtype=np.bool_)
    if types <= _PLAIN_NUMBERS:
        try:
            if float not in types:
                return np.array(items, dtype=np.int64)
            floats = np.array(items, dtype=np.float64)
            doubtful = np.flatnonzero(np.abs(floats) >= EXACT_FLOATS).tolist()
            if all(float(items[at]) == items[at] for at in doubtful):
                return floats
        except OverflowError:
            pass
    elif types in ({np.datetime64}, {np.timedelta64}):
        return np.array(_in_one_unit(items))
    elif len(types) == 1 and isinstance(items[0], (np.integer, np.floating, np.bool_)):
        return np.array(items)
    elif any(issubclass(kind, np.generic) for kind in types):
        plain = [exact(item) for item in items]
        if (plain_types := set(map(type, plain))) <= _PLAIN_NUMBERS:
            return narrowest(plain, plain_types)
    return objects(items)


def _in_one_unit(times: Sequence[Any]) -> list[Any]:
    """Bring NumPy times, scalars or arrays, to the finest of their units."""
    units = {time.dtype for time in times}
    if len(units) == 1:
        return list(times)
    try:
        finest = np.result_type(*units)
        converted = [time.astype(finest) for time in times]
        pairs = zip(times, converted, strict=True)
        if all(np.array_equal(old, new.astype(old.dtype)) for old, new in pairs):
            return converted
    except OverflowError:
        pass
    names = " and ".join(sorted(map(str, units)))
    raise ValueError(f"the times in {names} do not fit one unit; convert them to a coarser one")


def exact(item: Any) -> Any:
    """Turn a NumPy number into a Python one, which compares with others without rounding."""
    if isinstance(item, np.longdouble):
        return Fraction(*item.as_integer_ratio()) if np.isfinite(item) else float(item)
    if isinstance(item, (np.number, np.bool_)) and not isinstance(item, np.timedelta64):
        return item.item()
    return item


def _ranks(values: Array) -> Indices:
    items = [exact(item) for item in values.tolist()]
    try:
        order = sorted(range(len(items)), key=items.__getitem__)
        ordered = [items[at] for at in order]
        rises = [False, *map(operator.lt, ordered, ordered[1:])][: len(items)]
        # A sort cannot notice a partial order, such as that of sets, but its result shows it.
        for tie in np.flatnonzero(np.logical_not(rises))[1:].tolist():
            if ordered[tie - 1] != ordered[tie] and not _is_level(ordered[tie - 1], ordered[tie]):
                first, second = sorted(order[tie - 1 : tie + 1])
                raise TypeError(f"{items[first]!r:.40} and {items[second]!r:.40} have no order")
    except TypeError as error:
        raise TypeError(f"the values cannot be ordered: {error}") from error
    ranks = np.empty(len(items), dtype=np.intp)
    ranks[order] = list(itertools.accumulate(map(int, rises)))
    return ranks


def _is_level(low: Any, high: Any) -> bool:
    """Tell whether two unequal neighbours tie, as in a class that defines nothing but ``<``."""
    return inspect.getattr_static(low, "__eq__") is object.__eq__ and not high < low
