from collections.abc import Callable, Iterator, Sequence
from typing import Any, Final, Protocol, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from ._options import Search
from ._types import Array, Indices

__all__ = [
    "VERSION",
    "Outline",
    "Step",
    "Stream",
    "all_common",
    "all_longest",
    "are_even",
    "certainty",
    "checksum",
    "command",
    "common",
    "common_count",
    "common_length",
    "count",
    "cycles",
    "cycles_many",
    "first_flaw",
    "has_time_unit",
    "html",
    "is_rollercoaster",
    "is_time_text",
    "length",
    "length_many",
    "longest",
    "longest_many",
    "next_element_graph",
    "numbers_in_text",
    "overlap",
    "profile",
    "review_times",
    "role_names",
    "sample",
    "sentinels",
    "supersequence",
    "supersequence_length",
    "svg",
    "tables",
]

VERSION: Final[str]
_Answers: TypeAlias = Iterator[list[Indices]]
_Times: TypeAlias = tuple[Array, int] | str | tuple[Array, str] | tuple[int, float]
_Series: TypeAlias = tuple[Array, Array | None, _Times | None]
_Hints: TypeAlias = tuple[bool, str | None, str | None, bool]

class _Chart(Protocol):
    heights: Array
    kept: Indices
    kept_keys: Array
    marks: tuple[Indices, Indices] | None
    title: str
    x_name: str
    y_name: str
    label: Callable[[int], str | None] | None
    level: Callable[[int], str | None] | None

@final
class Outline:
    def __new__(cls, positions: Indices, keys: Array) -> Outline: ...
    def runs(self) -> Indices: ...
    def turns(self) -> Indices: ...
    def roles(self, present: NDArray[np.bool_]) -> tuple[NDArray[np.int8], Indices]: ...

@final
class Step:
    def __new__(cls, text: str) -> Step: ...
    def round_words(
        self, words: Sequence[Array | list[str]]
    ) -> tuple[list[Indices], list[str]]: ...

@final
class Stream:
    def __new__(cls, search: Search) -> Stream: ...
    def extend(self, chunk: Array, rows: int) -> None: ...
    def totals(self) -> tuple[int, int, int]: ...

def command(args: Sequence[str]) -> int: ...
def checksum(data: NDArray[np.uint8]) -> int: ...
def longest(
    keys: Array, search: Search, borrowed: Array | None
) -> tuple[int, Indices, int | None]: ...
def length(keys: Array, search: Search) -> int: ...
def is_rollercoaster(keys: Array, search: Search) -> bool: ...
def count(keys: Array, search: Search) -> bytes: ...
def certainty(keys: Array, search: Search) -> tuple[int, Indices, NDArray[np.int8]]: ...
def all_longest(keys: Array, search: Search, skip: bytes) -> tuple[int, _Answers]: ...
def sample(keys: Array, search: Search, n: int, seed: int) -> tuple[int, list[Indices]]: ...
def profile(
    keys: Array, search: Search, max_k: int | None, title: str
) -> tuple[list[tuple[int, int, int, int]], int, bool, list[int] | None, bool, str]: ...
def cycles(
    series: _Series, order: Array | None, search: Search, hints: _Hints
) -> dict[str, Any]: ...
def has_time_unit(times: _Times) -> bool: ...
def cycles_many(
    several: Sequence[tuple[_Series, Array | None]], search: Search, hints: _Hints
) -> list[dict[str, Any]]: ...
def role_names() -> list[str]: ...
def first_flaw(
    keys: Array, search: Search
) -> tuple[Any, tuple[int, int] | None, tuple[Any, int] | None] | None: ...
def tables(
    keys: Array, search: Search, max_cells: int
) -> tuple[int, Indices, Indices, Indices, list[bytes]]: ...
def next_element_graph(keys: Array, search: Search, max_cells: int) -> Indices: ...
def longest_many(keys: Sequence[Array], search: Search) -> list[tuple[int, Indices]]: ...
def length_many(keys: Sequence[Array], search: Search) -> Indices: ...
def common(
    keys: Sequence[Array], search: Search, seconds: float
) -> tuple[list[Indices], int, str | None]: ...
def common_length(
    keys: Sequence[Array], search: Search, seconds: float
) -> tuple[int, int, str | None]: ...
def common_count(keys: Sequence[Array], search: Search, seconds: float) -> bytes: ...
def all_common(keys: Sequence[Array], search: Search, seconds: float) -> _Answers: ...
def overlap(keys: Sequence[Array], search: Search) -> float: ...
def svg(charts: Sequence[_Chart]) -> str: ...
def sentinels(keys: Array) -> list[tuple[int, int]]: ...
def are_even(ticks: NDArray[np.int64]) -> bool: ...
def review_times(
    times: tuple[NDArray[Any], int] | str, present: NDArray[np.bool_] | None, sort: bool
) -> tuple[list[tuple[str, int, int]], NDArray[np.intp] | None]: ...
def is_time_text(cell: str) -> bool: ...
def numbers_in_text(cells: Sequence[str]) -> NDArray[np.float64]: ...

_Supersequence: TypeAlias = tuple[Search, float, bool, tuple[int, int] | None]

def supersequence(
    keys: Sequence[Array], options: _Supersequence
) -> tuple[Array, list[Indices]]: ...
def supersequence_length(keys: Sequence[Array], options: _Supersequence) -> int: ...
def html(series: tuple[Array, Array | None, Any], search: Search, plan: object) -> str: ...
