"""Rollercoasters that several series share."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _draw, _native, _options, _scale
from ._optional import optional
from ._result import Result, Results, settings
from ._rollercoaster import Rollercoaster
from ._types import Array, Data, Indices, NanPolicy, Records, State

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_MOST_CHARTS = 12
# Below this share of matching values, measurements are probably not on common levels.
_FEW = 0.1


class Common(Result):
    """A rollercoaster that is a subsequence of every input, at its leftmost rows in each.

    `common` and `all_common` make these. `indices`, `mask`, `runs` and `turns` are lists with an
    entry for each input.
    """

    def __init__(self, parts: Sequence[Rollercoaster], optimal: bool, upper_bound: int) -> None:
        self._parts, self._optimal, self._upper_bound = tuple(parts), optimal, upper_bound

    @property
    def rollercoasters(self) -> tuple[Rollercoaster, ...]:
        """The answer in each input."""
        return self._parts

    @property
    def optimal(self) -> bool:
        """Whether the search finished, so that this is proved to be a longest."""
        return self._optimal

    @property
    def upper_bound(self) -> int:
        """A length that no common rollercoaster exceeds."""
        return self._upper_bound

    @property
    def k(self) -> int:
        """The least number of levels in a run."""
        return self._parts[0].k

    @property
    def strict(self) -> bool:
        """Whether equal neighbours were forbidden."""
        return self._parts[0].strict

    @property
    def length(self) -> int:
        """The number of values, which ``len()`` gives too."""
        return self._parts[0].length

    @property
    def values(self) -> Array:
        """The values as the first input has them, after any rounding."""
        return self._parts[0].values

    @property
    def indices(self) -> list[Indices]:
        """`Rollercoaster.indices` for each input."""
        return [part.indices for part in self._parts]

    @property
    def mask(self) -> list[NDArray[np.bool_]]:
        """`Rollercoaster.mask` for each input."""
        return [part.mask for part in self._parts]

    @property
    def runs(self) -> list[Records]:
        """`Rollercoaster.runs` for each input."""
        return [part.runs for part in self._parts]

    @property
    def turns(self) -> list[Records]:
        """`Rollercoaster.turns` for each input."""
        return [part.turns for part in self._parts]

    def to_frame(self) -> pd.DataFrame:
        """Return a pandas table with a row for each value of the answer.

        Returns
        -------
        pandas.DataFrame
            The columns are ``index_1``, ``label_1``, ``index_2`` and so on, and ``value``. Only a
            pandas input has labels.
        """
        pandas = optional("pandas")
        columns: dict[str, Any] = {}
        for number, part in enumerate(self._parts, 1):
            columns[f"index_{number}"] = part.indices
            if (labels := part.labels) is not None:
                columns[f"label_{number}"] = labels.to_flat_index()
        first = self._parts[0]
        columns["value"] = first._word.column(first._positions)
        frame: pd.DataFrame = pandas.DataFrame(columns)
        return frame

    def plot(self, ax: Axes | Sequence[Axes] | Array | None = None) -> list[Axes]:
        """Draw the answer over each input.

        Parameters
        ----------
        ax : matplotlib.axes.Axes or a sequence of them, optional
            One for each input, or one for them all. The default is a new figure with a chart for
            each of the first 12 inputs.

        Returns
        -------
        list of matplotlib.axes.Axes
            The axes of each input that was drawn.
        """
        inputs = len(self._parts)
        if ax is None:
            axes = _draw.new_axes(min(inputs, _MOST_CHARTS))
        elif isinstance(ax, (Sequence, np.ndarray)):
            axes = list(np.asarray(ax, dtype=object).flat)
            if len(axes) != inputs:
                raise ValueError(f"ax holds {len(axes)} axes for {inputs} inputs")
        else:
            axes = [ax] * inputs
        for part, one in zip(self._parts, axes, strict=False):
            _draw.on_axes(part._trace(), self._title() if one is axes[0] else "", one)
        return axes

    def _title(self) -> str:
        bound = "" if self.optimal else f", stopped early (at most {self.upper_bound})"
        shared = f"{self.length} values in {len(self._parts)} series"
        return f"{shared}, {settings(self.k, self.strict)}{bound}"

    def __len__(self) -> int:
        return self.length

    def __repr__(self) -> str:
        return f"<Common: {self._title()}>"

    def _repr_svg_(self) -> str:
        first, *others = (part._trace() for part in self._parts[:_MOST_CHARTS])
        charts = [_draw.Chart(first, self._title()), *(_draw.Chart(one, "") for one in others)]
        return _native.svg(charts)

    def _identity(self) -> tuple[Any, ...]:
        parts = (field for part in self._parts for field in part._identity())
        return self.optimal, self.upper_bound, *parts

    def _state(self) -> State:
        parts = [part._state() for part in self._parts]
        return {"rollercoasters": parts, "optimal": self.optimal, "upper_bound": self.upper_bound}

    def _restore(self, state: State) -> None:
        self._parts = tuple(object.__new__(Rollercoaster) for _ in state["rollercoasters"])
        for part, its_state in zip(self._parts, state["rollercoasters"], strict=True):
            part._restore(its_state)
        self._optimal, self._upper_bound = state["optimal"], state["upper_bound"]


class _Problem:
    """The checked arguments of a search in several series."""

    def __init__(
        self, data: Data, search: _options.Search, round: Any, time_limit: Any, nan_policy: Any
    ) -> None:
        if search.k == 0:
            raise ValueError('k="auto" needs one series; see profile() of each, and give a number')
        seconds = _options.seconds(time_limit)
        words, keys = _scale.read_together(data, _options.omits(nan_policy), round)
        self.words, self.search = words, search
        measured = any(word.values.dtype.kind == "f" for word in words)
        if measured and all(map(len, keys)) and _native.overlap(keys, search) < _FEW:
            advice = "round=STEP puts them on common levels" if round is None else "raise round"
            warnings.warn(f"the series share almost no values; {advice}", stacklevel=3)
        self.arguments = keys, search, seconds

    def answer(self, positions: list[Indices], optimal: bool = True, upper: int = 0) -> Common:
        k, strict = self.search.k, self.search.strict
        pairs = zip(self.words, positions, strict=True)
        parts = [Rollercoaster(word, k, strict, kept) for word, kept in pairs]
        return Common(parts, optimal, len(positions[0]) if optimal else upper)


def _stopped(limit: str, lower: int, upper: int) -> str:
    bounds = f"the greatest length is at least {lower} and at most {upper}"
    return f"the search stopped at {limit}; {bounds}"


def common(
    words: Data,
    /,
    *,
    k: SupportsIndex = 3,
    strict: bool = False,
    round: float | Decimal | Fraction | None = None,
    time_limit: float | None = 60.0,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Common:
    """Find a longest rollercoaster that is a subsequence of every series.

    Of equally long ones it is that with the earliest indices in the first series. Three or more
    series can take exponential time.

    Parameters
    ----------
    words : iterable of series, 2-D array or data frame
        The series: the rows of an array, or the columns of a data frame. Values match only when
        they are exactly equal, whatever their types.
    k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`, without "auto". `max_work` holds only for a single series; two or more
        are bounded by `time_limit`.
    round : number, optional
        First move each value to the nearest multiple of this step. The arithmetic is decimal and
        halves go away from zero, so a step of 0.1 takes 0.15 to 0.2.
    time_limit : float or None, default 60
        How many seconds the search may run. None lifts the limit.

    Returns
    -------
    Common
        At the time limit or the memory limit it is the best so far, with ``optimal`` false and a
        proved ``upper_bound``.

    Warns
    -----
    RuntimeWarning
        If a limit stopped the search.
    UserWarning
        If series of floats share almost no values.

    Examples
    --------
    >>> shared = kcoaster.common([[1, 5, 2, 3, 3, 2, 1], [1, 2, 3, 2.5, 2, 1]])
    >>> shared.values, shared.indices[1]
    (array([1, 2, 3, 2, 1]), array([0, 1, 2, 4, 5]))
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    problem = _Problem(words, search, round, time_limit, nan_policy)
    positions, upper, limit = _native.common(*problem.arguments)
    if limit is not None:
        warnings.warn(_stopped(limit, len(positions[0]), upper), RuntimeWarning, stacklevel=2)
    return problem.answer(positions, limit is None, upper)


def common_length(
    words: Data,
    /,
    *,
    k: SupportsIndex = 3,
    strict: bool = False,
    round: float | Decimal | Fraction | None = None,
    time_limit: float | None = 60.0,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> int:
    """Find the length of a longest common rollercoaster, which is less work than `common`.

    Parameters
    ----------
    words, k, strict, round, time_limit, nan_policy, threads, max_memory, max_work
        As for `common`.

    Returns
    -------
    int

    Raises
    ------
    TimeoutError, MemoryError
        At a limit, with the proved bounds in the message. `common` returns its best so far.

    Examples
    --------
    >>> kcoaster.common_length(["1536742", "1356742"])
    6
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    problem = _Problem(words, search, round, time_limit, nan_policy)
    lower, upper, limit = _native.common_length(*problem.arguments)
    if limit is not None:
        error = MemoryError if limit == "max_memory" else TimeoutError
        raise error(_stopped(limit, lower, upper))
    return lower


def common_count(
    words: Data,
    /,
    *,
    k: SupportsIndex = 3,
    strict: bool = False,
    round: float | Decimal | Fraction | None = None,
    time_limit: float | None = 60.0,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> int:
    """Count the distinct longest common rollercoasters, exactly.

    Parameters
    ----------
    words, k, strict, round, time_limit, nan_policy, threads, max_memory, max_work
        As for `common`.

    Returns
    -------
    int

    Raises
    ------
    TimeoutError, MemoryError
        At a limit: there is no partial count.

    Examples
    --------
    >>> kcoaster.common_count(["1536742", "1356742"])
    2
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    problem = _Problem(words, search, round, time_limit, nan_policy)
    return int.from_bytes(_native.common_count(*problem.arguments), "little")


def all_common(
    words: Data,
    /,
    *,
    k: SupportsIndex = 3,
    strict: bool = False,
    round: float | Decimal | Fraction | None = None,
    time_limit: float | None = 60.0,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Iterator[Common]:
    """List the distinct longest common rollercoasters lazily, beginning with that of `common`.

    The search runs in this call, and the time limit covers only that.

    Parameters
    ----------
    words, k, strict, round, time_limit, nan_policy, threads, max_memory, max_work
        As for `common`.

    Returns
    -------
    iterator of Common
        In the order of their indices in the first series.

    Raises
    ------
    TimeoutError, MemoryError
        At a limit: there is no partial list.

    Examples
    --------
    >>> ["".join(one.values) for one in kcoaster.all_common(["1536742", "1356742"])]
    ['156742', '136742']
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    problem = _Problem(words, search, round, time_limit, nan_policy)
    return Results(problem.answer, _native.all_common(*problem.arguments))
