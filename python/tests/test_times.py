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
