"""The paper's tables and graph, for small words."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from . import _native, _options
from ._checks import reviewed
from ._keys import keys_of, objects
from ._optional import optional
from ._result import Result, frozen, records, settings
from ._types import Array, Data, Indices, K, NanPolicy, Records, State

if TYPE_CHECKING:
    import pandas as pd

# In the order of the extension's tables, and of its codes for edges.
_DIRECTIONS = ("down", "up")
_SLOPES = ("down", "equal", "up")


class Tables(Result):
    """The paper's tables P, L and R. `tables` makes these.

    They are laid out as in the command's JSON, with an entry for each value that is present.
    Rows count from 0 here, where the paper and the command count from 1.

    A *partial* rollercoaster has finished every run but its last, which has exactly h levels, or
    at least that many when h is k.
    """

    def __init__(self, state: State) -> None:
        self._restore(state)

    @property
    def k(self) -> int:
        """The least number of levels in a run."""
        return int(self._fields["k"])

    @property
    def strict(self) -> bool:
        """Whether equal neighbours were forbidden."""
        return bool(self._fields["strict"])

    @property
    def indices(self) -> Indices:
        """The row of each value that is present."""
        return self._array("indices")

    @property
    def values(self) -> Array:
        """The values that are present."""
        return self._array("values")

    @property
    def alphabet(self) -> Array:
        """The distinct values, from the least to the greatest."""
        return self._array("alphabet")

    @property
    def P(self) -> Indices:
        """``P[i, a]`` is the last row with ``alphabet[a]`` up to value i, or -1 if none has it."""
        return self._array("P")

    @property
    def L(self) -> dict[str, Indices]:
        """``L["up"][h - 1, i]`` is the length of the longest partial rollercoaster ending at i.

        It is 0 if there is none. The other key is "down".
        """
        return dict(zip(_DIRECTIONS, self._array("L"), strict=True))

    @property
    def R(self) -> dict[str, Array]:
        """How many distinct partial rollercoasters have the length in `L`, as Python integers."""
        return dict(zip(_DIRECTIONS, self._array("R"), strict=True))

    def to_frame(self) -> pd.DataFrame:
        """Return `L` and `R` as a pandas table.

        Returns
        -------
        pandas.DataFrame
            The columns are ``index``, ``value``, ``direction``, ``h``, ``L`` and ``R``.
        """
        lengths, counts = self._array("L"), self._array("R")
        direction, level, position = np.unravel_index(np.arange(lengths.size), lengths.shape)
        columns = {
            "index": self.indices[position],
            "value": self.values[position],
            "direction": np.array(_DIRECTIONS)[direction],
            "h": level + 1,
            "L": lengths.ravel(),
        }
        pandas = optional("pandas")
        frame: pd.DataFrame = pandas.DataFrame(columns)
        frame["R"] = pandas.Series(counts.ravel(), dtype=object, copy=True)
        return frame

    def _array(self, name: str) -> Array:
        array: Array = self._fields[name]
        return frozen(array)

    def __repr__(self) -> str:
        size = f"{len(self.values)} values, {len(self.alphabet)} distinct"
        return f"<Tables: {size}, {settings(self.k, self.strict)}>"

    def _identity(self) -> tuple[Any, ...]:
        return tuple(self._fields.values())

    def _state(self) -> State:
        return self._fields

    def _restore(self, state: State) -> None:
        names = "k", "strict", "indices", "values", "alphabet", "P", "L", "R"
        self._fields = {name: state[name] for name in names}


def _cell_limit(max_cells: SupportsIndex) -> int:
    return min(_options.integer("max_cells", max_cells, 0), sys.maxsize)


def tables(
    data: Data,
    /,
    *,
    k: K = 3,
    strict: bool = False,
    max_cells: SupportsIndex = 10_000_000,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Tables:
    """Compute the paper's tables P, L and R, in the paper's own way.

    Parameters
    ----------
    data, k, strict, nan_policy, threads, max_memory, max_work
        As for `longest`. `max_work` bounds only the searches of "auto".
    max_cells : int, default 10,000,000
        The most cells. For n values, of which s are distinct, there are n (s + 4k).

    Returns
    -------
    Tables

    Examples
    --------
    >>> found = kcoaster.tables("871264435161")
    >>> found.L["up"][2].tolist()
    [0, 0, 0, 0, 5, 5, 6, 5, 7, 0, 10, 0]
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    limit = _cell_limit(max_cells)
    word = reviewed(data, nan_policy).hold()
    k, firsts, last, lengths, counts = _native.tables(keys_of(word.values), search, limit)
    n = len(word.values)
    rows = word.rows_of(np.arange(n))
    shape = len(_DIRECTIONS), k, n
    return Tables(
        {
            "k": k,
            "strict": search.strict,
            "indices": rows,
            "values": word.take(),
            "alphabet": word.take(firsts),
            "P": np.append(-1, rows)[last].reshape(n, len(firsts)),
            "L": lengths.reshape(shape),
            "R": objects([int.from_bytes(count, "little") for count in counts]).reshape(shape),
        }
    )


def next_element_graph(
    data: Data,
    /,
    *,
    max_cells: SupportsIndex = 10_000_000,
    nan_policy: NanPolicy = "raise",
    max_memory: SupportsIndex | None = None,
) -> Records:
    """List the edges of the paper's next element graph, which does not depend on k.

    Two rows are joined when no value between them lies in the closed range of their two values.

    Parameters
    ----------
    data, nan_policy, max_memory
        As for `longest`.
    max_cells : int, default 10,000,000
        The greatest product of the number of values and of distinct values, which bounds the edges.

    Returns
    -------
    numpy.recarray
        Records of ``source``, ``target`` and ``label``, in that order of sorting. The first two
        are rows, from 0. The label is "up", "down" or "equal".

    Examples
    --------
    >>> kcoaster.next_element_graph([1, 3, 1]).tolist()
    [(0, 1, 'up'), (0, 2, 'equal'), (1, 2, 'down')]
    """
    search = _options.search(3, False, None, max_memory)
    limit = _cell_limit(max_cells)
    word = reviewed(data, nan_policy)
    edges = _native.next_element_graph(keys_of(word.values), search, limit)
    source, target, slope = edges.reshape(-1, 3).T
    label = np.array(_SLOPES)[slope]
    return records(source=word.rows_of(source), target=word.rows_of(target), label=label)
