"""A pandas index as plain data, so that a pickle does not depend on the version of pandas."""

from typing import Any

import numpy as np

from ._optional import optional
from ._types import State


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
        state = {"kind": "period", "ordinals": index.array.view("i8"), "dtype": str(index.dtype)}
    elif isinstance(index.dtype, pd.DatetimeTZDtype):
        state = {"kind": "zoned", "utc": index.tz_convert(None).to_numpy(), "zone": index.tz}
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
            dtype = pd.api.types.pandas_dtype(state["dtype"])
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
    index.names = state["names"]
    return index
