import copy
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import support

import kcoaster


@pytest.fixture
def highs():
    return support.seattle()["temp_max"]


def wave(cycles=10, period=24, seed=1):
    phase = np.arange(cycles * period) / period
    return np.random.default_rng(seed).normal(0, 0.05, len(phase)) - np.cos(2 * np.pi * phase)


def test_seattle_has_four_summers(highs):
    found = kcoaster.cycles(highs)
    assert found.peaks["value"].tolist() == [34.4, 33.9, 35.6, 35.0]
    assert list(found.peaks["label"]) == list(highs.groupby(highs.index.year).idxmax())
    assert found.peaks["provisional"][1:].tolist() == [False, False, True]
    rate = pytest.approx(365.2425 / found.period)
    assert found.time == {"unit": "days", "period": found.period, "rate": rate, "rate_unit": "year"}
    assert found.k == kcoaster.profile(highs).auto
    assert found.peaks["turn_index"].tolist() == kcoaster.longest(highs, k=found.k).peaks.tolist()
    assert found.evidence["score"] > 0
    with pytest.warns(kcoaster.DataWarning):
        weather = kcoaster.cycles(highs, k=5)
    assert found == kcoaster.cycles(highs, k=found.k) != weather


def test_the_frame_has_a_row_for_each_cycle(highs):
    found = kcoaster.cycles(highs.tz_localize("America/Los_Angeles"))
    frame = found.to_frame()
    assert len(frame) == len(found) >= 2
    assert frame["peak_value"].tolist() == highs.iloc[frame["peak"]].tolist()
    assert str(frame["peak_label"].dt.tz) == "America/Los_Angeles"
    assert frame["duration_time"].tolist() == (frame["end"] - frame["start"]).tolist()
    base = (frame["start_value"] + frame["end_value"]) / 2
    assert frame["amplitude"].tolist() == pytest.approx((frame["peak_value"] - base).tolist())
    turns = found.to_frame(turns=True)
    assert turns.query("kind == 'peak'")["value"].tolist() == found.peaks["value"].tolist()


def test_noise_has_no_cycles():
    found = kcoaster.cycles(np.random.default_rng(1).normal(size=2000))
    assert not found
    assert (found.k, found.period, len(found.peaks), len(found.to_frame())) == (None, None, 0, 0)
    assert "noise" in found.reason
    assert repr(found) == "<Cycles: no cycles>"
    assert found._repr_svg_().startswith("<svg")
    assert kcoaster.cycles([]).to_frame(turns=True).empty


@pytest.mark.parametrize(
    ("index", "unit"),
    [
        (pd.period_range("2000-01", periods=240, freq="M"), "months"),
        (pd.date_range("2024-03-25", periods=240, freq="60min", tz="Europe/Berlin"), "hours"),
        (pd.date_range("2024-01-01", periods=240).as_unit("s"), "days"),
        (pd.Index(pd.date_range("2024-01-01", periods=240).date), "days"),
        (pd.date_range("2024-01-01", periods=240).strftime("%Y/%m/%d"), "days"),
        (pd.to_timedelta(np.arange(240), unit="min"), "minutes"),
    ],
)
def test_times_come_from_the_index(index, unit):
    found = kcoaster.cycles(pd.Series(wave(), index))
    assert (found.time["unit"], found.time["period"]) == (unit, pytest.approx(found.period))
    assert found.cycles["rise_time"].tolist() == found.cycles["rise"].tolist()


def test_rows_are_sorted_by_time_and_keep_their_indices(highs):
    shuffled = highs.mask(highs.index.day == 1).sample(frac=1, random_state=1)
    with pytest.warns(kcoaster.DataWarning, match="sorted"):
        found = kcoaster.cycles(shuffled, nan_policy="omit")
    expected = kcoaster.cycles(shuffled.sort_index(), nan_policy="omit")
    assert shuffled.index[found.peaks["index"]].tolist() == list(expected.peaks["label"])
    assert found.cycles["duration"].tolist() == expected.cycles["duration"].tolist()
    with pytest.raises(ValueError, match="groupby"):
        kcoaster.cycles(pd.concat([highs, highs + 5]))
    with pytest.raises(ValueError, match="index 1460 is missing"):
        kcoaster.cycles(highs.mask(highs.index == highs.index[0])[::-1])


