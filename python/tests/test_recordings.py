"""`cycles` on simulated recordings: rates, hints, axes, the further tables and many results."""

import datetime
import io
import json
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import support
from test_process import command

import kcoaster


def wave(cycles=12, period=80):
    """From 1 up to 3 and back, with its first valley a quarter of a period in."""
    return 2 - np.cos(2 * np.pi * (np.arange(int((cycles + 0.5) * period)) / period - 0.25))


def holed():
    series = wave(45) + np.random.default_rng(1).normal(0, 0.02, 3640)
    series[1625:2025] = np.nan
    return series.round(3)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        (["--rate", 100], {"rate": 100}),
        (["--rate", 100, "--period", "0.5s:1s"], {"rate": 100, "period": ("0.5s", "1s")}),
        (["--invert", "--min-amplitude", "20%"], {"invert": True, "min_amplitude": "20%"}),
    ],
)
@pytest.mark.filterwarnings("ignore::kcoaster.DataWarning")
def test_every_table_is_the_commands(tmp_path, flags, options):
    path = tmp_path / "series.npy"
    np.save(path, holed())
    found = kcoaster.cycles(holed(), nan_policy="omit", **options)
    assert len(found.episodes) == 2
    for table in [], ["turns"], ["episodes"], ["mean_cycle"], ["rows"], ["summary"]:
        which = [f"--{name}".replace("_", "-") for name in table]
        out = command("cycles", path, *flags, *which, "--format", "csv")[1]
        theirs = pd.read_csv(io.StringIO(out), dtype={"flags": str}).fillna({"flags": ""})
        ours = found.to_frame(**dict.fromkeys(table, True))
        if table == ["summary"]:
            ours, theirs = (it.astype(object).where(it.notna(), "") for it in (ours, theirs))
        pd.testing.assert_frame_equal(ours, theirs[ours.columns], check_dtype=False)
        lacking = theirs.drop(columns=[*ours, "time_unit"], errors="ignore")
        assert lacking.isna().all(axis=None)
    theirs = json.loads(command("cycles", path, *flags, "--format", "json")[1])
    assert (found.time, list(found.cautions)) == (theirs.get("time"), list(theirs["cautions"]))


@pytest.mark.parametrize(
    "period",
    [
        80,
        np.float32(80),
        "0.8s",
        ("400ms", "1.5s"),
        [60, 100],
        datetime.timedelta(seconds=0.8),
        pd.Timedelta("800ms"),
        (np.timedelta64(500, "ms"), np.timedelta64(1, "s")),
    ],
)
def test_a_period_has_many_forms(period):
    found = kcoaster.cycles(wave(), rate=100, period=period)
    assert (len(found.peaks), found.time["rate"]) == (12, pytest.approx(75))


@pytest.mark.parametrize(
    ("options", "error", "remedy"),
    [
        ({"rate": 0}, ValueError, "above 0"),
        ({"rate": np.nan}, ValueError, "above 0"),
        ({"rate": "fast"}, TypeError, "rows a second"),
        ({"period": "1s"}, ValueError, "pass rate"),
        ({"period": (9, 3)}, ValueError, "shorter period first"),
        ({"period": (1, 2, 3)}, ValueError, r"\(low, high\)"),
        ({"period": True}, TypeError, "rows, a duration"),
        ({"min_amplitude": -1}, ValueError, "above 0"),
        ({"min_amplitude": "20%"}, ValueError, "in the series' units"),
        ({"invert": "yes"}, TypeError, "invert"),
    ],
)
def test_a_bad_option_is_refused_with_its_remedy(options, error, remedy):
    for search, data in (kcoaster.cycles, wave() - 2), (kcoaster.cycles_many, [wave() - 2]):
        with pytest.raises(error, match=remedy):
            search(data, **options)


def test_a_rate_is_refused_beside_times():
    with pytest.raises(ValueError, match="leave rate out"):
        kcoaster.cycles(pd.Series(wave(), pd.date_range("2024", periods=1000)), rate=1)


@pytest.mark.parametrize(
    ("name", "start", "step", "unit"),
    [("time (ms)", 0, 4, "seconds"), ("year", 1000, 1, "years"), ("time", 3, 0.25, None)],
)
def test_a_rising_index_is_the_axis_that_the_command_finds(tmp_path, name, start, step, unit):
    series = pd.Series(wave(), pd.Index(start + step * np.arange(1000), name=name), name="v")
    series.to_csv(tmp_path / "series.csv")
    out = command("cycles", tmp_path / "series.csv", "-c", "v", "--format", "json")[1]
    found = kcoaster.cycles(series)
    assert found.time == json.loads(out)["time"]
    assert found.time["unit"] == unit


