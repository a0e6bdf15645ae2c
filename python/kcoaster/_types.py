"""The type aliases of the package."""

import datetime
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray


class _HasArray(Protocol):
    def __array__(self) -> NDArray[Any]: ...


class _PandasGroupBy(Protocol):
    def get_group(self, name: Any, /) -> Any: ...


class _PolarsGroupBy(Protocol):
    def map_groups(self, function: Any, /) -> Any: ...


Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.intp]
Records: TypeAlias = np.recarray[Any, np.dtype[np.record]]
State: TypeAlias = dict[str, Any]

Data: TypeAlias = Iterable[Any] | _HasArray
Keyed: TypeAlias = Mapping[Any, Any] | _PandasGroupBy | _PolarsGroupBy
K: TypeAlias = SupportsIndex | Literal["auto"]
_Length: TypeAlias = float | str | datetime.timedelta | np.timedelta64
Period: TypeAlias = _Length | tuple[_Length, _Length]
NanPolicy: TypeAlias = Literal["raise", "omit"]
