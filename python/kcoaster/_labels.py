"""A pandas index as plain data, so that a pickle does not depend on the version of pandas."""

import contextlib
import datetime
import re
from typing import Any

import numpy as np

from ._optional import optional
from ._types import State

# pandas 2.2 renamed these units of a period. pandas 3 no longer reads the old names, and pandas
# 2.1 does not read all the new ones. A pickle may have either.
_NEW_UNITS = {"A": "Y", "H": "h", "T": "min", "S": "s", "L": "ms", "U": "us", "N": "ns"}
_OLD_UNITS = {new: old for old, new in _NEW_UNITS.items()}


def plain_zone(zone: Any) -> Any:
    """Return a zone of pytz or dateutil as its name for pandas, or else as a fixed offset."""
    library = type(zone).__module__.partition(".")[0]
    if library not in ("pytz", "dateutil"):
        return zone
    if library == "pytz" and zone.zone is not None:
        return zone.zone
    _, found, name = str(getattr(zone, "_filename", "")).rpartition("zoneinfo/")
    if found:
        return f"dateutil/{name}"
    offset = zone.utcoffset(None)
    return zone if offset is None else datetime.timezone(offset)


def _respelled(dtype: str, units: dict[str, str]) -> str:
    """Rename the unit in a dtype such as ``period[A-DEC]`` or ``period[6H]``."""
    return re.sub(r"(?<=[\[\d])[A-Za-z]+", lambda unit: units.get(unit[0], unit[0]), dtype)


def _period_dtype(name: str) -> Any:
    parse = optional("pandas").api.types.pandas_dtype
    try:
        return parse(_respelled(name, _NEW_UNITS))
    except TypeError:
        return parse(_respelled(name, _OLD_UNITS))


def flatten(index: Any) -> State:
    """Describe an index with built-in types and NumPy arrays."""
    pd = optional("pandas")
    state: State
    if isinstance(index, pd.MultiIndex):
        levels = [flatten(level) for level in index.levels]
        state = {"kind": "multi", "levels": levels, "codes": [np.array(c) for c in index.codes]}
    elif isinstance(index, pd.RangeIndex):
        state = {"kind": "range", "range": (index.start, index.stop, index.step)}
    elif isinstance(index, pd.CategoricalIndex):
        state = {"kind": "category", "categories": flatten(index.categories)}
        state |= {"codes": np.array(index.codes), "ordered": index.ordered}
    elif isinstance(index, pd.IntervalIndex):
        state = {"kind": "interval", "left": flatten(index.left), "right": flatten(index.right)}
        state |= {"closed": index.closed}
    elif isinstance(index, pd.PeriodIndex):
        state = {"kind": "period", "ordinals": index.array.view("i8")}
        state |= {"dtype": _respelled(str(index.dtype), _NEW_UNITS)}
    elif isinstance(index.dtype, pd.DatetimeTZDtype):
        state = {"kind": "zoned", "utc": index.tz_convert(None).to_numpy()}
        state |= {"zone": plain_zone(index.tz)}
    elif str(index.dtype).startswith(("timestamp[", "duration[")):
        # The items of these Arrow types would be objects of pandas.
        native = index.array.__arrow_array__().to_pandas()
        state = flatten(pd.Index(native)) | {"arrow": str(index.dtype)}
    elif isinstance(index.dtype, np.dtype):
        state = {"kind": "array", "values": index.to_numpy()}
    else:
        values = index.to_numpy(dtype=object, na_value=None)
        state = {"kind": "extension", "values": values, "dtype": str(index.dtype)}
    return state | {"names": list(index.names)}


def rebuild(state: State) -> Any:
    """Undo `flatten`."""
    pd = optional("pandas")
    match state["kind"]:
        case "multi":
            index = pd.MultiIndex([rebuild(level) for level in state["levels"]], state["codes"])
        case "range":
            index = pd.RangeIndex(*state["range"])
        case "category":
            categories, ordered = rebuild(state["categories"]), state["ordered"]
            index = pd.Index(pd.Categorical.from_codes(state["codes"], categories, ordered))
        case "interval":
            ends = rebuild(state["left"]), rebuild(state["right"])
            index = pd.IntervalIndex.from_arrays(*ends, closed=state["closed"])
        case "period":
            dtype = _period_dtype(state["dtype"])
            index = pd.Index(pd.arrays.PeriodArray(state["ordinals"], dtype=dtype))
        case "zoned":
            index = pd.DatetimeIndex(state["utc"]).tz_localize("UTC").tz_convert(state["zone"])
        case "array":
            index = pd.Index(state["values"], dtype=state["values"].dtype, tupleize_cols=False)
        case _:
            try:
                index = pd.Index(state["values"], dtype=state["dtype"])
            except (TypeError, NotImplementedError, ImportError):
                # This pandas cannot make the dtype from its name.
                index = pd.Index(state["values"], tupleize_cols=False)
    if "arrow" in state:
        with contextlib.suppress(ImportError):
            index = index.astype(state["arrow"])
    index.names = state["names"]
    return index
