"""A series made ready for a search for cycles: in the order of time, and with real sizes."""

import dataclasses
from typing import NamedTuple

import numpy as np

from ._keys import floats_of, keys_of
from ._read import refuse_missing
from ._times import Times, in_order, times_of
from ._types import Array, Indices
from ._word import Word

Native = tuple[Array, Array | None, Times | None]


class Series(NamedTuple):
    """What is searched. `order` has the input's row for each row of `word`, if they differ."""

    word: Word
    order: Indices | None
    times: Times | None

    def native(self) -> Native:
        """Return what the extension reads."""
        values = self.word.values
        # The keys of decimals and fractions are ranks, which would lose the amplitudes.
        is_primitive = values.dtype.kind != "O" and values.itemsize <= 8
        floats = None if is_primitive else floats_of(values)
        present = None if self.word.rows is None else self.word.present()
        return keys_of(values) if floats is None else floats, present, self.times


def prepare(word: Word) -> tuple[Series, dict[str, str]]:
    """Take the times of a fresh word and sort its rows by them. Also return the warnings."""
    times = None if word.axis is None else times_of(word.axis)
    order, doubts = (None, {}) if times is None else in_order(word, times)
    if times is None or order is None:
        # The result needs values at once, and a copy costs little beside this search.
        own = dataclasses.replace(word, values=word.values.copy(), owner=None)
        return Series(own, None, times), doubts
    if word.rows is None and word.values.dtype.kind == "f":
        # A NaN is still here only if it is to be refused, and must be named by its row as given.
        word.drop(np.isnan(word.values))
        refuse_missing(word)
    positions = word.spread(np.arange(len(word.values)), -1)[order]
    rows = np.flatnonzero(positions >= 0)
    index = word.index()
    own = dataclasses.replace(
        word,
        values=word.values[positions[rows]],
        rows=None if word.rows is None else rows,
        labels=None if index is None else index.take(order),
        axis=word.axis.take(order),
        owner=None,
    )
    if isinstance(times, str):
        return Series(own, order, "\n".join(np.array(times.split("\n"), object)[order])), doubts
    return Series(own, order, (times[0][order], times[1])), doubts
