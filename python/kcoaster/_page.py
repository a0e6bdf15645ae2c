"""The HTML page in which a person chooses k by eye."""

import functools
import json
import os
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

    With `hints` it shows the answers of `cycles`, and else those of `longest`. Each of `stretches`
    is a first k, a last k and a length.
    """

    def __init__(
        self,
        series: Series,
        strict: bool,
        hints: Hints | None = None,
        *,
        remark: str = "",
        stretches: Sequence[Sequence[int]] = (),
    ) -> None:
        word = series.word
        self.series, self.strict, self.hints = series, strict, hints
        self.remark, self.stretches = remark, list(stretches)
        self.title = "The series" if word.name is None else _draw.printable(word.name)
        self.order, self.label = series.order, _labeller(word)
        heights, _ = _draw.heights_of(word)
        self.heights = np.ascontiguousarray(heights if word.rows is None else heights[word.rows])

        values = word.take()
        is_float = values.dtype in (np.float32, np.float64)
        is_exact = values.dtype.kind in "iu" and (np.abs(self.heights) < EXACT_FLOATS / 4).all()
        self.is_single = bool(values.dtype == np.float32)
        self.value = None if is_float or is_exact else lambda at: _draw.printable(values[at])

        call = f"kcoaster.{'longest' if hints is None else 'cycles'}(data"
        rows = "" if word.labels is None else ".iloc"
        if series.order is not None:
            rows = ".sort_index().iloc"
        options = self._options()
        self.command = [f"{call}, k=", f"{options})"]
        self.part = [f"{call}{rows}[", ":", "], k=", f'{options}).to_html("part.html")']

    def _options(self) -> str:
        """Return the options that differ from their defaults, each after a comma."""
        times = self.series.times
        options = {
            "rate": isinstance(times, tuple) and isinstance(times[0], int) and times[1],
            **({} if self.hints is None else self.hints._asdict()),
            "strict": self.strict,
            "nan_policy": self.series.word.rows is not None and "omit",
        }
        return "".join(
            f", {name}={json.dumps(value) if isinstance(value, str) else value}"
            for name, value in options.items()
            if value
        )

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
