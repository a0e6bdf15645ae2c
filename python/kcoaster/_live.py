"""The peaks of a series that arrives in chunks."""

from typing import NoReturn, SupportsIndex

import numpy as np

from . import _native, _options
from ._cycles_input import hints, rows_a_second
from ._cycles_tables import COLUMNS
from ._read import read
from ._result import records
from ._types import Array, Data, NanPolicy, Period, Records


class CycleStream:
    """The peaks of a live feed, each told once, about one period after it.

    The first peaks come together, once there is evidence for them. They are the same however the
    feed is cut into chunks, and the memory does not grow with it. A stream cannot be pickled.

    Parameters
    ----------
    rate, period, min_amplitude, invert, keep_wild, threads, max_memory
        As for `cycles`. With `period` the first peaks come sooner. With `rate` the peaks have
        times, in seconds.
    nan_policy : {"omit", "raise"}, default "omit"
        By default a missing value is a gap, and counts as a row.

    Examples
    --------
    >>> import numpy as np
    >>> stream = kcoaster.CycleStream(rate=50)
    >>> wave = np.sin(np.arange(1000) / 8)
    >>> told = [stream.extend(second) for second in wave.reshape(20, 50)]
    >>> peaks = np.concatenate([*told, stream.finish()])
    >>> len(peaks), peaks["index"][:3].tolist()
    (20, [13, 63, 113])
    """

    def __init__(
        self,
        *,
        rate: float | None = None,
        period: Period | None = None,
        min_amplitude: float | str | None = None,
        invert: bool = False,
        keep_wild: bool = False,
        nan_policy: NanPolicy = "omit",
        threads: SupportsIndex | None = None,
        max_memory: SupportsIndex | None = None,
    ) -> None:
        search = _options.search("auto", False, threads, max_memory)
        meant = hints(keep_wild, period, min_amplitude, invert)
        self._omit, self._has_times = _options.omits(nan_policy), rate is not None
        self._native = _native.CycleStream(search, meant, rows_a_second(rate, None))
        # Options that do not fit each other fail here, and not with the first values.
        self._peaks(np.empty(0))

    def extend(self, values: Data | float, /) -> Records:
        """Take the next numbers, or one, and return the peaks that became settled.

        They are records like `Cycles.peaks`, or valleys with `invert`. Their indices count from
        the start of the feed.
        """
        word = read([values] if isinstance(values, (int, float, np.number)) else values, self._omit)
        if word.categories is not None or (
            len(word.values) and word.values.dtype.kind not in "biuf"
        ):
            raise TypeError("a CycleStream takes numbers that fit a float or a 64-bit integer")
        return self._peaks(word.spread(word.values.astype(np.float64), np.nan))

    def finish(self) -> Records:
        """End the feed, and return the peaks that are left."""
        return self._peaks(None)

    def _peaks(self, values: Array | None) -> Records:
        cells = self._native.extend(values)
        cells["label"] = np.full(len(cells["index"]), None)
        columns = [it for it in COLUMNS["turns"] if self._has_times or it.kind != "time"]
        return records(**{it.name: cells[it.name] for it in columns if not it.is_flat_only})

    def __reduce__(self) -> NoReturn:
        raise TypeError("a CycleStream cannot be pickled or copied")