def test_an_index_that_counts_rows_or_does_not_rise_is_no_axis():
    for index in np.arange(1000) + 7, np.arange(1000.0) % 300:
        assert kcoaster.cycles(pd.Series(wave(), index)).time is None
    table = pd.DataFrame({"site": ["a", "b"] * 1000, "v": wave().repeat(2)})
    assert kcoaster.cycles_many(table.groupby("site")["v"])["b"].time is None


def test_no_cycles_names_the_best_scale_and_a_given_k_warns():
    noise = np.random.default_rng(1).normal(size=2000)
    found = kcoaster.cycles(noise)
    assert "period=" in found.reason
    assert found.reason.endswith(f"which period={found.best_scale['period']:.4g} shows")
    with pytest.warns(kcoaster.DataWarning) as warnings:
        shown = kcoaster.cycles(noise, k=found.best_scale["k"])
    assert shown.cautions["weak_evidence"] in [str(it.message) for it in warnings]


@pytest.mark.filterwarnings("ignore::kcoaster.DataWarning")
def test_hints_say_which_cycles_are_meant():
    pulse = np.loadtxt(support.ROOT / "examples" / "simulated-pulse.csv", skiprows=1)
    assert 67 <= len(kcoaster.cycles(pulse, rate=30, period=("0.4s", "1.5s")).peaks) <= 71
    assert 5 <= len(kcoaster.cycles(pulse, rate=30, period=("5s", "20s")).peaks) <= 6
    walk = np.loadtxt(support.ROOT / "examples" / "simulated-walk.csv", skiprows=1)
    assert 119 <= len(kcoaster.cycles_many([walk], min_amplitude=1.5)[0].peaks) <= 121
    none = kcoaster.cycles(wave(), min_amplitude=5)
    assert not none
    assert "the series has 12 peaks" in none.reason


@pytest.mark.filterwarnings("ignore:the table lacks 1 of 4 series")
def test_many_results_join_in_one_unit():
    many = {
        "hourly": pd.Series(wave(6, 24), pd.date_range("2024", periods=156, freq="h")),
        "daily": pd.Series(wave(6, 24), pd.date_range("2024", periods=156)),
        "flat": np.zeros(50),
        "untimed": wave(6, 24),
    }
    found = kcoaster.cycles_many(many)
    table = kcoaster.cycles_frame(found, key="site")
    assert table["site"].tolist() == [key for key in many for _ in range(len(found[key]))]
    assert set(table["time_unit"]) == {"hours"}
    durations = table.groupby("site", sort=False)["duration_time"].mean()
    np.testing.assert_array_equal(durations, [24, 24 * 24, np.nan])
    episodes = kcoaster.cycles_frame(found.values(), episodes=True, unit="days")
    assert episodes["key"].tolist() == [0, 1, 3]
    assert episodes["period_time"][:2].tolist() == pytest.approx([1, 24])
    assert kcoaster.cycles_frame([]).empty
    with pytest.raises(TypeError, match="cycles_many"):
        kcoaster.cycles_frame(found["daily"])
    with pytest.raises(ValueError, match="another name"):
        kcoaster.cycles_frame(found, key="peak")
    bare = kcoaster.cycles(pd.Series(wave(), np.arange(1000) / 4))
    with pytest.raises(ValueError, match="bare numbers"):
        kcoaster.cycles_frame([found["daily"], bare])


@pytest.mark.filterwarnings("ignore::kcoaster.DataWarning")
def test_a_pickle_has_every_table_and_the_picture_every_chart():
    found = kcoaster.cycles(holed(), rate=100, invert=True, nan_policy="omit")
    twin = pickle.loads(pickle.dumps(found))
    for table in "turns", "episodes", "mean_cycle", "rows", "summary":
        pd.testing.assert_frame_equal(*(it.to_frame(**{table: True}) for it in (found, twin)))
    assert (twin, twin.cautions, twin.inverted) == (found, found.cautions, True)
    assert twin._repr_svg_() == found._repr_svg_()
    figure = twin.plot().figure
    figure.canvas.draw()
    titles = " ".join(ax.get_title("left") for ax in figure.axes)
    assert figure.axes[0].get_xlabel() == "seconds"
    assert figure.axes[0].lines[0].get_xdata()[-1] == 36.39
    plt.close(figure)
    for chart in "cycles a minute", "close up", "mean cycle":
        assert chart in titles
        assert chart in found._repr_svg_()
