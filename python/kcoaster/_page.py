"""The HTML page in which a person checks an answer."""

import functools
import json
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from . import _draw, _native, _options
from ._cycles_input import Hints, Series
from ._keys import EXACT_FLOATS, keys_of
from ._times import times_of
from ._word import Word

Destination: TypeAlias = str | os.PathLike[str] | None

# pandas takes several times as long for labels one by one as for a block of this many.
_BLOCK = 512
# A page holds every row of up to about this many, and few of a longer series.
_MOST_ROWS = 1 << 22


class Plan:
    """What the extension reads to write a page.

    It shows the answers of `longest` and, with `hints`, those of `cycles`. Each of `stretches` is
    a first k, a last k and a length.
    """

    def __init__(
        self,
        series: Series,
        strict: bool,
        hints: Hints | None = None,
        *,
        remark: str = "",
        stretches: Sequence[Sequence[int]] = (),
        zoom: Any = None,
    ) -> None:
        word = series.word
        self.series, self.strict, self.hints = series, strict, hints
        self.remark, self.stretches = remark, list(stretches)
        self.zoom = None if zoom is None else _first_and_last(zoom)
        self.title = "The series" if word.name is None else _draw.printable(word.name)
        self.order, self.label = series.order, _labeller(word)
        heights, _ = _draw.heights_of(word)
        self.heights = np.ascontiguousarray(heights if word.rows is None else heights[word.rows])

        values = word.take()
        is_float = values.dtype in (np.float32, np.float64)
        is_exact = values.dtype.kind in "iu" and (np.abs(self.heights) < EXACT_FLOATS / 4).all()
        self.is_single = bool(values.dtype == np.float32)
        self.value = None if is_float or is_exact else lambda at: _draw.printable(values[at])

        self.calls = self.turn_calls = self._calls("longest")
        self.spelled_hints = ("", "")
        if hints is not None:
            times = series.times
            rate = isinstance(times, tuple) and isinstance(times[0], int) and times[1]
            self.calls = self._calls(
                "cycles", rate=rate, keep_wild=hints.keep_wild, invert=hints.invert
            )
            self.spelled_hints = (
                _argument("period", hints.period),
                _argument("min_amplitude", hints.min_amplitude),
            )

    def _calls(self, function: str, **options: object) -> tuple[list[str], list[str]]:
        """Return the pieces of the call for an answer, and of that for the page of a part."""
        word = self.series.word
        options |= {"strict": self.strict, "nan_policy": word.rows is not None and "omit"}
        rest = "".join(f", {_argument(name, value)}" for name, value in options.items() if value)
        call = f"kcoaster.{function}(data"
        in_order = call if self.order is None else f"{call}.sort_index()"
        rows = "" if word.labels is None and self.order is None else ".iloc"
        # Only `cycles` sorts the rows itself.
        whole = [f"{call if function == 'cycles' else in_order}, k=", f"{rest})"]
        return whole, [f"{in_order}{rows}[", ":", "], k=", f'{rest}).to_html("part.html")']

    def write(self, path: Destination, k: int | str, limits: tuple[Any, Any, Any]) -> str:
        """Return the page, which opens at `k` or at "auto", and save it if there is a `path`.

        `limits` are the options threads, max_memory and max_work.
        """
        file = None if path is None else Path(path)
        search = _options.search(k, self.strict, *limits)
        keys, present, times = self.series.native()
        if self.hints is None:
            # The order of the values must be exact here, as in `longest`.
            keys = keys_of(self.series.word.held())
        html = _native.html((keys, present, times), search, self)
        if file is not None:
            file.write_bytes(html.encode())
        return html


def _first_and_last(zoom: Any) -> tuple[int, int]:
    if not isinstance(zoom, (tuple, list)) or len(zoom) != 2:
        raise TypeError("zoom must be a first row and a last, such as (5000, 5400)")
    first = _options.integer("the first row of zoom", zoom[0], 0, sys.maxsize)
    return first, _options.integer("the last row of zoom", zoom[1], first, sys.maxsize)


def _argument(name: str, value: object) -> str:
    """Spell a keyword argument, unless its value is None."""
    spelled = json.dumps(value) if isinstance(value, str) else value
    return "" if value is None else f"{name}={spelled}"


def as_it_stands(word: Word) -> Series:
    """Return a word with the times of its rows, in whatever order they are."""
    index = word.index()
    return Series(word, None, None if index is None else times_of(index))


def _labeller(word: Word) -> Callable[[int], str | None] | None:
    """Return `_draw.labels_of`, but quick when it is asked for the rows in order."""
    index, one_by_one = word.index(), _draw.labels_of(word)
    if index is None or one_by_one is None or index.dtype.kind != "M" or word.n > _MOST_ROWS:
        return one_by_one
    end = len("2000-01-31") if getattr(index, "is_normalized", False) else None

    @functools.lru_cache(maxsize=1)
    def block(number: int) -> list[str]:
        return [str(time)[:end] for time in index[number * _BLOCK : (number + 1) * _BLOCK]]

    return lambda row: block(row // _BLOCK)[row % _BLOCK]
