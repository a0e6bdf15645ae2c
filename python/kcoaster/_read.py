"""Whatever holds a series, read into a `Word`.

pandas and Polars are never imported here: an object of theirs means that they already are.
"""

import sys
from array import array
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from typing import Any, TypeVar

import numpy as np

from ._keys import narrowest, objects
from ._types import Array
from ._word import Word

_T = TypeVar("_T")

_MANY = "longest_many() and length_many() take several series"
_NESTED = f"expected one dimension, not nested sequences; {_MANY}"
_UNORDERED = "the categories have no order; "
_NEVER_MISSING = {bool, int, str, bytes}


def read(data: Any, omit: bool) -> Word:
    """Read one series. Unless `omit` is set, a NaN among floats is left for the search to find."""
    word = _from_array(data) if type(data) is np.ndarray else _unwrap(data)
    values = word.values
    kind = values.dtype.kind
    if kind == "O":
        _settle_objects(word)
    elif kind in "mM":
        word.drop(np.isnat(values))
    elif kind == "f" and (omit or word.rows is not None or values.itemsize > 8):
        word.drop(np.isnan(values))
    elif kind not in "biufSU":
        raise TypeError(f"values of dtype {values.dtype} have no order")
    if not omit:
        refuse_missing(word)
    flags, dtype = word.values.flags, word.values.dtype
    if not (flags.c_contiguous and flags.aligned and dtype.isnative):
        word.values = word.values.astype(dtype.newbyteorder("="), order="C")
    return word


def refuse_missing(word: Word) -> None:
    """Raise if any value was left out."""
    if word.rows is not None:
        first = np.count_nonzero(word.rows == np.arange(len(word.rows)))
        raise ValueError(
            f"the value at index {first} is missing; "
            'pass nan_policy="omit" to leave missing values out'
        )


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


def _split(data: Any, axis: int | None) -> Iterable[Any]:
    across = axis in (1, -1)
    if _is_frame(data):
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
    if isinstance(data, (str, bytes, Set)) or not isinstance(data, Iterable):
        raise TypeError(f"expected a list of series, not {type(data).__name__}")
    if axis is not None and not across:
        raise ValueError(f"axis={axis} needs a 2-D array or a data frame")
    return data


