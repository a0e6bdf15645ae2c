import copy
import pickle
import pickletools
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import support
from support import PAPER, PAPER_INDICES

import kcoaster

DAYS = pd.date_range("2024-01-01", periods=12, name="day")
INDEXES = {
    "range": pd.RangeIndex(5, 29, 2),
    "dates": DAYS,
    "zoned": DAYS.tz_localize("America/New_York"),
    "periods": DAYS.to_period("D"),
    "durations": DAYS - DAYS[0],
    "words": pd.Index(list("abcdefghijk$")),
    "repeats": pd.Index([1.5, 0.5] * 6),
    "nullable": pd.Index([*range(11), None], dtype="Int64"),
    "categories": pd.CategoricalIndex(list("xy" * 6), list("yx"), ordered=True),
    "intervals": pd.interval_range(0, 12),
    "levels": pd.MultiIndex.from_product([list("ab"), DAYS[:6]], names=["site", "day"]),
}


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def test_the_fields_of_the_papers_example():
    found = kcoaster.longest(PAPER)
    assert (len(found), found.k, found.strict, found.n, found.missing) == (10, 3, False, 12, 0)
    assert np.flatnonzero(found.mask).tolist() == PAPER_INDICES
    runs = [("down", 0, 2, 3), ("up", 2, 4, 3), ("down", 4, 7, 3), ("up", 7, 10, 3)]
    assert found.runs.tolist() == runs
    assert found.turns.tolist() == [("valley", 2, 2, 1), ("peak", 4, 4, 6), ("valley", 7, 7, 3)]
    assert (found.turns[1].kind, found.runs[-1]["end"]) == ("peak", 10)
    assert (found.labels, found.certainty) == (None, None)
    for name in ("indices", "values", "mask", "runs", "turns", "peaks"):
        assert not getattr(found, name).flags.writeable
    with pytest.raises(AttributeError):
        found.length = 3


@pytest.mark.parametrize("name", INDEXES)
def test_an_index_survives_pickles_frames_and_pictures(name):
    index = INDEXES[name]
    found = kcoaster.longest(pd.Series(PAPER, index=index))
    stored = pickle.dumps(found)
    assert b"pandas" not in stored
    for one in (found, pickle.loads(stored)):
        pd.testing.assert_index_equal(one.labels, index[PAPER_INDICES])
        assert one.to_frame().index.equals(index)
        assert list(one.turns["label"]) == list(index[[2, 4, 7]])
        ElementTree.fromstring(one._repr_svg_())
    found.plot().figure.canvas.draw()


def stored_results():
    """What results-1.pickle holds. That file is never written again."""
    grades = pd.Categorical.from_codes([0, 1, -1, 2, 1, 0], ["low", "mid", "high"], ordered=True)
    return [
        *(kcoaster.longest(pd.Series(PAPER, index, name="level")) for index in INDEXES.values()),
        kcoaster.longest(grades, strict=True, nan_policy="omit", certainty=True),
        kcoaster.longest(pd.Series(INDEXES["zoned"]), k=4),
        kcoaster.common(["871264435161", "8761243516"]),
        kcoaster.profile(PAPER),
    ]


def test_a_pickle_of_format_1_still_loads():
    loaded = pickle.loads(Path(__file__).with_name("results-1.pickle").read_bytes())
    for old, new in zip(loaded, stored_results(), strict=True):
        assert old == new
        assert repr(old) == repr(new)
        frames = [one.to_frame().reset_index().astype(str) for one in (old, new)]
        pd.testing.assert_frame_equal(*frames)
        ElementTree.fromstring(old._repr_svg_())


def test_pickles_name_no_private_module():
    results = stored_results()
    stored = pickle.dumps(results, protocol=3)
    names = {arg.split()[0] for op, arg, _ in pickletools.genops(stored) if op.name == "GLOBAL"}
    assert {name for name in names if name.startswith(("kcoaster", "pandas"))} == {"kcoaster"}
    assert pickle.loads(stored) == copy.deepcopy(results) == results


def test_a_newer_pickle_is_refused():
    for result in stored_results()[-3:]:
        blank = type(result).__new__(type(result))
        with pytest.raises(ValueError, match=r"format 4 .* upgrade kcoaster"):
            blank.__setstate__(result.__getstate__() | {"version": 4})


def test_an_unpickled_profile_writes_its_page():
    series = pd.Series(PAPER, pd.date_range("2024-01-01", periods=len(PAPER)), name="level")
    profile = kcoaster.profile(series)
    assert pickle.loads(pickle.dumps(profile)).to_html() == profile.to_html()
    old = pickle.loads(Path(__file__).with_name("results-1.pickle").read_bytes())[-1]
    for one in (old, pickle.loads(pickle.dumps(old))):
        assert one == kcoaster.profile(PAPER)
        with pytest.raises(ValueError, match="without its series"):
            one.to_html()


def test_an_iterator_says_that_it_cannot_be_pickled():
    for results in (kcoaster.all_longest(PAPER), kcoaster.all_common([PAPER, PAPER])):
        with pytest.raises(TypeError, match=r"kcoaster's results cannot be pickled.*list"):
            pickle.dumps(results)
        assert len(list(results)) == 2


def test_a_small_input_may_change_afterwards():
    for data in (np.array(PAPER), np.array(PAPER, dtype=object), list(PAPER), pd.Series(PAPER)):
        found = [kcoaster.longest(data), *kcoaster.longest_many([data]), kcoaster.common([data])]
        listed = kcoaster.all_longest(data)
        data[:] = [0] * 12
        for one in [*found, next(listed)]:
            assert one.values.tolist() == [8, 7, 1, 2, 6, 4, 4, 3, 5, 6]


@pytest.mark.parametrize("options", [{}, {"threads": 1}, {"certainty": True}])
def test_a_change_to_a_large_input_is_an_error_and_never_a_wrong_value(options):
    data = np.random.default_rng(1).random(150_000)
    early, late = kcoaster.longest(data, **options), kcoaster.longest(data, **options)
    expected, peaks = data[early.indices], early.peaks
    data[-1] = np.nextafter(data[-1], 2)
    for use in (lambda: late.values, lambda: late.turns, late.to_frame, lambda: pickle.dumps(late)):
        with pytest.raises(RuntimeError, match="changed since the search"):
            use()
    assert np.array_equal(late.mask, early.mask)
    data[:] = 0
    assert np.array_equal(early.values, expected)
    assert np.array_equal(early.peaks, peaks)


def test_a_repr_is_short():
    data = np.random.default_rng(1).random(100_000)
    for result in (kcoaster.longest(data), kcoaster.profile(data, max_k=4), *stored_results()):
        assert len(repr(result)) < 70


def test_the_plot_shows_the_series_the_answer_and_the_turns():
    highs = support.seattle()["temp_max"]
    found = kcoaster.longest(highs, k=15)
    _, ax = plt.subplots()
    assert found.plot(ax) is ax
    assert [len(line.get_xdata()) for line in ax.lines] == [1461, 418, 4, 3]
    assert ax.lines[2].get_ydata().tolist() == highs.iloc[found.peaks].tolist()
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("date", "temp_max")
    assert "2012-08-16<" in found._repr_svg_()


def test_every_result_can_be_drawn():
    odd = pd.Series([-np.inf, 0, None, np.inf], name="$\\bad{$ <&>")
    empty = kcoaster.longest([]), kcoaster.profile([])
    for result in (*stored_results()[-4:], *empty, kcoaster.longest(odd, nan_policy="omit")):
        np.ravel(result.plot())[0].figure.canvas.draw()
        assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
    assert ">high<" in stored_results()[-4]._repr_svg_()
