"""Warnings of a series that was probably not meant, and inputs that were once misread."""

import datetime as dt
import io
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from support import PAPER, PAPER_INDICES
from test_process import command

import kcoaster
from kcoaster import DataWarning

PRICES = ["700.5", "800.5", "900.5", "1,000.5", "1,100.5", "950.5", "850.5"]
DAYS = pd.date_range("2024-01-01", periods=12)
ONE_SERIES = [
    kcoaster.longest,
    kcoaster.length,
    kcoaster.is_rollercoaster,
    kcoaster.first_flaw,
    kcoaster.count,
    kcoaster.all_longest,
    kcoaster.sample,
    kcoaster.profile,
    kcoaster.tables,
    kcoaster.next_element_graph,
]
MANY_SERIES = [kcoaster.longest_many, kcoaster.length_many, kcoaster.common, kcoaster.common_count]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (pd.Series(PRICES), "numbers held as text, in which '1,100.5' counts as less than '700.5'"),
        ("levels.csv", "looks like a path"),
        ([5, 6, -9999, 7, -9999], "-9999 occurs 2 times, far from the other values"),
        (pd.Series(PAPER, DAYS[::-1]), "runs backwards, from 2024-01-12"),
    ],
)
@pytest.mark.parametrize("search", ONE_SERIES + MANY_SERIES)
def test_every_search_warns_once_at_the_callers_line(search, data, message):
    with pytest.warns(DataWarning, match=message) as caught:
        search(data if search in ONE_SERIES else [data, data])
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    "data",
    [
        PRICES,
        np.array(PRICES),
        np.array(PRICES, dtype="S"),
        pl.Series(PRICES),
        pa.array(PRICES),
        ["9,5", "10,5", "11,5"],
        ["$9", "$10", "$11"],
        ["-1", "-2", "-3"],
        ["1.5", "2.5", "3.5", "ERR"],
        ["500"] * 5000 + ["1000"] + ["500"] * 5000,
        "1, 2, 10",
    ],
)
def test_numbers_held_as_text_warn_in_any_container_and_spelling(data):
    with pytest.warns(DataWarning, match="numbers"):
        kcoaster.length(data)


def test_a_file_warns_whatever_its_name(tmp_path):
    (tmp_path / "levels").touch()
    with pytest.warns(DataWarning, match="read the file first"):
        kcoaster.length(str(tmp_path / "levels"))
    with pytest.raises(TypeError, match="not a path; read the file first"):
        kcoaster.length(Path("levels.csv"))


