"""The shortest rollercoaster that holds several series."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native, _options, _scale
from ._batch import read_many
from ._keys import keys_of, narrowest
from ._optional import optional
from ._read import read
from ._result import Result, frozen, settings
from ._rollercoaster import Rollercoaster
from ._types import Array, Data, Indices, NanPolicy, State
from ._word import Word

if TYPE_CHECKING:
    import pandas as pd

_T = TypeVar("_T")

_INT64 = np.iinfo(np.int64)
# The longest range that is written out, where the library cannot take it by its ends.
_MOST_LISTED = 10**7


class Supersequence(Result):
    """A shortest rollercoaster that has every input as a subsequence. `supersequence` makes it."""

    def __init__(self, whole: Rollercoaster, indices: Sequence[Indices]) -> None:
        self._whole = whole
        self._indices = [frozen(one) for one in indices]

    @property
    def rollercoaster(self) -> Rollercoaster:
        """The answer as a series of its own, with its runs, its turns and its picture."""
        return self._whole

    @property
    def k(self) -> int:
        """The least number of levels in a run."""
        return self._whole.k

    @property
    def strict(self) -> bool:
        """Whether equal neighbours were forbidden."""
        return self._whole.strict

    @property
    def length(self) -> int:
        """The number of values, which ``len()`` gives too."""
        return self._whole.length

    @property
    def values(self) -> Array:
        """The values, as the alphabet has them if one was given."""
        return self._whole.values

    @property
    def indices(self) -> list[Indices]:
        """For each input, the leftmost places in `values` of its values that are not missing."""
        return list(self._indices)

    @property
    def inserted(self) -> NDArray[np.bool_]:
        """For each value, whether it stands for no value of any input."""
        inserted = np.ones(self.length, dtype=np.bool_)
        for one in self._indices:
            inserted[one] = False
        return frozen(inserted)

    def to_frame(self) -> pd.DataFrame:
        """Return a pandas table with a row for each value of the answer.

        Returns
        -------
        pandas.DataFrame
            The columns are ``value``, and ``in_1``, ``in_2`` and so on, which tell whether the
            value stands for one of that input.
        """
        columns: dict[str, Any] = {"value": self._whole._word.column()}
        for number, one in enumerate(self._indices, 1):
            columns[f"in_{number}"] = np.bincount(one, minlength=self.length) > 0
        frame: pd.DataFrame = optional("pandas").DataFrame(columns)
        return frame

    def __len__(self) -> int:
        return self.length

    def __repr__(self) -> str:
        holds = f"{self.length} values that hold {len(self._indices)} series"
        return f"<Supersequence: {holds}, {settings(self.k, self.strict)}>"

    def _identity(self) -> tuple[Any, ...]:
        return *self._whole._identity(), *self._indices

    def _state(self) -> State:
        return {"rollercoaster": self._whole._state(), "indices": self._indices}

    def _restore(self, state: State) -> None:
        self._whole = Rollercoaster.__new__(Rollercoaster)
        self._whole._restore(state["rollercoaster"])
        self._indices = [frozen(one) for one in state["indices"]]


class _Problem:
    """The checked arguments of a search."""

    def __init__(
        self,
        data: Data,
        alphabet: Any,
        search: _options.Search,
        round: Any,
        time_limit: Any,
        nan_policy: Any,
    ) -> None:
        if search.k == 0:
            raise ValueError('k="auto" does not apply to a supersequence; give a number')
        seconds = _options.seconds(time_limit)
        omit = _options.omits(nan_policy)
        words = read_many(data, omit=True)
        ends = _ends(alphabet, words)
        self.listed = alphabet is not None and ends is None
        self.over_range = ends is not None
        letters = _letters(alphabet) if self.listed else None
        self.words, self.keys = _scale.on_one_scale(words, omit, round, letters)
        if self.over_range:
            # The keys of rounded values are only their ranks.
            self.keys = [_numbers(word) for word in self.words]
        self.options = search, seconds, self.listed, ends

    def solve(self, native: Callable[[Any, Any], _T]) -> _T:
        try:
            return native(self.keys, self.options)
        except LookupError as lacking:
            number, position = lacking.args
        word, at = self.words[number], np.array([position])
        place = f"the value {word.take(at)[0]} at index {word.rows_of(at)[0]}"
        raise ValueError(f"series {number}: {place} is not in the alphabet")

    def spell(self, letters: Array) -> Word:
        """Return the word that the extension's letters stand for."""
        if self.over_range:
            return Word(letters, len(letters))
        words = (
            self.words[-1:] if self.listed else [word for word in self.words if len(word.values)]
        )
        arrays = [word.held() for word in words]
        if len({array.dtype for array in arrays}) == 1 or all(a.dtype.kind == "U" for a in arrays):
            values = np.concatenate(arrays)
        else:
            # NumPy would round large integers to join them with floats.
            items = [item for array in arrays for item in array]
            values = narrowest(items, set(map(type, items)))
        like = words[0]
        return Word(values[letters], len(letters), categories=like.categories, zone=like.zone)


