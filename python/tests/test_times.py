"""Order, stacking and holes in a time index, which Python and the command find alike."""

import numpy as np
import pandas as pd
import pytest

import kcoaster
from kcoaster import DataWarning

WAVE = np.sin(np.arange(600) * np.pi / 12).round(3)
DAYS = pd.date_range("2024-01-01", periods=600)


@pytest.mark.parametrize("start", ["2024-10-26 22:00", "2024-03-30 22:00"])
@pytest.mark.parametrize("as_text", [False, True])
@pytest.mark.parametrize("step", [1, -1])
def test_a_change_of_the_clock_is_no_disorder(start, as_text, step):
    local = pd.date_range(start, periods=600, freq="min", tz="Europe/Berlin").tz_localize(None)
    series = pd.Series(WAVE, local.astype(str) if as_text else local)[::step]
    with pytest.warns(DataWarning) as caught:
        found = kcoaster.cycles(series)
    assert any("summer time" in str(warning.message) for warning in caught)
    assert len(found.peaks) == 25
    assert set(found.cycles["duration_time"]) == {24}


def test_rows_without_a_value_have_no_say_in_the_order():
    both = pd.concat([pd.Series(WAVE, DAYS), pd.Series(np.nan, DAYS)])
    time = kcoaster.cycles(both, nan_policy="omit").time
    assert (time["unit"], time["period"]) == ("days", pytest.approx(24))
    assert kcoaster.length(both, nan_policy="omit") == kcoaster.length(WAVE)


def test_stacked_series_are_refused_with_their_place():
    with pytest.raises(ValueError, match=r"starts over at .* row 600, .* groupby"):
        kcoaster.cycles(pd.concat([pd.Series(WAVE, DAYS)] * 2))


def test_holes_and_repeats_are_warned_of():
    holed = pd.Series(WAVE, DAYS).drop(DAYS[100:200])
    with pytest.warns(DataWarning, match=r"a hole: .* at row 100, .* neighbours"):
        kcoaster.length(holed)
    with pytest.warns(DataWarning, match="repeats in 300 rows, first .* at row 1;"):
        kcoaster.cycles(pd.Series(WAVE, DAYS[:300].repeat(2)))


@pytest.mark.parametrize("as_text", [False, True])
def test_summer_time_is_undone_on_local_times_alone(as_text):
    # Both lack 02:00 on the last Sunday of March: one for the clock, and one for a lost row.
    local = pd.date_range("2024-03-25", periods=600, freq="60min", tz="Europe/Berlin")
    local = local.tz_localize(None)
    zoned = local.tz_localize("UTC")
    with pytest.warns(DataWarning, match="summer time"):
        found = kcoaster.cycles(pd.Series(WAVE, local.astype(str) if as_text else local))
    assert found.cycles["duration_time"].max() == 24
    found = kcoaster.cycles(pd.Series(WAVE, zoned.astype(str) if as_text else zoned))
    assert found.cycles["duration_time"].max() == 25
    assert kcoaster.cycles(WAVE, time=zoned).cycles["duration_time"].max() == 25


def test_rows_that_share_a_coarse_stamp_are_spread_within_it():
    stamps = pd.date_range("2024-01-01", periods=6, freq="s").repeat(100)
    with pytest.warns(DataWarning, match="spread evenly"):
        found = kcoaster.cycles(pd.Series(WAVE, stamps))
    assert found.time["period"] == pytest.approx(0.24)


@pytest.mark.parametrize(
    ("name", "step", "unit", "period"),
    [("time (ms)", 250, "seconds", 6), ("t", 2, None, 48), (None, 0.5, None, 12)],
)
@pytest.mark.parametrize("rows", [np.arange(600)[::-1], np.arange(600) * 7 % 600])
def test_numbers_that_are_times_are_sorted(name, step, unit, period, rows):
    series = pd.Series(WAVE, pd.Index(np.arange(600) * step, name=name)).iloc[rows]
    for data, time in (series, None), (series.to_numpy(), series.index):
        with pytest.warns(DataWarning, match="sorted by time"):
            found = kcoaster.cycles(data, time=time)
        assert (found.time["unit"], found.time["period"]) == (unit, pytest.approx(period))
    with pytest.raises(ValueError, match="starts over"):
        kcoaster.cycles(pd.concat([series.sort_index().rename_axis("time")] * 2))


@pytest.mark.parametrize("name", [None, "id"])
def test_other_numbers_out_of_order_are_only_labels(name):
    found = kcoaster.cycles(pd.Series(WAVE, pd.Index(np.arange(600) * 7 % 600, name=name)))
    assert (found.time, found.period) == (None, pytest.approx(24))


def test_a_multiindex_is_used_or_refused():
    both = pd.concat(
        {"a": pd.Series(WAVE, DAYS), "b": pd.Series(WAVE, DAYS)}, names=["site", "day"]
    )
    tagged = pd.Series(WAVE, pd.MultiIndex.from_arrays([np.arange(600) % 3, DAYS]))
    groups = kcoaster.cycles_many(both.groupby(level="site"))
    for found in kcoaster.cycles(both.loc[["a"]]), kcoaster.cycles(tagged), groups["b"]:
        assert (found.time["unit"], found.time["period"]) == ("days", pytest.approx(24))
    for stacked in both, both.swaplevel().sort_index():
        with pytest.raises(ValueError, match=r"MultiIndex .*'site'.* groupby"):
            kcoaster.cycles(stacked)


def test_a_rate_may_be_a_float32():
    assert kcoaster.cycles(WAVE, rate=np.float32(250)).time["period"] == pytest.approx(24 / 250)


def test_periods_may_lie_before_the_first_timestamp():
    found = kcoaster.cycles(pd.Series(WAVE, pd.period_range("1500-01", periods=600, freq="M")))
    assert (found.time["unit"], found.time["period"]) == ("months", pytest.approx(24))
