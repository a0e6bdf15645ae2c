"""The containers of series, each opened into a `Word` without loss of order or precision.

pandas, Polars, Arrow and xarray are never imported here: an object of theirs means that they
already are.
"""

import os
import sys
from array import array
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from ._keys import narrowest, objects
from ._optional import optional
from ._types import Array
from ._word import Word

MANY = "longest_many() and length_many() take several series"
NESTED = f"expected one dimension, not nested sequences; {MANY}"
READ_THE_FILE = "read the file first, as with pandas.read_csv"
_UNORDERED = "the categories have no order; "


def is_a(data: Any, module: str, *classes: str) -> bool:
    """Tell whether `data` is of a class in a module, without importing that."""
    library = sys.modules.get(module)
    return library is not None and isinstance(data, tuple(getattr(library, c) for c in classes))


def is_frame(data: Any) -> bool:
    """Tell whether `data` is a pandas or a Polars data frame."""
    return is_a(data, "pandas", "DataFrame") or is_a(data, "polars", "DataFrame")


def unwrap(data: Any) -> Word:
    """Open any container. What it marks as missing is left out; NaN, NaT and None are not yet."""
    if type(data) is np.ndarray:
        return _from_array(data)
    if isinstance(data, (list, tuple)):
        return _from_items(data)
    if isinstance(data, str):
        letters = np.frombuffer(data.encode("utf-32-le", "surrogatepass"), dtype="<U1")
        return Word(letters, len(letters), text=data)
    if isinstance(data, (bytes, bytearray)):
        return _from_array(np.frombuffer(data, dtype=np.uint8))
    if is_a(data, "pandas", "Series"):
        word = _from_pandas(data)
        word.labels = word.axis = data.index.view()
        return word
    if is_a(data, "pandas", "MultiIndex"):
        raise ValueError("expected one dimension, not a MultiIndex; pick one with get_level_values")
    if is_a(data, "pandas", "Index") or _is_extension_array(data):
        return _from_pandas(sys.modules["pandas"].Series(data))
    if is_a(data, "polars", "Series"):
        return _from_polars(data)
    if is_a(data, "pyarrow", "Array", "ChunkedArray"):
        return _from_arrow(data)
    if is_a(data, "xarray", "DataArray", "Variable"):
        return _from_xarray(data)
    if is_frame(data) or is_a(data, "pyarrow", "Table", "RecordBatch"):
        return unwrap(_only_column(data))
    if is_a(data, "numpy.ma", "MaskedArray"):
        word = _from_array(np.asarray(data))
        if not data.dtype.names:
            word.drop(np.ma.getmaskarray(data))
        return word
    if hasattr(data, "__array__") or isinstance(data, (memoryview, array)):
        return _from_array(np.asarray(data))
    if isinstance(data, os.PathLike):
        raise TypeError(f"expected a sequence of values, not a path; {READ_THE_FILE}")
    if is_groupby(data):
        raise ValueError(f"expected one series, not a groupby; {MANY}")
    if isinstance(data, (Mapping, Set)) or not isinstance(data, Iterable):
        raise TypeError(f"expected a sequence of values, not {type(data).__name__}")
    return _from_items(list(data))


def is_groupby(data: Any) -> bool:
    """Tell whether `data` is a pandas or a Polars frame or series that is split into groups."""
    in_pandas = is_a(data, "pandas.core.groupby.groupby", "BaseGroupBy")
    return in_pandas or is_a(data, "polars.dataframe.group_by", "GroupBy")


def _is_extension_array(data: Any) -> bool:
    return is_a(data, "pandas.api.extensions", "ExtensionArray")


def _only_column(frame: Any) -> Any:
    columns = frame.shape[1]
    if columns != 1:
        raise ValueError(
            f"expected one series, not a data frame of {columns} columns: pick a column; {MANY}"
        )
    if is_a(frame, "pandas", "DataFrame"):
        return frame.iloc[:, 0]
    return frame.to_series() if is_a(frame, "polars", "DataFrame") else frame.column(0)