def _ends(alphabet: Any, words: list[Word]) -> tuple[int, int] | None:
    """Return the first and last of a range of integers that the library can take unlisted."""
    if not isinstance(alphabet, range) or not alphabet or abs(alphabet.step) != 1:
        return None
    low, high = sorted((alphabet[0], alphabet[-1]))
    filled = [word for word in words if len(word.values)]
    if all(map(_is_primitive, filled)) and _INT64.min <= low <= high <= _INT64.max:
        return low, high
    return None


def _is_primitive(word: Word) -> bool:
    dtype = word.values.dtype
    return dtype.kind in "biuf" and dtype.itemsize <= 8 and word.categories is None


def _numbers(word: Word) -> Array:
    """Return values that were primitive numbers before any rounding as such again."""
    if _is_primitive(word):
        return keys_of(word.values)
    return np.array([float(value) for value in word.values], dtype=np.float64)


def _letters(alphabet: Any) -> Word:
    if isinstance(alphabet, range) and alphabet[_MOST_LISTED:]:
        raise ValueError(
            "so large an alphabet must be a range of 64-bit integers with a step of 1, "
            "for series of ordinary numbers"
        )
    if isinstance(alphabet, (range, set, frozenset)):
        alphabet = list(alphabet)
    letters = read(alphabet, omit=True)
    if len(letters.values) < letters.n:
        raise ValueError("the alphabet holds a missing value")
    return letters


def supersequence(
    words: Data,
    /,
    *,
    alphabet: Data | None = None,
    k: SupportsIndex = 3,
    strict: bool = False,
    round: float | Decimal | Fraction | None = None,
    time_limit: float | None = 60.0,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Supersequence:
    """Find the shortest rollercoaster that has every series as a subsequence.

    For one series that is its repair by the fewest insertions. Of equally short answers it is the
    lexicographically smallest. The time grows with the product of the lengths, and not with the
    alphabet.

    Parameters
    ----------
    words : iterable of series, 2-D array or data frame
        As for `common`. One series is enough, in a list of one.
    alphabet : series, set or range, optional
        The values that the answer may use, in any order. The default is those that occur. A range
        with a step of 1 costs nothing, however long it is.
    k, strict, round, time_limit, nan_policy, threads, max_memory, max_work
        As for `common`. A listed alphabet is rounded too.

    Returns
    -------
    Supersequence

    Raises
    ------
    ValueError
        If the alphabet has fewer than k values, or lacks a value of the series.
    TimeoutError, MemoryError
        At a limit: there is no partial answer.

    Examples
    --------
    >>> found = kcoaster.supersequence([[1, 2, 1, 2]], alphabet=range(1, 4))
    >>> found.values, found.indices
    (array([1, 2, 3, 2, 1, 2, 3]), [array([0, 1, 4, 5])])
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    problem = _Problem(words, alphabet, search, round, time_limit, nan_policy)
    letters, indices = problem.solve(_native.supersequence)
    positions = np.arange(len(letters), dtype=np.intp)
    whole = Rollercoaster(problem.spell(letters), search.k, search.strict, positions)
    return Supersequence(whole, indices)


def supersequence_length(
    words: Data,
    /,
    *,
    alphabet: Data | None = None,
    k: SupportsIndex = 3,
    strict: bool = False,
    round: float | Decimal | Fraction | None = None,
    time_limit: float | None = 60.0,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> int:
    """Find the length of `supersequence`, with less time and memory.

    Parameters
    ----------
    words, alphabet, k, strict, round, time_limit, nan_policy, threads, max_memory, max_work
        As for `supersequence`.

    Returns
    -------
    int

    Examples
    --------
    >>> kcoaster.supersequence_length(["1324", "4231", "2143"])
    9
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    problem = _Problem(words, alphabet, search, round, time_limit, nan_policy)
    return problem.solve(_native.supersequence_length)