def _is(data: Any, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return library is not None and isinstance(data, tuple(getattr(library, c) for c in classes))


def _is_frame(data: Any) -> bool:
    return _is(data, "pandas", "DataFrame") or _is(data, "polars", "DataFrame")


def _unwrap(data: Any) -> Word:
    if isinstance(data, (list, tuple)):
        return _from_items(data)
    if isinstance(data, str):
        letters = np.frombuffer(data.encode("utf-32-le", "surrogatepass"), dtype="<U1")
        return Word(letters, len(letters))
    if isinstance(data, (bytes, bytearray)):
        return _from_array(np.frombuffer(data, dtype=np.uint8))
    if _is(data, "pandas", "Series"):
        return _from_pandas(data, data.index.view())
    if _is(data, "pandas", "Index") or _is(data, "pandas.api.extensions", "ExtensionArray"):
        return _from_pandas(sys.modules["pandas"].Series(data), None)
    if _is(data, "polars", "Series"):
        return _from_polars(data)
    if _is(data, "pyarrow", "Array", "ChunkedArray"):
        _refuse_dictionary(data.type)
        word = _from_present(data.drop_null(), np.asarray(data.is_null()))
        word.zone = getattr(data.type, "tz", None)
        return word
    if _is_frame(data):
        raise ValueError(f"expected one series, not a data frame: pick a column; {_MANY}")
    if _is(data, "numpy.ma", "MaskedArray"):
        word = _from_array(np.asarray(data))
        if not data.dtype.names:
            word.drop(np.ma.getmaskarray(data))
        return word
    if hasattr(data, "__array__") or isinstance(data, (memoryview, array)):
        return _from_array(np.asarray(data))
    if isinstance(data, (Mapping, Set)) or not isinstance(data, Iterable):
        raise TypeError(f"expected a sequence of values, not {type(data).__name__}")
    return _from_items(list(data))


def _from_array(values: Array) -> Word:
    if values.ndim != 1:
        hint = f"; {_MANY}" if values.ndim else ""
        raise ValueError(f"expected one dimension, not an array of shape {values.shape}{hint}")
    # A view keeps its shape and dtype whatever the caller does to the array's.
    return Word(values.astype(object) if values.dtype.kind == "T" else values.view(), len(values))


def _from_items(items: list[Any] | tuple[Any, ...]) -> Word:
    types = set(map(type, items))
    if any(issubclass(kind, (list, tuple)) for kind in types):
        raise ValueError(_NESTED)
    plain = types <= {bool, int, float}
    return Word(narrowest(items, types) if plain else objects(items), len(items))


def _from_present(present: Any, missing: Array) -> Word:
    """Read what is left of a nullable series, whose integers would turn into floats whole."""
    word = _from_array(np.asarray(present))
    if len(present) < len(missing):
        word.n, word.rows = len(missing), np.flatnonzero(~missing)
    return word


def _from_pandas(series: Any, labels: Any) -> Word:
    dtype = series.dtype
    _refuse_dictionary(dtype)
    if isinstance(dtype, np.dtype):
        owner = series.copy(deep=False)
        word = _from_array(owner.to_numpy())
        word.owner = owner
    elif isinstance(dtype, sys.modules["pandas"].CategoricalDtype):
        if not dtype.ordered:
            raise TypeError(_UNORDERED + "give them one with .cat.reorder_categories(ordered=True)")
        word = _from_array(series.array.codes)
        word.categories = np.array(dtype.categories)
        word.drop(word.values < 0)
    else:
        zone = getattr(getattr(dtype, "pyarrow_dtype", dtype), "tz", None)
        values = (series if zone is None else series.dt.tz_convert(None)).array
        missing = np.asarray(values.isna())
        present = values[~missing] if missing.any() else values
        primitive = getattr(values.dtype, "numpy_dtype", None) if dtype.kind in "biufmM" else None
        word = _from_present(np.asarray(present, dtype=primitive), missing)
        word.zone = zone
    word.name, word.labels = series.name, labels
    return word


def _from_polars(series: Any) -> Word:
    pl, dtype = sys.modules["polars"], series.dtype
    if dtype == pl.Categorical:
        raise TypeError(_UNORDERED + "cast the series to a polars.Enum")
    if dtype.is_nested():
        raise TypeError(f"values of dtype {dtype} have no order")
    present = series.drop_nulls() if series.null_count() else series.clone()
    if dtype == pl.Enum:
        values = present.to_physical().to_numpy()
    elif dtype == pl.Time:
        # Python's times would lose the nanoseconds.
        values = present.to_physical().to_numpy().view("m8[ns]")
    elif dtype.is_decimal() or str(dtype).endswith("128"):
        values = objects(present.to_list())
    else:
        values = present.to_numpy()
    if series.null_count():
        word = _from_present(values, series.is_null().to_numpy())
    else:
        word = _from_array(values)
    if dtype == pl.Enum:
        word.categories = objects(dtype.categories.to_list())
    word.name, word.zone = series.name or None, getattr(dtype, "time_zone", None)
    return word


def _refuse_dictionary(dtype: Any) -> None:
    if hasattr(getattr(dtype, "pyarrow_dtype", dtype), "index_type"):
        raise TypeError("an Arrow dictionary is not read; convert it to an ordered categorical")


def _settle_objects(word: Word) -> None:
    """Drop the missing objects, and move the others to a primitive array if they fit one."""
    items = word.values.tolist()
    types = set(map(type, items))
    if not types <= _NEVER_MISSING:
        markers = {id(None), id(np.ma.masked), id(getattr(sys.modules.get("pandas"), "NA", None))}
        word.drop(np.array([id(item) in markers or _is_nan(item) for item in items], dtype=bool))
        items = word.values.tolist()
        types = set(map(type, items))
    word.values = narrowest(items, types)


def _is_nan(item: Any) -> bool:
    if isinstance(item, Decimal):
        return item.is_nan()
    if isinstance(item, (complex, np.complexfloating)):
        raise TypeError("complex values have no order")
    unequal = item != item
    if not isinstance(unequal, (bool, np.bool_)):
        raise ValueError(_NESTED)
    return bool(unequal)
