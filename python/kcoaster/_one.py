"""The searches in one series."""

import os
import sys
from collections.abc import Iterator
from typing import Literal, NamedTuple, SupportsIndex

import numpy as np

from . import _native, _options
from ._checks import reviewed
from ._keys import keys_of
from ._result import Results
from ._rollercoaster import Rollercoaster
from ._types import Array, Data, K, NanPolicy


def longest(
    data: Data,
    /,
    *,
    k: K = 3,
    strict: bool = False,
    certainty: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Rollercoaster:
    """Find the longest rollercoaster subsequence.

    Of equally long ones it is the canonical one: that with the earliest indices.

    Parameters
    ----------
    data : array_like, str, pandas.Series or polars.Series
        One dimension of values that can be ordered. Only their order matters, and no value is
        rounded. A string is its characters, in code point order. A data frame must have one
        column.
    k : int or "auto", default 3
        The least number of distinct values in each rise and each fall, at least 3. "auto" picks
        it as `Profile.auto` does.
    strict : bool, default False
        Forbid equal neighbours, as the classical definition does.
    certainty : bool, default False
        Also find which rows the longest rollercoasters keep always, sometimes or never, for
        `Rollercoaster.certainty`. With `strict`, of equal values that could stand in for one
        another only the first counts as kept.
    nan_policy : {"raise", "omit"}, default "raise"
        What to do with NaN, NaT, None, pandas.NA, nulls and masked values. Indices count the
        omitted ones too, so that they point into `data`.
    threads : int, optional
        The most threads to use. The default is one for each core. The answer is the same.
    max_memory : int, optional
        The most bytes that the search may allocate. The default is half of what the process may
        use.
    max_work : int, optional
        The greatest product of `k` and the length that a search may take on; its time grows with
        that product. The default is no limit. An answer that needs no search is always given.

    Returns
    -------
    Rollercoaster
        It has length 0 if `data` holds no rollercoaster.

    Raises
    ------
    ValueError
        If a value is missing, `data` is not one-dimensional, an option is out of range,
        "auto" finds no clear scale, or the search would pass `max_work`.
    TypeError
        If the values have no order, or an option has the wrong type.
    MemoryError
        If the search does not fit `max_memory`.

    Warns
    -----
    DataWarning
        If `data` looks like a path or like numbers held as text, has a value such as -9999 that
        stands far from the others, or has a time index that is out of order.

    Examples
    --------
    >>> found = kcoaster.longest([1, 2, 9, 9, 3, 0, 4])
    >>> found.indices
    array([0, 1, 2, 3, 4, 5])
    >>> found.turns.tolist()
    [('peak', 2, 3, 9)]
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    word = reviewed(data, nan_policy)
    if _options.flag("certainty", certainty):
        k, positions, codes = _native.certainty(keys_of(word.hold().values), search)
        return Rollercoaster(word, k, search.strict, positions, codes)
    borrowed = word.borrow()
    k, positions, word.checksum = _native.longest(keys_of(word.values), search, borrowed)
    return Rollercoaster(word, k, search.strict, positions)


def _keys(data: Data, nan_policy: NanPolicy) -> Array:
    return keys_of(reviewed(data, nan_policy).values)


def length(
    data: Data,
    /,
    *,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> int:
    """Find the length of a longest rollercoaster subsequence.

    Parameters
    ----------
    data, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`.

    Returns
    -------
    int
        It is 0 if `data` holds no rollercoaster.

    Examples
    --------
    >>> kcoaster.length("871264435161")
    10
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    return _native.length(_keys(data, nan_policy), search)


def is_rollercoaster(
    data: Data,
    /,
    *,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> bool:
    """Tell whether the whole series is a rollercoaster. An empty or constant one is not.

    Parameters
    ----------
    data, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`.

    Returns
    -------
    bool

    Examples
    --------
    >>> kcoaster.is_rollercoaster([1, 2, 3, 3, 2, 1])
    True
    >>> kcoaster.is_rollercoaster([1, 2, 3, 3, 2, 1], strict=True)
    False
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    return _native.is_rollercoaster(_keys(data, nan_policy), search)


class Flaw(NamedTuple):
    """Why a series is not a rollercoaster, from `first_flaw`.

    Attributes
    ----------
    kind : {"short_run", "plateau", "no_run"}
        A run has fewer than k levels, two neighbours are equal although `strict` is set, or the
        series is empty or constant.
    start, end : int or None
        The first and last row of the run, or the rows of the two neighbours.
    direction : {"up", "down"} or None
        Whether a short run rises or falls.
    levels : int or None
        How many distinct values a short run has.
    """

    kind: Literal["short_run", "plateau", "no_run"]
    start: int | None
    end: int | None
    direction: Literal["up", "down"] | None
    levels: int | None


def first_flaw(
    data: Data,
    /,
    *,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Flaw | None:
    """Find the first reason why the whole series is not a rollercoaster.

    Parameters
    ----------
    data, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`.

    Returns
    -------
    Flaw or None
        None if the series is a rollercoaster.

    Examples
    --------
    >>> kcoaster.first_flaw("1234554567")
    Flaw(kind='short_run', start=4, end=6, direction='down', levels=2)
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    word = reviewed(data, nan_policy)
    flaw = _native.first_flaw(keys_of(word.values), search)
    if flaw is None:
        return None
    kind, span, run = flaw
    start, end = (None, None) if span is None else word.rows_of(np.array(span)).tolist()
    direction, levels = run or (None, None)
    return Flaw(kind, start, end, direction, levels)


def count(
    data: Data,
    /,
    *,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> int:
    """Count the distinct longest rollercoasters, exactly.

    Parameters
    ----------
    data, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`.

    Returns
    -------
    int
        On random data it has about one bit for every ten values. Python prints at most 4300
        digits unless ``sys.set_int_max_str_digits`` says otherwise; ``math.log10`` takes any size.

    Examples
    --------
    >>> kcoaster.count("871264435161")
    2
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    return int.from_bytes(_native.count(_keys(data, nan_policy), search), "little")


def all_longest(
    data: Data,
    /,
    *,
    k: K = 3,
    strict: bool = False,
    skip: SupportsIndex = 0,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Iterator[Rollercoaster]:
    """List the distinct longest rollercoasters lazily, in the order of their indices.

    The search runs in this call. Each result then takes linear time, when it is asked for.

    Parameters
    ----------
    data, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`.
    skip : int, default 0
        Jump over this many, an integer of any size, without stepping through them.

    Returns
    -------
    iterator of Rollercoaster
        There may be far too many to finish: see `count`, and ``itertools.islice``.

    Examples
    --------
    >>> ["".join(one.values) for one in kcoaster.all_longest("871264435161")]
    ['8712644356', '8712644311']
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    rank = _options.integer("skip", skip, 0)
    word = reviewed(data, nan_policy).hold()
    digits = rank.to_bytes(rank.bit_length() // 8 + 1, "little")
    picked, answers = _native.all_longest(keys_of(word.values), search, digits)
    return Results(lambda one: Rollercoaster(word, picked, search.strict, one[0]), answers)


def sample(
    data: Data,
    /,
    *,
    n: SupportsIndex = 1,
    seed: SupportsIndex | None = None,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> list[Rollercoaster]:
    """Draw longest rollercoasters uniformly at random, with replacement.

    Parameters
    ----------
    data, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`.
    n : int, default 1
        How many to draw.
    seed : int, optional
        From 0 to 2**64 - 1. A seed gives the same draws on every machine, and the same as
        ``kcoaster sample --seed``. The default is a fresh one.

    Returns
    -------
    list of Rollercoaster
        It is empty if `data` holds no rollercoaster.

    Examples
    --------
    >>> draws = kcoaster.sample("871264435161", n=100, seed=1)
    >>> sorted({"".join(one.values) for one in draws})
    ['8712644311', '8712644356']
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    n = _options.integer("n", n, 0, sys.maxsize)
    seed = int.from_bytes(os.urandom(8), "little") if seed is None else seed
    seed = _options.integer("seed", seed, 0, 2**64 - 1)
    word = reviewed(data, nan_policy).hold()
    k, draws = _native.sample(keys_of(word.values), search, n, seed)
    return [Rollercoaster(word, k, search.strict, positions) for positions in draws]
