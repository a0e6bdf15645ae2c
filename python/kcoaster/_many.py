"""One search in each of many series, across threads."""

from typing import SupportsIndex

from . import _native, _options
from ._keys import keys_of
from ._read import each, read_many
from ._rollercoaster import Rollercoaster
from ._types import Data, Indices, K, NanPolicy
from ._word import Word


def _read(data: Data, axis: SupportsIndex | None, nan_policy: NanPolicy) -> list[Word]:
    axis = None if axis is None else _options.integer("axis", axis, -2, 1)
    return read_many(data, _options.omits(nan_policy), axis)


def longest_many(
    data: Data,
    /,
    *,
    axis: SupportsIndex | None = None,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> list[Rollercoaster]:
    """Find the longest rollercoaster of each of many series, across threads.

    Parameters
    ----------
    data : 2-D array, data frame, or iterable of series
        The series of an iterable may differ in length and type.
    axis : int, optional
        The axis along which a series runs: with 0 each column is one, and with 1 each row. The
        default is the rows of an array and the columns of a data frame.
    k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`. "auto" picks a k for each series. The searches that run at one time
        share `max_memory` equally.

    Returns
    -------
    list of Rollercoaster
        In the order of the series. An error names the series that caused it, counting from 0.

    Examples
    --------
    >>> [one.length for one in kcoaster.longest_many([[1, 2, 3, 2], "abcba", []])]
    [3, 5, 0]
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    words = [word.hold() for word in _read(data, axis, nan_policy)]
    found = _native.longest_many(each(keys_of, (word.values for word in words)), search)
    return [
        Rollercoaster(word, picked, search.strict, positions)
        for word, (picked, positions) in zip(words, found, strict=True)
    ]


def length_many(
    data: Data,
    /,
    *,
    axis: SupportsIndex | None = None,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Indices:
    """Find the length of a longest rollercoaster in each of many series, across threads.

    Parameters
    ----------
    data, axis, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest_many`.

    Returns
    -------
    numpy.ndarray
        An integer for each series.

    Examples
    --------
    >>> kcoaster.length_many(np.array([[1, 5], [2, 5], [3, 5]]), axis=0)
    array([3, 0])
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    words = _read(data, axis, nan_policy)
    return _native.length_many(each(keys_of, (word.values for word in words)), search)
