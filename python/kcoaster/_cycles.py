"""The cycles of one series, or of many."""

from typing import Any, SupportsIndex, overload

from . import _checks, _native, _options
from ._batch import Batch, each
from ._cycles_input import prepare
from ._cycles_result import Cycles
from ._read import read
from ._types import Data, K, Keyed, NanPolicy


def cycles(
    data: Data,
    /,
    *,
    k: K = "auto",
    keep_wild: bool = False,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Cycles:
    """Find the cycles of a series, with their peaks, valleys, amplitudes and durations.

    Noise and random walks have none, which is an answer and not an error.

    Parameters
    ----------
    data : array-like
        As for `longest`. A pandas index of times gives durations in real time, and no cycle is
        counted across a hole in it. Rows that are out of order in it are sorted, with a warning.
    k : int or "auto", default "auto"
        The least number of distinct values in each rise and each fall. "auto" chooses it by the
        evidence for cycles. A number gives the turns at that k, however weak the evidence.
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
        If the time index starts over, as that of stacked series does; and as for `longest`.

    Examples
    --------
    >>> wave = np.sin(np.arange(500) / 8) + np.arange(500) ** 2 % 31 / 60
    >>> found = kcoaster.cycles(wave)
    >>> len(found.peaks), 45 < found.period < 55
    (10, True)
    >>> kcoaster.cycles([5] * 100).reason
    'the series does not rise and fall often enough to show any'
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    keep_wild = _options.flag("keep_wild", keep_wild)
    word = read(data, _options.omits(nan_policy))
    _checks.review(word, refuse_text=True, order=False)
    series, doubts = prepare(word)
    fields = _native.cycles(series.native(), search, keep_wild)
    found = Cycles(series, search.strict, keep_wild, fields)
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
    k, keep_wild, strict, nan_policy, threads, max_memory, max_work
        As for `cycles`. "auto" chooses a k for each series.

    Returns
    -------
    list or dict of Cycles
        In the order of the series, and by key for a mapping or a groupby.

    Examples
    --------
    >>> waves = {"fast": np.sin(np.arange(300) / 3), "slow": np.sin(np.arange(300) / 9)}
    >>> {name: found.period for name, found in kcoaster.cycles_many(waves).items()}
    {'fast': 19.0, 'slow': 57.0}
    """
    search = _options.search(k, strict, threads, max_memory, max_work)
    keep_wild = _options.flag("keep_wild", keep_wild)
    batch = Batch(data, axis, nan_policy, refuse_text=True, order=False)
    with batch.naming():
        several = each(prepare, batch.words)
        fields = _native.cycles_many([it.native() for it, _ in several], search, keep_wild)
    found = []
    remarks = []
    for (series, doubts), its_fields in zip(several, fields, strict=True):
        found.append(Cycles(series, search.strict, keep_wild, its_fields))
        remarks.append(doubts | _remarks(found[-1]))
    _checks.warn_of_many(remarks, batch.name)
    return batch.results(found)


def _remarks(found: Cycles) -> dict[str, str]:
    """Return what the caller should be warned of, each under the name of its kind."""
    remarks = {}
    if count := len(found.wild):
        remarks["wild"] = (
            f"passed over {count} isolated wild value{'s' * (count > 1)}, the first at index "
            f"{found.wild[0]}; keep_wild=True keeps such values"
        )
    if count := found.across_holes:
        remarks["holes"] = f"left out {count} cycle{'s' * (count > 1)} across a hole in the data"
    return remarks
