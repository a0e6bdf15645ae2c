"""Checks of the keyword options."""

import math
import numbers
import operator
import sys
from typing import Any, NamedTuple

import numpy as np

# No word is this long, so no greater k or thread count can change anything.
_HUGE = 2**31 - 1


class Search(NamedTuple):
    """What the extension needs to know. A 0 stands for "auto", or for the default."""

    k: int
    strict: bool
    threads: int
    max_memory: int
    max_work: int


def search(k: Any, strict: Any, threads: Any, max_memory: Any, max_work: Any = None) -> Search:
    """Check the options that every search takes."""
    if not isinstance(k, str):
        k = levels("k", k)
    elif k == "auto":
        k = 0
    else:
        raise ValueError(f'k must be an integer or "auto", not {k!r}')
    return Search(
        k,
        flag("strict", strict),
        0 if threads is None else min(integer("threads", threads, 1), _HUGE),
        0 if max_memory is None else min(integer("max_memory", max_memory, 1), sys.maxsize),
        0 if max_work is None else min(integer("max_work", max_work, 1), 2**64 - 1),
    )


def levels(name: str, value: Any) -> int:
    """Check a number of levels."""
    return integer(name, value, 3, _HUGE)


def integer(name: str, value: Any, least: int, most: float = math.inf) -> int:
    """Check an integer option."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if isinstance(value, bool):
        raise TypeError(f"{name} must be an integer, not bool")
    if not least <= number <= most:
        bound = f"at least {least}" if number < least else f"at most {most}"
        given = f", not {number}" if number.bit_length() <= 128 else ""
        raise ValueError(f"{name} must be {bound}{given}")
    return number


def flag(name: str, value: Any) -> bool:
    """Check a Boolean option."""
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {type(value).__name__}")
    return bool(value)


def omits(nan_policy: Any) -> bool:
    """Check `nan_policy`, and tell whether it leaves missing values out."""
    if not isinstance(nan_policy, str) or nan_policy not in ("raise", "omit"):
        raise ValueError(f'nan_policy must be "raise" or "omit", not {nan_policy!r}')
    return nan_policy == "omit"


def seconds(time_limit: Any) -> float:
    """Check `time_limit`, where None is infinite."""
    if time_limit is None:
        return math.inf
    if not isinstance(time_limit, numbers.Real) or isinstance(time_limit, (bool, np.timedelta64)):
        raise TypeError(f"time_limit must be seconds or None, not {type(time_limit).__name__}")
    limit: Any = float(time_limit) if isinstance(time_limit, np.floating) else time_limit
    if not limit >= 0:
        raise ValueError(f"time_limit must be at least 0 seconds, not {time_limit}")
    return math.inf if limit > sys.float_info.max else float(limit)
