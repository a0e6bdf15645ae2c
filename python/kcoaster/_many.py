"""One search in each of many series, across threads."""

from typing import Any, SupportsIndex, overload

from . import _native, _options
from ._batch import Batch, each
from ._keys import keys_of
from ._rollercoaster import Rollercoaster
from ._types import Data, Indices, K, Keyed, NanPolicy


@overload
def longest_many(  # type: ignore[overload-overlap]
    data: Keyed,
    /,
    *,
    axis: SupportsIndex | None = ...,
    k: K = ...,
    strict: bool = ...,
    nan_policy: NanPolicy = ...,
    threads: SupportsIndex | None = ...,
    max_memory: SupportsIndex | None = ...,
    max_work: SupportsIndex | None = ...,
) -> dict[Any, Rollercoaster]: ...
@overload
def longest_many(
    data: Data,
    /,
    *,
    axis: SupportsIndex | None = ...,
    k: K = ...,
    strict: bool = ...,
    nan_policy: NanPolicy = ...,
    threads: SupportsIndex | None = ...,
    max_memory: SupportsIndex | None = ...,
    max_work: SupportsIndex | None = ...,
) -> list[Rollercoaster]: ...
def longest_many(
    data: Data | Keyed,
    /,
    *,
    axis: SupportsIndex | None = None,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> list[Rollercoaster] | dict[Any, Rollercoaster]:
    """Find the longest rollercoaster of each of many series, across threads.

    Parameters
    ----------
    data : 2-D array, data frame, iterable of series, mapping, or groupby
        The series may differ in length and type. Each group of a pandas or Polars groupby must
        have one column beside its key. Indices then count the rows of the group.
    axis : int, optional
        The axis along which a series runs: with 0 each column is one, and with 1 each row. The
        default is the rows of an array and the columns of a data frame.
    k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`. "auto" picks a k for each series. The searches that run at one time
        share `max_memory` equally.

    Returns
    -------
    list or dict of Rollercoaster
        In the order of the series, and by key for a mapping or a groupby. An error names the
        series that caused it, by its key or counting from 0.

    Examples
    --------
    >>> [one.length for one in kcoaster.longest_many([[1, 2, 3, 2], "abcba", []])]
    [3, 5, 0]
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    batch = Batch(data, axis, nan_policy)
    words = [word.hold() for word in batch.words]
    with batch.naming():
        found = _native.longest_many(each(keys_of, (word.values for word in words)), search)
    return batch.results(
        [
            Rollercoaster(word, picked, search.strict, positions)
            for word, (picked, positions) in zip(words, found, strict=True)
        ]
    )


@overload
def length_many(  # type: ignore[overload-overlap]
    data: Keyed,
    /,
    *,
    axis: SupportsIndex | None = ...,
    k: K = ...,
    strict: bool = ...,
    nan_policy: NanPolicy = ...,
    threads: SupportsIndex | None = ...,
    max_memory: SupportsIndex | None = ...,
    max_work: SupportsIndex | None = ...,
) -> dict[Any, int]: ...
@overload
def length_many(
    data: Data,
    /,
    *,
    axis: SupportsIndex | None = ...,
    k: K = ...,
    strict: bool = ...,
    nan_policy: NanPolicy = ...,
    threads: SupportsIndex | None = ...,
    max_memory: SupportsIndex | None = ...,
    max_work: SupportsIndex | None = ...,
) -> Indices: ...
def length_many(
    data: Data | Keyed,
    /,
    *,
    axis: SupportsIndex | None = None,
    k: K = 3,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Indices | dict[Any, int]:
    """Find the length of a longest rollercoaster in each of many series, across threads.

    Parameters
    ----------
    data, axis, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest_many`.

    Returns
    -------
    numpy.ndarray or dict
        An integer for each series, by key for a mapping or a groupby.

    Examples
    --------
    >>> kcoaster.length_many(np.array([[1, 5], [2, 5], [3, 5]]), axis=0)
    array([3, 0])
    >>> kcoaster.length_many({"rise": [1, 2, 3], "flat": [5, 5]})
    {'rise': 3, 'flat': 0}
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    batch = Batch(data, axis, nan_policy)
    with batch.naming():
        lengths = _native.length_many(each(keys_of, (word.values for word in batch.words)), search)
    return lengths if batch.keys is None else dict(zip(batch.keys, lengths.tolist(), strict=True))