@pytest.mark.parametrize(
    "data",
    [
        ["10", "20", "30"],
        ["ant", "bee", "10", "9", "cat"],
        ["2024-01-09", "2024-01-10", "2024-01-11"],
        list("123a"),
        "the quick brown fox.",
        [100, 800, 900, 999],
        np.array([1, 2, 3, 9999], dtype="m8[s]"),
        pd.Series(PAPER, DAYS.repeat(2)[:12]),
        pd.Series(PAPER, DAYS.where(DAYS.day != 5)),
        pd.Series(PAPER, range(12, 0, -1)),
        pd.Series(PAPER, DAYS.shift(25).strftime("%d/%m/%Y")),
        pd.Series(PAPER, DAYS.shift(25).strftime("%b %d, %Y")),
        pd.Series(PAPER, [f"{hour % 24:02}:00" for hour in range(18, 30)]),
        pd.Series(PAPER, [str(x) for x in PAPER]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_what_is_read_rightly_does_not_warn(data):
    assert kcoaster.length(data) >= 3


@pytest.mark.parametrize("last", [-9999, -999.25, 99.9, 99, 1234, 1e20])
def test_sentinels_are_those_of_the_command(last, recwarn):
    values = [1, 2, 3, 4, last]
    kcoaster.length(values)
    _, _, err = command("length", "--word", ",".join(map(str, values)))
    assert len(recwarn) == err.count("far from the other values") == (last not in (99, 1234))


@pytest.mark.parametrize(
    "index",
    [
        DAYS,
        DAYS.tz_localize("Asia/Tokyo"),
        DAYS.to_period("D"),
        DAYS - DAYS[0],
        pd.Index(DAYS.date),
        DAYS.strftime("%Y-%m-%d"),
        DAYS.shift(25).strftime("%d/%m/%Y"),
        pd.Index(DAYS, dtype="timestamp[ns][pyarrow]"),
    ],
)
def test_time_that_restarts_is_placed(index):
    stacked = pd.Series(PAPER, index[[*range(7), *range(5)]])
    for data in (stacked, stacked.to_frame(), xr.DataArray(stacked)):
        with pytest.warns(DataWarning, match="out of order: .* at row 7.*sort_index"):
            assert kcoaster.longest(data).indices.tolist() == PAPER_INDICES


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_frame_of_one_column_is_a_series(frame):
    assert kcoaster.longest(frame({"level": PAPER})) == kcoaster.longest(PAPER)
    with pytest.raises(ValueError, match="2 columns: pick a column"):
        kcoaster.longest(frame({"a": PAPER, "b": PAPER}))


SITES = pd.DataFrame({"site": ["b", "a"] * 12, "level": np.c_[PAPER, range(12)].ravel()})


@pytest.mark.parametrize(
    ("data", "keys"),
    [
        ({"b": PAPER, "a": range(12)}, ["b", "a"]),
        (SITES.groupby("site", sort=False)["level"], ["b", "a"]),
        (SITES.groupby("site", sort=False)[["level"]], ["b", "a"]),
        (SITES.groupby("site", sort=False), ["b", "a"]),
        (SITES.assign(year=1).groupby(["site", "year"], sort=False), [("b", 1), ("a", 1)]),
        (
            pl.DataFrame(SITES.to_dict("list")).group_by("site", maintain_order=True),
            [("b",), ("a",)],
        ),
    ],
)
def test_groups_give_results_by_key(data, keys):
    expected = [kcoaster.longest(PAPER), kcoaster.longest(range(12))]
    assert list(kcoaster.longest_many(data).items()) == list(zip(keys, expected))
    assert kcoaster.length_many(data) == dict(zip(keys, [10, 12]))


def test_a_group_keeps_its_labels():
    found = kcoaster.longest_many(SITES.groupby("site")["level"])["b"]
    assert SITES.loc[found.labels, "level"].tolist() == found.values.tolist()


def test_errors_and_warnings_name_the_key():
    with pytest.raises(ValueError, match=r"series 'b': .*index 1 is missing"):
        kcoaster.length_many({"a": PAPER, "b": [1.0, np.nan]})
    with pytest.raises(TypeError, match=r"series 'b': .*not int"):
        kcoaster.longest_many({"a": PAPER, "b": 5})
    with pytest.raises(ValueError, match=r"\['level', 'other'\]: pick a column"):
        kcoaster.longest_many(SITES.assign(other=1).groupby("site"))
    with pytest.raises(ValueError, match="axis=1"):
        kcoaster.longest_many({"a": PAPER}, axis=1)
    with pytest.raises(ValueError, match=r"not a groupby.*longest_many"):
        kcoaster.longest(SITES.groupby("site")["level"])
    with pytest.warns(DataWarning, match=r"series 'b' \(and 1 more\): the values are numbers"):
        kcoaster.length_many({"a": PAPER, "b": PRICES, "c": PRICES})


def holed(values):
    return [*values[:2], None, *values[2:]]


GRADES = list("hgfedcba")
NANOSECONDS = pa.array(holed(PAPER), pa.time64("ns"))
VIEWS = pa.array(holed([f"word {x}" for x in PAPER]), pa.string_view())
BIG = holed([2**62 + x for x in PAPER])
FRAGILE = {
    "categorical": pd.Categorical(holed([GRADES[x - 1] for x in PAPER]), GRADES, ordered=True),
    "nullable": pd.array(BIG, dtype="Int64"),
}


def assert_read_whole(data):
    found = kcoaster.longest(data, nan_policy="omit")
    assert found.indices.tolist() == [row + (row >= 2) for row in PAPER_INDICES]
    assert len(set(found.values.tolist())) == 8


@pytest.mark.parametrize("name", FRAGILE)
def test_xarray_keeps_order_and_precision(name):
    data = xr.DataArray(FRAGILE[name])
    if isinstance(data.dtype, np.dtype):
        pytest.skip("this xarray converts the values itself")
    assert_read_whole(data)
    assert_read_whole(data.variable)


@pytest.mark.parametrize(
    "column",
    [
        NANOSECONDS,
        VIEWS,
        VIEWS.cast(pa.binary_view()),
        pa.RunEndEncodedArray.from_arrays(list(range(1, 14)), BIG),
    ],
    ids=lambda column: str(column.type),
)
def test_arrow_keeps_order_and_precision(column):
    assert_read_whole(column)
    assert_read_whole(pa.chunked_array([column[:5], column[5:]]))
    assert_read_whole(pd.Series(pd.arrays.ArrowExtensionArray(column)))


def test_whole_microseconds_stay_times_of_day():
    found = kcoaster.longest(pa.array([1000, 2000, 3000], pa.time64("ns")))
    assert found.values[0] == dt.time(microsecond=1)


def test_arrow_dates_in_pandas_have_its_unit():
    dates = pd.Series(DAYS.date, dtype="date32[pyarrow]")
    assert kcoaster.longest(dates).values.dtype == dates.dtype.numpy_dtype


def test_a_multiindex_is_refused_in_our_own_words():
    with pytest.raises(ValueError, match="not a MultiIndex; pick one with get_level_values"):
        kcoaster.longest(pd.MultiIndex.from_product([[1, 2], [3, 4]]))


def test_a_column_of_prices_as_pandas_reads_it():
    text = "price\n" + "\n".join(f'"{price}"' for price in PRICES)
    with pytest.warns(DataWarning, match="thousands"):
        kcoaster.longest(pd.read_csv(io.StringIO(text))["price"])
    found = kcoaster.longest(pd.read_csv(io.StringIO(text), thousands=","))
    assert found.turns["value"].tolist() == [1100.5]
