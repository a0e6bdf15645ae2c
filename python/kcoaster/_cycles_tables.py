"""The library's tables of cycles, in the rows, labels and values of the input.

The extension describes their columns. A stored table has all but the labels, the values and the
unit of time, and counts the rows as they were searched: in the order of time.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _native
from ._cycles_input import Series
from ._types import Array, Indices

Table: TypeAlias = dict[str, Array]


class Column(NamedTuple):
    """A column that `is_flat_only` is left out of the record arrays."""

    name: str
    kind: str
    is_flat_only: bool


COLUMNS = {
    table: [Column(*column) for column in columns]
    for table, columns in _native.table_columns().items()
}
# For each kind of column that is stored, what it holds if an older pickle lacks it.
_UNKNOWN: dict[str, Any] = {
    **dict.fromkeys(["index", "count"], np.intp(-1)),
    **dict.fromkeys(["place", "number", "time"], np.nan),
    "truth": False,
    "text": "",
}


def stored(table: str, known: dict[str, Any]) -> Table:
    """Make a whole table of the columns from the extension, or of those that a pickle has."""
    columns = {}
    for name, kind, _ in COLUMNS[table]:
        cells = known.get(name)
        if isinstance(cells, tuple):
            words, codes = cells
            columns[name] = np.array(words or [""])[codes]
        elif cells is not None:
            columns[name] = cells
        elif kind in _UNKNOWN:
            columns[name] = np.full(max(map(len, known.values()), default=0), _UNKNOWN[kind])
    return columns


def input_rows(series: Series, rows: Indices) -> Indices:
    """Return the input's row for each row that was searched."""
    return rows if series.order is None else series.order[rows]


def shown(
    table: str, cells: Table, series: Series, time: dict[str, Any] | None, *, flat: bool
) -> dict[str, Any]:
    """Return the columns of a stored table: for pandas if it is `flat`, and else for records."""
    word, index = series.word, series.word.index()
    # The summaries of several series must fit together, with times or without.
    is_summary = table == "summary"
    columns: dict[str, Any] = {}
    for name, kind, is_flat_only in COLUMNS[table]:
        if kind in ("label", "value"):
            rows = cells[name.removesuffix(kind).rstrip("_") or "index"]
        match kind:
            case _ if is_flat_only and not flat:
                pass
            case "time" if time is None and not is_summary:
                pass
            case "time_unit":
                if is_summary:
                    columns[name] = np.array([time and time["unit"]])
            case "index":
                columns[name] = input_rows(series, cells[name])
            case "label":
                if flat and index is not None:
                    columns[name] = index.take(rows).to_flat_index()
                elif not flat and table != "cycles":
                    columns[name] = (
                        np.full(len(rows), None) if index is None else index.take(rows).to_numpy()
                    )
            case "value":
                columns[name] = word.column_at(rows) if flat else word.take(word.positions_of(rows))
            case "place":
                rows = cells["index"]
                own, offset = input_rows(series, rows), cells[name] - rows
                runs_back = input_rows(series, np.minimum(rows + 1, word.n - 1)) == own - 1
                columns[name] = own + np.where(runs_back, -offset, offset)
            case _:
                columns[name] = cells[name]
    if table == "episodes":
        # Python released these columns in another order than the command.
        for name in ["amplitude"] if flat else ["amplitude", "start_label", "end_label"]:
            columns[name] = columns.pop(name)
    return columns
