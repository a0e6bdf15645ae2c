"""Pickles across releases and versions of pandas, with and without pytz."""

import importlib.util
import io
import pickle
import sys
from pathlib import Path

import old_pandas
import pandas as pd
import pytest
import second_release
import third_release
from old_pandas import INSTANTS, VALUES
from test_results import stored_results

import kcoaster

STORED = Path(__file__).with_name("results-1-pandas-2.1.pickle").read_bytes()
LOADERS = {
    "C": pickle.loads,
    "Python": pickle._loads,
    "pandas": lambda stored: pd.read_pickle(io.BytesIO(stored)),
}
without_pytz = pytest.mark.skipif(
    importlib.util.find_spec("pytz") is not None, reason="pytz is installed"
)


def shown(result):
    """Every label and value as text, which has the offset of a time and the unit of a period."""
    return result.to_frame().reset_index().map(str).to_dict("list")


@pytest.mark.parametrize("loader", LOADERS)
def test_the_pickles_of_the_first_release_under_pandas_2_1_open_whole(loader):
    loaded = LOADERS[loader](STORED)
    for name, fresh in old_pandas.results().items():
        assert loaded[name] == fresh, name
        for old in (loaded[name], pickle.loads(pickle.dumps(loaded[name]))):
            if name.startswith("dateutil"):
                # pandas 2 cannot print the times in a zone of dateutil 3.
                assert old.labels.equals(fresh.labels)
                assert "Asia/Tokyo" in str(old.labels.tz)
            else:
                assert shown(old) == shown(fresh), name
    assert str(loaded["Europe/Berlin"].labels.tz) == "Europe/Berlin"
    assert loaded["6h"].labels.dtype == old_pandas.periods("6h").dtype
    # One hour of the clock occurs twice among these.
    assert [one.timestamp() for one in loaded["datetimes"].values] == [
        one.timestamp() for one in INSTANTS
    ]
    assert str(loaded["pytz UTC"].labels[0]) == "2024-10-26 21:00:00+00:00"
    assert str(loaded["pytz offset"].labels[0]) == "2024-10-26 22:30:00+01:30"


def test_the_pickles_of_the_first_release_under_pandas_3_open_whole():
    loaded = pickle.loads(Path(__file__).with_name("results-1.pickle").read_bytes())
    for old, fresh in zip(loaded, stored_results(), strict=True):
        assert old == fresh
        assert shown(old) == shown(fresh)


def test_the_pickles_of_the_second_release_open_whole():
    stored = Path(__file__).with_name("results-1-cycles.pickle").read_bytes()
    cycles, others = pickle.loads(stored)
    assert others == second_release.others()
    assert len(cycles) == 12
    for name, (loaded, then) in cycles.items():
        for old in (loaded, pickle.loads(pickle.dumps(loaded))):
            now = second_release.shown(old)
            assert {field: now[field] for field in then} == then, name
            assert old == loaded
            # What that release did not measure is marked as unknown.
            assert list(old.cautions) == ["old_pickle"]
            assert (old.mean_cycle, len(old.to_frame(episodes=True))) == (None, 0)
            assert old.to_frame()["interval"].isna().all()
            assert old._repr_svg_().startswith("<svg")
    zoned = cycles["zoned"][0]
    assert len(zoned.plot().lines[2].get_xdata()) == len(zoned.peaks) == 6
    assert "<html" in zoned.to_html()


def test_the_pickles_of_the_third_release_open_whole():
    cycles, others = pickle.loads(Path(__file__).with_name("results-2.pickle").read_bytes())
    assert others == second_release.others()
    assert len(cycles) == 14
    for name, (loaded, then) in cycles.items():
        for old in (loaded, pickle.loads(pickle.dumps(loaded))):
            now = third_release.shown(old)
            assert {field: now[field] for field in then} == then, name
            assert "duty" in old.cautions["old_pickle"]
            assert old.to_frame()["duty"].isna().all()
            assert not old.peaks["clean"].any()
            assert old.to_frame(rows=True)["phase"].isna().sum() == old.n
            assert old.to_frame(summary=True)["cycles"].tolist() == [len(old)]
    assert "cycles a minute" in cycles["rate"][0]._repr_svg_()


@without_pytz
def test_nothing_else_sees_a_stand_in_for_pytz():
    pickle.loads(STORED)
    assert "pytz" not in sys.modules
    with pytest.raises(ModuleNotFoundError):
        pickle.loads(b"cpytz\n_UTC\n(tR.")
    # This one fails in the middle of a result.
    with pytest.raises((pickle.UnpicklingError, EOFError)):
        pickle.loads(pickle.dumps(kcoaster.longest(VALUES))[:-20])
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("pytz")


@pytest.mark.parametrize("name", old_pandas.indexes())
def test_an_index_is_stored_plainly(name):
    index = old_pandas.indexes()[name]
    stored = pickle.dumps(kcoaster.longest(pd.Series(VALUES, index)))
    for trace in (b"pandas", b"pytz", b"dateutil.", b"period[A", b"H]", b"period[T"):
        assert trace not in stored
    pd.testing.assert_index_equal(pickle.loads(stored).to_frame().index, index)


def test_zoned_values_are_stored_plainly():
    found = kcoaster.longest(pd.Series(old_pandas.BERLIN))
    assert b"pytz" not in pickle.dumps(found)
    assert shown(pickle.loads(pickle.dumps(found))) == shown(found)
