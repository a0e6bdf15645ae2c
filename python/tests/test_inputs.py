import array
import datetime as dt
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support import PAPER, PAPER_INDICES

import kcoaster

INTEGERS = [f"{kind}{size}" for kind in "iu" for size in (1, 2, 4, 8)]
DTYPES = [*INTEGERS, "f2", "f4", "f8", "g", "M8[D]", "M8[ns]", "m8[s]", "U1", "U3", "S2"]
LETTERS = list("hgfedcba")
GRADES = [LETTERS[x - 1] for x in PAPER]
BIG = [2**62 + x for x in PAPER]
TIMES = pd.to_datetime(PAPER, unit="h", utc=True).tz_convert("Asia/Tokyo")


def unaligned(values):
    moved = np.frombuffer(b"\0" + values.tobytes(), dtype=values.dtype, offset=1)
    assert values.dtype.alignment == 1 or not moved.flags.aligned
    return moved


LAYOUTS = {
    "plain": lambda x: x,
    "read-only": lambda x: np.frombuffer(x.tobytes(), dtype=x.dtype),
    "strided": lambda x: x.repeat(3)[::3],
    "backwards": lambda x: x[::-1].copy()[::-1],
    "swapped": lambda x: x.astype(x.dtype.newbyteorder()),
    "unaligned": unaligned,
    "masked": np.ma.array,
    "objects": lambda x: np.fromiter(x, dtype=object),
    "scalars": list,
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", DTYPES)
def test_every_dtype_in_every_layout(dtype, layout):
    values = np.array(PAPER).astype(dtype)
    found = kcoaster.longest(LAYOUTS[layout](values))
    assert found.indices.tolist() == PAPER_INDICES
    assert np.array_equal(found.values, values[PAPER_INDICES])
    assert found.peaks.tolist() == [4]
    assert kcoaster.longest(LAYOUTS[layout](values)[:0]).length == 0


class OnlyLess:
    def __init__(self, key):
        self.key = key

    def __lt__(self, other):
        return self.key < other.key


CONTAINERS = {
    "tuple": tuple(PAPER),
    "str": "871264435161",
    "astral str": "".join(chr(0xFFFB + x) for x in PAPER),
    "bytes": bytes(PAPER),
    "bytearray": bytearray(PAPER),
    "array": array.array("d", PAPER),
    "dict values": dict(enumerate(PAPER)).values(),
    "words": [f"word {x}" for x in PAPER],
    "huge": [10**400 + x for x in PAPER],
    "uint64": np.array([2**63 - 4 + x for x in PAPER], dtype=np.uint64),
    "Decimal": [Decimal(f"1.{x:030}") for x in PAPER],
    "Fraction": [1 + Fraction(x, 10**30) for x in PAPER],
    "longdouble": 1 + np.finfo(np.longdouble).eps * np.array(PAPER),
    "date": [dt.date(2020, 1, x) for x in PAPER],
    "only <": [OnlyLess(x) for x in PAPER],
    "tuples": pd.Series([(0, x) for x in PAPER]),
    "pandas": pd.Series(BIG),
    "pandas index": pd.Index(BIG),
    "pandas array": pd.array(BIG, dtype="Int64"),
    "pandas Float32": pd.Series(PAPER, dtype="Float32"),
    "pandas Arrow": pd.Series(BIG, dtype="int64[pyarrow]"),
    "pandas sparse": pd.Series(PAPER, dtype="Sparse[float]"),
    "pandas str": pd.Series(map(str, PAPER), dtype="string"),
    "pandas zoned": pd.Series(TIMES),
    "pandas Arrow zoned": pd.Series(TIMES, dtype="timestamp[us, tz=Asia/Tokyo][pyarrow]"),
    "pandas Arrow date": pd.Series([dt.date(2020, 1, x) for x in PAPER], dtype="date32[pyarrow]"),
    "pandas timedelta": pd.Series(pd.to_timedelta(PAPER, unit="s")),
    "pandas period": pd.Series([pd.Period(f"200{x}", "Y") for x in PAPER]),
    "pandas categorical": pd.Series(pd.Categorical(GRADES, LETTERS, ordered=True)),
    "polars": pl.Series(BIG),
    "polars chunks": pl.concat([pl.Series(BIG[:5]), pl.Series(BIG[5:])], rechunk=False),
    "polars Int128": pl.Series([2**100 + x for x in PAPER], dtype=pl.Int128),
    "polars decimal": pl.Series([Decimal(f"1.{x:030}") for x in PAPER]),
    "polars str": pl.Series(list(map(str, PAPER))),
    "polars date": pl.Series(PAPER).cast(pl.Date),
    "polars time": pl.Series(PAPER).cast(pl.Time),
    "polars zoned": pl.Series(PAPER).cast(pl.Datetime("ns", "Asia/Tokyo")),
    "polars enum": pl.Series(GRADES, dtype=pl.Enum(LETTERS)),
    "arrow": pa.array(BIG),
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_every_container(name):
    found = kcoaster.longest(CONTAINERS[name])
    assert found.indices.tolist() == PAPER_INDICES
    assert found.turns["kind"].tolist() == ["valley", "peak", "valley"]
    assert found.to_frame()["kept"].sum() == 10
    assert found._repr_svg_().startswith("<svg")
    assert kcoaster.common([CONTAINERS[name]] * 2).indices[1].tolist() == PAPER_INDICES


def test_iterators_booleans_zeros_and_infinities():
    assert kcoaster.length(iter(PAPER)) == 10
    assert kcoaster.length(range(7)) == 7
    assert "ud800" in kcoaster.longest("\0\ud800\ud801\ud802")._repr_svg_()
    assert kcoaster.length(np.array([True, False, True])) == 0
    assert kcoaster.length([False, True, 2]) == 3
    assert kcoaster.length([-0.0, 0.0, 1.0]) == 0
    assert kcoaster.length([-np.inf, 10**400, np.inf]) == 3


@pytest.mark.parametrize(
    "rise",
    [
        [2.0**53, 2**53 + 1, 2.0**53 + 2],
        [np.float64(2**53), np.int64(2**53 + 1), np.uint64(2**53 + 2)],
        [-1, 2**63, 2**63 + 1],
        [Decimal("0.1"), 0.1, np.float32(0.1)],
        [Fraction(1, 3), Decimal("0." + "3" * 40 + "4"), np.longdouble(1) / 2],
    ],
)
def test_mixed_numbers_are_never_rounded(rise):
    for data in (rise, np.fromiter(rise, dtype=object)):
        assert kcoaster.is_rollercoaster(data, strict=True)
        assert kcoaster.longest(data).runs.tolist() == [("up", 0, 2, 3)]


def test_zoned_times_are_ordered_by_the_instant():
    times = pd.Series(pd.date_range("2024-10-27", periods=12, freq="30min", tz="Europe/Berlin"))
    found = kcoaster.longest(times, strict=True)
    assert found.length == 12
    pd.testing.assert_series_equal(found.to_frame()["value"], times, check_names=False)


def holed(values, hole=None):
    return [*values[:2], hole, *values[2:], hole]


HOLED = {
    "NaN": np.array(holed(PAPER, np.nan)),
    "float16": np.array(holed(PAPER, np.nan), dtype="f2"),
    "longdouble": np.array(holed(PAPER, np.nan), dtype="g"),
    "NaT": np.array(holed(PAPER, "NaT"), dtype=">M8[s]"),
    "timedelta": np.array(holed(PAPER, "NaT"), dtype="m8[s]"),
    "masked": np.ma.masked_equal(holed(BIG, 0), 0),
    "masked and NaN": np.ma.masked_equal([*holed(PAPER, np.nan)[:-1], 0], 0),
    "None": holed(BIG),
    "NaN among integers": holed(BIG, np.nan),
    "NaN among words": holed(list(map(str, PAPER)), np.nan),
    "pd.NA": holed(BIG, pd.NA),
    "pd.NaT": holed(list(TIMES), pd.NaT),
    "np.ma.masked": holed(BIG, np.ma.masked),
    "Decimal": holed(BIG, Decimal("sNaN")),
    "pandas Int64": pd.Series(holed(BIG), dtype="Int64"),
    "pandas Arrow": pd.Series(holed(BIG), dtype="int64[pyarrow]"),
    "pandas str": pd.Series(holed(list(map(str, PAPER)))),
    "pandas zoned": pd.Series(holed(list(TIMES))),
    "pandas categorical": pd.Categorical(holed(GRADES), LETTERS, ordered=True),
    "polars": pl.Series(holed(BIG)),
    "polars null and NaN": pl.Series([*holed(PAPER, np.nan)[:-1], None], dtype=pl.Float64),
    "polars enum": pl.Series(holed(GRADES), dtype=pl.Enum(LETTERS)),
    "arrow": pa.chunked_array([holed(BIG)]),
}


@pytest.mark.parametrize("name", HOLED)
def test_missing_values_raise_or_keep_their_rows(name):
    with pytest.raises(ValueError, match=r"index 2 is missing.*nan_policy"):
        kcoaster.longest(HOLED[name])
    found = kcoaster.longest(HOLED[name], nan_policy="omit", certainty=True)
    assert found.indices.tolist() == [0, 1, 3, 4, 5, 6, 7, 8, 9, 11]
    assert (found.n, found.missing, found.valleys.tolist()) == (14, 2, [3, 8])
    assert found.certainty[1:4].tolist() == ["always", "", "always"]
    frame = found.to_frame()
    assert np.flatnonzero(frame["value"].isna()).tolist() == [2, 13]
    assert np.flatnonzero(frame["role"] == "missing").tolist() == [2, 13]
    assert frame["value"].nunique() == 8


@pytest.mark.parametrize(
    "data", [[], "", [None], [np.nan] * 3, pd.Series([]), pl.Series([None]), np.ma.masked_all(2)]
)
def test_nothing_is_an_answer(data):
    found = kcoaster.longest(data, nan_policy="omit")
    assert (found.length, len(found.runs), len(found.turns), found.mask.any()) == (0, 0, 0, False)
    assert len(found.to_frame()) == len(data)
    assert found._repr_svg_().startswith("<svg")
    assert len(kcoaster.profile(data, nan_policy="omit").stretches) == 0
    assert kcoaster.common([PAPER, data], nan_policy="omit").length == 0


@pytest.mark.parametrize(
    ("data", "error", "message"),
    [
        (5, TypeError, "not int"),
        (None, TypeError, "not NoneType"),
        ({1, 2, 3}, TypeError, "not set"),
        ({1: 2}, TypeError, "not dict"),
        (np.array(5), ValueError, r"shape \(\)"),
        (np.eye(3), ValueError, r"shape \(3, 3\).*longest_many"),
        ([[1, 2], [3]], ValueError, "nested"),
        ([np.arange(3)] * 2, ValueError, "nested"),
        (pd.DataFrame({"a": PAPER, "b": PAPER}), ValueError, "pick a column"),
        (pl.DataFrame({"a": PAPER, "b": PAPER}), ValueError, "pick a column"),
        (np.array([1j]), TypeError, "complex128 have no order"),
        ([np.complex64(1)], TypeError, "no order"),
        (np.zeros(2, dtype="i4,i4"), TypeError, "no order"),
        ([1, "2", 3], TypeError, "cannot be ordered.*'str' and 'int'"),
        ([{1}, {2}, {1, 2}], TypeError, "have no order"),
        ([np.datetime64("3000"), np.datetime64(1, "ns")], ValueError, "one unit"),
        (pd.Series(GRADES, dtype="category"), TypeError, "categories have no order"),
        (pl.Series(GRADES, dtype=pl.Categorical), TypeError, "polars.Enum"),
        (pl.Series([[1], [2]]), TypeError, "no order"),
        (pa.array(GRADES).dictionary_encode(), TypeError, "ordered categorical"),
    ],
)
def test_bad_input_names_the_cause(data, error, message):
    with pytest.raises(error, match=message):
        kcoaster.longest(data)


@pytest.mark.parametrize("wrap", [np.asarray, lambda x: pd.Series(x, copy=False), pl.Series])
@pytest.mark.parametrize("dtype", ["f8", "i4", "M8[ns]"])
def test_a_contiguous_array_is_not_copied(dtype, wrap):
    values = np.random.default_rng(1).integers(100, size=1_000_000).astype(dtype)
    data = wrap(values)
    kcoaster.longest(data[:10])
    tracemalloc.start()
    found = kcoaster.longest(data, nan_policy="omit")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert found.length > 0
    assert peak < values.nbytes / 2
