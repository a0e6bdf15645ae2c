"""The HTML page in which a person chooses k by eye."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from . import _draw, _native, _options
from ._cycles_input import Series
from ._keys import keys_of

Destination: TypeAlias = str | os.PathLike[str] | None


class Plan:
    """What the extension reads to write a page.

    `function` is the one whose answers it shows, "cycles" or "longest". The slider must have each
    k in `also`. Each of `stretches` is a first k, a last k and a length.
    """

    def __init__(
        self,
        series: Series,
        function: str,
        strict: bool,
        *,
        keep_wild: bool = False,
        remark: str = "",
        also: Sequence[int] = (),
        stretches: Sequence[Sequence[int]] = (),
    ) -> None:
        word = series.word
        self.series, self.strict, self.keep_wild = series, strict, keep_wild
        self.extremes = function == "cycles"
        self.remark, self.also, self.stretches = remark, list(also), list(stretches)
        self.title = "The series" if word.name is None else _draw.printable(word.name)
        options = {
            "keep_wild=True": keep_wild,
            "strict=True": strict,
            'nan_policy="omit"': word.rows is not None,
        }
        given = "".join(f", {option}" for option, is_set in options.items() if is_set)
        self.command = [f"kcoaster.{function}(data, k=", f"{given})"]
        heights, _ = _draw.heights_of(word)
        self.heights = np.ascontiguousarray(heights if word.rows is None else heights[word.rows])
        self.order = series.order
        self.label = _draw.labels_of(word)
        self._values = word.take()

    def value(self, position: int) -> str:
        """Return a value as it is printed."""
        return _draw.printable(self._values[position])

    def write(self, path: Destination, k: int, limits: tuple[Any, Any, Any]) -> str:
        """Return the page, with its slider at `k`, and save it if there is a `path`.

        `limits` are the options threads, max_memory and max_work.
        """
        file = None if path is None else Path(path)
        search = _options.search(k, self.strict, *limits)
        keys, present, times = self.series.native()
        if not self.extremes:
            # The order of the values must be exact here, as in `longest`.
            keys = keys_of(self.series.word.held())
        html = _native.html((keys, present, times), search, self)
        if file is not None:
            file.write_bytes(html.encode())
        return html
