"""The cycles of one series, or of many."""

from typing import Any, SupportsIndex, overload

import numpy as np

from . import _checks, _native, _options
from ._batch import Batch, each, split_time
from ._containers import MANY, is_groupby
from ._cycles_input import hints, prepare, rows_a_second
from ._cycles_result import Cycles
from ._cycles_state import Findings
from ._read import read
from ._types import Data, K, Keyed, NanPolicy, Period


def cycles(
    data: Data,
    /,
    *,
    k: K = "auto",
    rate: float | None = None,
    time: Data | None = None,
    period: Period | None = None,
    min_amplitude: float | str | None = None,
    invert: bool = False,
    keep_wild: bool = False,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Cycles:
    """Find the cycles of a series, with their peaks, valleys, intervals and amplitudes.

    This is a heuristic. Noise and random walks have none, which is an answer and not an error. Each
    of the result's `cautions` is also a `DataWarning`, but for the count of merged peaks.

    Parameters
    ----------
    data : array-like
        As for `longest`. A pandas index of times gives durations in real time, and rows that are
        out of order in it are sorted, with a warning. An index of numbers is an axis too if they
        rise or are times, and its name may give their unit, as "year" and "time (ms)" do. Of a
        MultiIndex, the one level that varies is used. An array of one row or one column is one
        series.
    k : int or "auto", default "auto"
        A number gives the turns of the rollercoaster at that k, however weak the evidence. To
        choose among rhythms, use `period`.
    rate : float, optional
        Rows a second, for a series with no times.
    time : array-like or str, optional
        The time of each row, in place of an index: datetimes, durations, dates as text, or
        numbers. If `data` is a frame, the name of the column that has them. They become the
        labels, if pandas is installed.
    period : float, str, timedelta or a pair of them, optional
        The cycles that are meant: the rhythm nearest to one length, within a factor of 1.41, or
        the cycles between two. A number counts rows. Text may have a unit: "ms", "s", "min", "h",
        "d", "w", "mo" or "y". Such cycles are reported however weak or few, with a caution.
    min_amplitude : float or str, optional
        The least rise and fall that count: in the units of the series, or as "20%" of the level
        that they start from.
    invert : bool, default False
        Whether the events are the valleys, so that cycles run from peak to peak. Values keep
        their sign.
    keep_wild : bool, default False
        Whether to keep isolated wild values. They are otherwise passed over, with a warning.
    strict, nan_policy, threads, max_memory, max_work
        As for `longest`.

    Returns
    -------
    Cycles

    Raises
    ------
    TypeError
        If `data` is a path, or numbers held as text.
    ValueError
        If the time index starts over, as that of stacked series does; if `period` has a unit of
        time and the series has no times or `rate`; and as for `longest`.

    Examples
    --------
    >>> wave = np.sin(np.arange(500) / 8) + np.arange(500) ** 2 % 31 / 60
    >>> found = kcoaster.cycles(wave)
    >>> len(found.peaks), 45 < found.period < 55
    (10, True)
    >>> time = kcoaster.cycles(wave, rate=50).time
    >>> round(time["rate"], -1), time["rate_unit"]
    (60.0, 'minute')
    >>> kcoaster.cycles([5] * 100).reason
    'the series does not rise and fall often enough to show any'
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    meant, rate = hints(keep_wild, period, min_amplitude, invert), rows_a_second(rate, time)
    data, time = split_time(data, time)
    if isinstance(data, np.ndarray) and data.ndim == 2 and 1 in data.shape:
        data = (data if np.ma.isMaskedArray(data) else np.asarray(data)).ravel()
    try:
        word = read(data, _options.omits(nan_policy))
    except ValueError as error:
        error.args = (str(error).replace(MANY, "cycles_many() takes several series"),)
        raise
    _checks.review(word, refuse_text=True, order=False)
    series, doubts = prepare(word, rate, time)
    fields = _native.cycles(series.native(), series.order, search, meant)
    found = Cycles(series, search, meant, Findings.of(fields))
    for message in (doubts | _remarks(found)).values():
        _checks.warn(message)
    return found


@overload
def cycles_many(  # type: ignore[overload-overlap]
    data: Keyed,
    /,
    *,
    k: K = ...,
    axis: SupportsIndex | None = ...,
    rate: float | None = ...,
    time: Data | Keyed | None = ...,
    period: Period | None = ...,
    min_amplitude: float | str | None = ...,
    invert: bool = ...,
    keep_wild: bool = ...,
    strict: bool = ...,
    nan_policy: NanPolicy = ...,
    threads: SupportsIndex | None = ...,
    max_memory: SupportsIndex | None = ...,
    max_work: SupportsIndex | None = ...,
) -> dict[Any, Cycles]: ...
@overload
def cycles_many(
    data: Data,
    /,
    *,
    k: K = ...,
    axis: SupportsIndex | None = ...,
    rate: float | None = ...,
    time: Data | Keyed | None = ...,
    period: Period | None = ...,
    min_amplitude: float | str | None = ...,
    invert: bool = ...,
    keep_wild: bool = ...,
    strict: bool = ...,
    nan_policy: NanPolicy = ...,
    threads: SupportsIndex | None = ...,
    max_memory: SupportsIndex | None = ...,
    max_work: SupportsIndex | None = ...,
) -> list[Cycles]: ...
def cycles_many(
    data: Data | Keyed,
    /,
    *,
    k: K = "auto",
    axis: SupportsIndex | None = None,
    rate: float | None = None,
    time: Data | Keyed | None = None,
    period: Period | None = None,
    min_amplitude: float | str | None = None,
    invert: bool = False,
    keep_wild: bool = False,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> list[Cycles] | dict[Any, Cycles]:
    """Find the cycles of each of many series, across threads.

    Parameters
    ----------
    data, axis
        As for `longest_many`.
    time : array-like, mapping or str, optional
        As for `cycles`: one for all series, one for each key, or the name of a column of the frame
        or of each group.
    k, rate, period, min_amplitude, invert, keep_wild
        As for `cycles`.
    strict, nan_policy, threads, max_memory, max_work
        As for `longest`.

    Returns
    -------
    list or dict of Cycles
        In the order of the series, and by key for a mapping or a groupby. `cycles_frame` joins
        them into one table.

    Examples
    --------
    >>> waves = {"fast": np.sin(np.arange(300) / 3), "slow": np.sin(np.arange(300) / 9)}
    >>> {name: round(found.period) for name, found in kcoaster.cycles_many(waves).items()}
    {'fast': 19, 'slow': 57}
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    meant, rate = hints(keep_wild, period, min_amplitude, invert), rows_a_second(rate, time)
    batch = Batch(data, axis, nan_policy, time=time, refuse_text=True, order=False)
    with batch.naming():
        timed = zip(batch.words, batch.times, strict=True)
        several = each(lambda it: prepare(it[0], rate, it[1], is_groupby(data)), timed)
        fields = _native.cycles_many([(it.native(), it.order) for it, _ in several], search, meant)
    found = []
    remarks = []
    for (series, doubts), its_fields in zip(several, fields, strict=True):
        found.append(Cycles(series, search, meant, Findings.of(its_fields)))
        remarks.append(doubts | _remarks(found[-1]))
    _checks.warn_of_many(remarks, batch.name)
    if axis is None and isinstance(data, (np.ndarray, list, tuple)):
        _warn_if_transposed(found)
    return batch.results(found)


def _warn_if_transposed(found: list[Cycles]) -> None:
    """Warn of a table that has more rows than columns, if most of its rows have no cycles."""
    lengths = {it.n for it in found}
    if len(lengths) == 1 and found[0].n < len(found) and 2 * sum(map(bool, found)) < len(found):
        _checks.warn(
            f"searched {len(found)} series of {found[0].n} values each, and most have no cycles; "
            "pass an array with axis=0 if its columns are the series, or axis=1 if its rows are"
        )


def _remarks(found: Cycles) -> dict[str, str]:
    """Return what the caller should be warned of, each under the name of its kind."""
    # Merging is routine, and no reason for doubt.
    return {kind: text for kind, text in found.cautions.items() if kind != "merged"}
