"""The length of the longest rollercoaster in a series that arrives in chunks."""

import contextlib
import threading
from typing import Any, NamedTuple, NoReturn, SupportsIndex

import numpy as np

from . import _native, _options
from ._keys import keys_of
from ._read import read
from ._result import settings
from ._types import Array, Data, NanPolicy
from ._word import Word

# What the extension takes, by the kind of the keys.
_WIDE = {"f": np.float64, "i": np.int64, "u": np.uint64}


class _Scale(NamedTuple):
    """What the values of a chunk are. Those of two chunks compare if this is the same."""

    name: str
    categories: list[Any] | None = None


class Stream:
    """The length of the longest rollercoaster in a series that arrives in chunks.

    A stream keeps only the values that can still matter, so on ordinary data its memory does not
    grow. For the same reason it gives no subsequence, and cannot be pickled.

    Parameters
    ----------
    k, strict, nan_policy, max_memory
        As for `longest`, without "auto".

    Examples
    --------
    >>> stream = kcoaster.Stream(k=3)
    >>> stream.extend([8, 7, 1, 2, 6])
    >>> stream.extend([4.5, 4.5, 3.0])
    >>> stream.length, stream.n
    (8, 8)
    """

    def __init__(
        self,
        *,
        k: SupportsIndex = 3,
        strict: bool = False,
        nan_policy: NanPolicy = "raise",
        max_memory: SupportsIndex | None = None,
    ) -> None:
        self._search = _options.search(k, strict, None, max_memory)
        if self._search.k == 0:
            raise ValueError('k="auto" needs the whole series; give a stream a number')
        self._omit = _options.omits(nan_policy)
        self._native = _native.Stream(self._search)
        self._lock = threading.Lock()
        # The first chunk with values sets these two. The dtype gives times their unit.
        self._scale = _Scale("nothing")
        self._dtype: np.dtype[Any] = np.dtype(np.int64)

    @property
    def k(self) -> int:
        """The least number of levels in a run."""
        return self._search.k

    @property
    def strict(self) -> bool:
        """Whether equal neighbours are forbidden."""
        return self._search.strict

    @property
    def n(self) -> int:
        """The number of rows taken so far, missing values included."""
        return self._native.totals()[0]

    @property
    def missing(self) -> int:
        """The number of missing values among them."""
        rows, values, _ = self._native.totals()
        return rows - values

    @property
    def length(self) -> int:
        """What `kcoaster.length` gives for all the chunks so far, joined."""
        return self._native.totals()[2]

    def extend(self, chunk: Data, /) -> None:
        """Take the next rows of the series. After an error the stream is as it was before.

        Parameters
        ----------
        chunk : array_like, str, pandas.Series or polars.Series
            Integers or floats of up to 64 bits, times, characters or ordered categories. Numbers
            of different types compare exactly. Times take the unit of the first chunk.

        Raises
        ------
        ValueError
            If a value is missing, or the chunk cannot be compared with the earlier ones without
            rounding: no type holds both 2**53 + 1 and 0.5.
        TypeError
            If the values are of another kind than the earlier ones, or are objects or words.
        MemoryError
            If the stream would pass `max_memory`.
        """
        word = read(chunk, self._omit)
        with self._lock:
            self._native.extend(self._keys(word), word.n)

    def _keys(self, word: Word) -> Array:
        """Return keys that compare with those of the earlier chunks."""
        values = word.values
        if not len(values):
            return np.empty(0)
        scale = _scale_of(word)
        _, taken, _ = self._native.totals()
        if not taken:
            self._scale, self._dtype = scale, values.dtype
        elif scale.name != self._scale.name:
            raise TypeError(f"the stream holds {self._scale.name}, and this chunk {scale.name}")
        elif scale.categories != self._scale.categories:
            raise TypeError("every chunk must have the same categories in the same order")
        if values.dtype.kind in "mM":
            values = _exactly_as(values, self._dtype)
        elif values.dtype == np.longdouble:
            values = _exactly_as(values, np.dtype(np.float64))
        keys = keys_of(values)
        return keys.astype(_WIDE[keys.dtype.kind], copy=False)

    def __repr__(self) -> str:
        rows, values, length = self._native.totals()
        missing = f", {rows - values} missing" if rows > values else ""
        return (
            f"<Stream: {length} of {values} values kept{missing}, {settings(self.k, self.strict)}>"
        )

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Stream cannot be pickled or copied")


def _scale_of(word: Word) -> _Scale:
    dtype = word.values.dtype
    if word.categories is not None:
        return _Scale("categories", word.categories.tolist())
    if dtype.kind in "biuf":
        return _Scale("numbers")
    if dtype.kind == "m":
        return _Scale("durations")
    if dtype.kind == "M":
        return _Scale("datetimes" if word.zone is None else "datetimes with a time zone")
    if dtype == np.dtype("U1"):
        return _Scale("characters")
    raise TypeError(
        "a stream takes numbers that fit one 64-bit type, times, a string of characters or "
        f"ordered categories, not values of dtype {dtype}"
    )


def _exactly_as(values: Array, dtype: np.dtype[Any]) -> Array:
    if values.dtype == dtype:
        return values
    with contextlib.suppress(OverflowError, TypeError), np.errstate(over="ignore"):
        converted = values.astype(dtype, casting="same_kind")
        if np.array_equal(converted.astype(values.dtype), values):
            return converted
    raise ValueError(f"this chunk of {values.dtype} does not fit the stream's {dtype} exactly")