def _from_array(values: Array) -> Word:
    if values.ndim != 1:
        hint = f"; {MANY}" if values.ndim else ""
        raise ValueError(f"expected one dimension, not an array of shape {values.shape}{hint}")
    # A view keeps its shape and dtype whatever the caller does to the array's.
    return Word(values.astype(object) if values.dtype.kind == "T" else values.view(), len(values))


def _from_items(items: list[Any] | tuple[Any, ...]) -> Word:
    types = set(map(type, items))
    if any(issubclass(kind, (list, tuple)) for kind in types):
        raise ValueError(NESTED)
    plain = types <= {bool, int, float}
    return Word(narrowest(items, types) if plain else objects(items), len(items))


def _from_present(present: Any, missing: Array) -> Word:
    """Read what is left of a nullable series, whose integers would turn into floats whole."""
    word = _from_array(np.asarray(present))
    if len(present) < len(missing):
        word.n, word.rows = len(missing), np.flatnonzero(~missing)
    return word


def _from_pandas(series: Any) -> Word:
    pandas, dtype = sys.modules["pandas"], series.dtype
    if isinstance(dtype, np.dtype):
        owner = series.copy(deep=False)
        word = _from_array(owner.to_numpy())
        word.owner = owner
    elif isinstance(dtype, pandas.CategoricalDtype):
        if not dtype.ordered:
            raise TypeError(_UNORDERED + "give them one with .cat.reorder_categories(ordered=True)")
        word = _from_array(series.array.codes)
        word.categories = np.array(dtype.categories)
        word.drop(word.values < 0)
    elif isinstance(dtype, pandas.ArrowDtype):
        word = _from_arrow(series.array.__arrow_array__())
        if dtype.kind == "M":
            # pandas gives dates a finer unit than Arrow does.
            word.values = word.values.astype(dtype.numpy_dtype, copy=False)
    else:
        zone = getattr(dtype, "tz", None)
        values = (series if zone is None else series.dt.tz_convert(None)).array
        missing = np.asarray(values.isna())
        present = values[~missing] if missing.any() else values
        primitive = getattr(values.dtype, "numpy_dtype", None) if dtype.kind in "biufmM" else None
        word = _from_present(np.asarray(present, dtype=primitive), missing)
        word.zone = zone
    word.name = series.name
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


def _from_arrow(column: Any) -> Word:
    pa = sys.modules["pyarrow"]
    if pa.types.is_dictionary(column.type):
        raise TypeError("an Arrow dictionary is not read; convert it to an ordered categorical")
    try:
        column = _in_plain_layout(column)
        present = column.drop_null()
        if present.type == pa.time64("ns"):
            nanoseconds = np.asarray(present.cast(pa.int64()))
            # Python's times end at microseconds.
            if (nanoseconds % 1000).any():
                present = nanoseconds.view("m8[ns]")
        word = _from_present(present, np.asarray(column.is_null()))
    except pa.ArrowNotImplementedError as error:
        raise TypeError(f"Arrow values of type {column.type} are not read") from error
    word.zone = getattr(column.type, "tz", None)
    return word


def _in_plain_layout(column: Any) -> Any:
    """Rewrite the Arrow layouts from which Arrow cannot drop the nulls."""
    pa = sys.modules["pyarrow"]
    if pa.types.is_run_end_encoded(column.type):
        return optional("pyarrow.compute").run_end_decode(column)
    plain = {"string_view": pa.large_string(), "binary_view": pa.large_binary()}
    return column.cast(plain[str(column.type)]) if str(column.type) in plain else column


def _from_xarray(data: Any) -> Word:
    # NumPy would see the text of categories, and floats for nullable integers. Categories that
    # have no order of their own do compare as their values.
    held = data.data
    if _is_extension_array(held) and getattr(held, "ordered", True):
        word = unwrap(held)
    else:
        word = _from_array(np.asarray(data))
    word.axis = getattr(data, "indexes", {}).get(data.dims[0])
    return word