def test_no_cycle_spans_a_hole():
    days = pd.to_datetime(np.r_[0:130, 530:640], unit="D")
    with pytest.warns(kcoaster.DataWarning, match="1 cycle across a hole|has 1 hole"):
        found = kcoaster.cycles(pd.Series(wave(), days))
    assert found.across_holes == 1
    assert found.cycles["duration_time"].max() < 30


def test_wild_values_are_passed_over_unless_kept():
    series = wave()
    series[61] = 40
    with pytest.warns(kcoaster.DataWarning, match="keep_wild"):
        found = kcoaster.cycles(series)
    assert (found.wild.tolist(), found.peaks["value"].max() < 2) == ([61], True)
    assert kcoaster.cycles(series, keep_wild=True).peaks["value"].max() == 40


def test_decimals_keep_their_sizes():
    found = kcoaster.cycles([Decimal(value) / 4 for value in [9, 5, 0, 1, 8, 12] * 6])
    assert set(found.cycles["amplitude"]) == {3.0}
    assert found.peaks["value"][0] == Decimal(3)


@pytest.mark.parametrize("data", ["levels.csv", ["900.5", "1000.25", "80"] * 9])
def test_text_is_refused(data):
    with pytest.raises(TypeError, match=r"path|text"):
        kcoaster.cycles(data)


def test_a_second_scale_is_named():
    found = kcoaster.cycles(wave(140) + 1.5 * wave(20, 168, seed=2))
    assert sorted([len(found.peaks), *found.other_scales["peaks"]]) == [20, 140]


@pytest.mark.parametrize("threads", [1, 3])
def test_a_batch_equals_single_calls(threads):
    waves = {period: wave(8, period) for period in (12, 30, 100)}
    expected = {key: kcoaster.cycles(series) for key, series in waves.items()}
    assert kcoaster.cycles_many(waves, threads=threads) == expected
    assert kcoaster.cycles_many(waves.values(), threads=threads) == list(expected.values())
    stacked = pd.concat({key: pd.Series(series) for key, series in waves.items()})
    assert kcoaster.cycles_many(stacked.groupby(level=0), threads=threads) == expected
    with pytest.raises(ValueError, match=r"series 'b'.*missing"):
        kcoaster.cycles_many({"a": wave(), "b": [1.0, np.nan]})


def test_a_result_is_pickled_whole_and_ignores_later_writes(highs):
    found = kcoaster.cycles(highs)
    stored = pickle.dumps(found)
    assert b"pandas" not in stored
    for twin in pickle.loads(stored), copy.deepcopy(found):
        assert (twin, twin.evidence) == (found, found.evidence)
        pd.testing.assert_frame_equal(twin.to_frame(), found.to_frame())
    series = wave()
    found = kcoaster.cycles(series)
    series[:] = 0
    assert found.peaks["value"].min() > 0.5


def test_pictures_mark_the_extremes(highs):
    found = kcoaster.cycles(highs)
    marks = {line.get_label(): list(line.get_ydata()) for line in found.plot().lines}
    assert marks["peaks (4)"] == [34.4, 33.9, 35.6, 35.0]
    assert ">2014-08-11<" in found._repr_svg_()


def test_a_level_stretch_without_cycles_is_kept_with_a_warning():
    swings = np.r_[0:60, 59:19:-1, 20:90]
    assert kcoaster.cycles(swings).k is None
    with pytest.warns(kcoaster.DataWarning, match="no cycles"):
        assert kcoaster.longest(swings, k="auto").k == 11
    with pytest.warns(kcoaster.DataWarning, match="no cycles"):
        assert kcoaster.longest_many([wave(), swings], k="auto")[1].k == 11
    with pytest.warns(kcoaster.DataWarning, match="no cycles"):
        profile = kcoaster.profile(swings)
    assert (profile.auto, profile.has_cycles) == (11, False)
