"""Several series: the items of a collection, the lines of a table, or groups by their keys."""

import contextlib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, SupportsIndex, TypeVar

import numpy as np

from . import _checks, _options
from ._containers import is_a, is_frame, is_groupby
from ._read import read
from ._types import NanPolicy
from ._word import Word

_T = TypeVar("_T")


class Batch:
    """The input of a function for many series, read and reviewed.

    `keys` has the key of each of the `words` if the input was a mapping or a groupby, and is
    None otherwise. `times` has the `time` of each, which was given for all, by key, or as the name
    of a column. The last two options are those of `_checks.review`.
    """

    def __init__(
        self,
        data: Any,
        axis: SupportsIndex | None,
        nan_policy: NanPolicy,
        *,
        time: Any = None,
        refuse_text: bool = False,
        order: bool = True,
    ) -> None:
        along = None if axis is None else _options.integer("axis", axis, -2, 1)
        omit = _options.omits(nan_policy)
        self.keys: list[Any] | None = None
        if isinstance(time, str) and is_groupby(data):
            both = {key: split_time(group, time) for key, group in data}
            time = {key: column for key, (_, column) in both.items()}
            data = dict(_groups(data, ((key, rest) for key, (rest, _) in both.items())))
        data, time = split_time(data, time)
        if isinstance(data, Mapping) or is_groupby(data):
            if along is not None:
                raise ValueError(f"axis={along} needs a 2-D array or a data frame")
            pairs = list(data.items() if isinstance(data, Mapping) else _groups(data, data))
            self.keys = [key for key, _ in pairs]
            data = [series for _, series in pairs]
        with self.naming():
            self.words = read_many(data, omit, along)
            doubts = each(lambda word: _checks.doubts(word, refuse_text, order), self.words)
        _checks.warn_of_many(doubts, self.name)
        self.times = [time] * len(self.words)
        if isinstance(time, Mapping):
            keys = range(len(self.words)) if self.keys is None else self.keys
            if lacking := [key for key in keys if key not in time]:
                raise ValueError(f"time has no entry for series {lacking[0]!r}")
            self.times = [time[key] for key in keys]

    def name(self, number: int) -> str:
        """Return what a message calls one series."""
        return f"series {number}" if self.keys is None else f"series {self.keys[number]!r}"

    @contextlib.contextmanager
    def naming(self) -> Iterator[None]:
        """Make an error from `each` or from the extension name its series by key."""
        try:
            yield
        except (TypeError, ValueError, MemoryError) as error:
            if numbered := re.match(r"series (\d+)(: .*)", str(error), re.DOTALL):
                error.args = (self.name(int(numbered[1])) + numbered[2],)
            raise

    def results(self, results: Sequence[_T]) -> list[_T] | dict[Any, _T]:
        """Return the result of each word: by key if the input had keys, and else as a list."""
        return list(results) if self.keys is None else dict(zip(self.keys, results, strict=True))


def read_many(data: Any, omit: bool, axis: int | None = None) -> list[Word]:
    """Read several series: those along `axis` of a table, or the items of a collection."""
    return each(lambda series: read(series, omit), _split(data, axis))


def each(work: Callable[[Any], _T], several: Iterable[Any]) -> list[_T]:
    """Apply `work` to each series, and name the series in an error."""
    results = []
    for number, series in enumerate(several):
        try:
            results.append(work(series))
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"series {number}: {error}") from error.__cause__
    return results


def split_time(data: Any, time: Any) -> tuple[Any, Any]:
    """If `time` names a column of a frame, return the other columns and that one."""
    if not isinstance(time, str):
        return data, time
    names = list(data.columns) if is_frame(data) else []
    if time not in names:
        raise ValueError(
            f"time={time!r:.60} names no column of the data; pass a data frame that has it, "
            "or the times themselves"
        )
    return data[[name for name in names if name != time]], data[time]


def _groups(grouped: Any, groups: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    """Yield the key and the series of each group. The columns that hold the key are no series."""
    in_polars = is_a(grouped, "polars.dataframe.group_by", "GroupBy")
    key_columns = _polars_keys(grouped) if in_polars else getattr(grouped, "exclusions", ())
    for key, group in groups:
        if not is_frame(group):
            yield key, group
            continue
        names = list(group.columns)
        if len(names) > 1:
            names = [name for name in names if name not in key_columns]
        if len(names) != 1:
            raise ValueError(f"expected one series in each group, not {names}: pick a column")
        yield key, group[names[0]]


def _polars_keys(grouped: Any) -> list[str]:
    """Return the names of the columns that a Polars frame is grouped by."""
    return list(grouped.df.clear().select(*grouped.by, **grouped.named_by).columns)


def _split(data: Any, axis: int | None) -> Iterable[Any]:
    across = axis in (1, -1)
    if is_frame(data):
        if across and any(dtype != next(iter(data.dtypes)) for dtype in data.dtypes):
            raise TypeError(
                "the rows of a data frame are series only if its columns have one dtype"
            )
        frame = data.transpose() if across else data
        return (series for _, series in frame.items()) if hasattr(frame, "items") else list(frame)
    if isinstance(data, np.ndarray) and not (data.ndim == 1 and data.dtype == object):
        if data.ndim != 2:
            raise ValueError(f"expected a 2-D array of series, not one of shape {data.shape}")
        table = data if np.ma.isMaskedArray(data) else np.asarray(data)
        return table.T if axis in (0, -2) else table
    if isinstance(data, Mapping):
        raise TypeError("expected a list of series, not a mapping; pass its values()")
    if is_groupby(data):
        return (series for _, series in _groups(data, data))
    if isinstance(data, (str, bytes, Set)) or not isinstance(data, Iterable):
        raise TypeError(f"expected a list of series, not {type(data).__name__}")
    if axis is not None and not across:
        raise ValueError(f"axis={axis} needs a 2-D array or a data frame")
    return data
