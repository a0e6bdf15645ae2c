"""The tables of cycles at work: the guide's recipe, rows, summaries, and given times."""

import doctest
import sys

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pytest
import support
from test_recordings import wave

import kcoaster

HOURS = pd.date_range("2024-03-28", periods=1000, freq="h", tz="Europe/Berlin", name="t")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.filterwarnings("ignore::kcoaster.DataWarning")
def test_the_guides_recipe_gives_the_variability_of_the_normal_beats(seed):
    guide = (support.ROOT / "docs" / "guide.md").read_text(encoding="utf-8")
    sources = [it.source for it in doctest.DocTestParser().get_examples(guide)]
    recipe = {"pd": pd}
    exec(next(it for it in sources if it.startswith("def rmssd")), recipe)

    rng = np.random.default_rng(seed)
    beats = np.cumsum(0.8 + 0.03 * np.sin(np.arange(400) * 1.3) + rng.normal(0, 0.008, 400))
    # An early beat looks normal. An odd one is wide, and too little early for that to tell.
    kinds = rng.choice(["normal", "early", "odd"], 400, p=[0.9, 0.05, 0.05])
    beats -= np.select([kinds == "early", kinds == "odd"], [0.22, 0.06])
    seconds = np.arange(0, beats[-1] + 0.5, 1 / 250)
    pulse = 0.1 * np.sin(seconds) + rng.normal(0, 0.01, len(seconds))
    for beat, width in zip(beats, np.where(kinds == "odd", 0.09, 0.03)):
        pulse += np.exp(-(((seconds - beat) / width) ** 2))

    normal = (kinds[1:] == "normal") & (kinds[:-1] == "normal")
    true, naive = (
        np.sqrt(np.nanmean(np.diff(np.where(which, np.diff(beats), np.nan)) ** 2))
        for which in (normal, True)
    )
    assert naive > 3 * true
    assert recipe["rmssd"](kcoaster.cycles(pulse, rate=250)) == pytest.approx(true, rel=0.1)


@pytest.mark.filterwarnings("ignore::kcoaster.DataWarning")
def test_rows_stand_as_they_were_given_and_agree_with_the_mean_cycle():
    series = pd.Series(wave(), HOURS).mask(np.arange(1000) == 300).sample(frac=1, random_state=1)
    found = kcoaster.cycles(series, nan_policy="omit")
    rows = found.to_frame(rows=True)
    assert rows["index"].tolist() == list(range(1000))
    np.testing.assert_array_equal(rows["value"], series)
    assert rows["label"].tolist() == series.index.tolist()
    assert rows["cycle"][found.cycles["peak"]].tolist() == list(range(12))
    rows = rows.dropna()
    mean = np.interp(100 * rows["phase"], found.mean_cycle["phase"], found.mean_cycle["mean"])
    np.testing.assert_allclose(rows["value"], mean, atol=0.02)


def test_only_the_summary_has_every_series():
    many = {"good": wave(), "flat": np.ones(50), "dead": np.full(50, np.nan)}
    found = kcoaster.cycles_many(many, rate=100, nan_policy="omit")
    summary = kcoaster.cycles_frame(found, summary=True).set_index("key")
    assert summary["cycles"].to_dict() == {"good": 12, "flat": 0, "dead": 0}
    assert summary["reason"].isna().tolist() == [True, False, False]
    assert summary.loc["good", ["rate", "amplitude"]].tolist() == pytest.approx([75, 2])
    with pytest.warns(kcoaster.DataWarning, match="lacks 2 of 3 series; summary=True"):
        kcoaster.cycles_frame(found)
    with pytest.raises(ValueError, match="choose one of rows and summary"):
        found["good"].to_frame(rows=True, summary=True)


@pytest.mark.parametrize(
    "time",
    [
        HOURS,
        pd.Series(HOURS),
        pl.Series(HOURS),
        HOURS.tz_convert(None).to_numpy().astype("M8[h]"),
        HOURS.to_pydatetime().tolist(),
        HOURS.astype(str).tolist(),
        (HOURS - HOURS[0]).to_pytimedelta(),
        pl.Series("time (h)", range(1000)),
    ],
    ids=lambda time: type(time).__name__,
)
def test_times_may_come_beside_the_values(time):
    found = kcoaster.cycles(pl.Series(wave()), time=time)
    assert (found.time["unit"], found.time["period"]) == ("hours", pytest.approx(80))
    assert found.to_frame()["peak_label"][0] == time[60]


def test_times_need_no_pandas_and_are_sorted(monkeypatch):
    times = np.arange(1000).astype("M8[D]")[::-1]
    monkeypatch.setitem(sys.modules, "pandas", None)
    monkeypatch.setattr(kcoaster._containers, "is_a", lambda *_: False)
    with pytest.warns(kcoaster.DataWarning, match="backwards, from 1972-09-26 to 1970-01-01"):
        found = kcoaster.cycles(wave()[::-1], time=times)
    assert (found.peaks["index"][0], found.time["unit"]) == (939, "days")


@pytest.mark.parametrize("library", [pd, pl])
def test_a_column_of_a_frame_or_of_each_group_may_be_the_time(library):
    days = np.arange(1000).astype("M8[D]").astype("M8[ms]")
    frame = library.DataFrame({"site": ["a", "b"] * 500, "t": days, "v": wave()})
    grouped = frame.groupby("site") if library is pd else frame.group_by("site")
    answers = [
        kcoaster.cycles(frame[["t", "v"]], time="t"),
        *kcoaster.cycles_many(frame[["t", "v"]], time="t"),
        *kcoaster.cycles_many(grouped, time="t").values(),
        *kcoaster.cycles_many([wave()], time=days),
        *kcoaster.cycles_many({"a": wave()}, time={"a": days}).values(),
    ]
    assert [round(found.time["period"]) for found in answers] == [80] * 6


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"time": np.arange(9)}, ValueError, "9 rows, and the series has 1000"),
        ({"time": np.arange(1000) % 300}, ValueError, "starts over at 0 at row 300"),
        ({"time": np.r_[0:999, np.inf]}, ValueError, "is inf at row 999"),
        ({"time": ["soon"] * 1000}, TypeError, "not .*soon"),
        ({"time": 0.01}, TypeError, "a time for each row"),
        ({"time": "t"}, ValueError, "names no column"),
        ({"time": HOURS, "rate": 1}, ValueError, "not both"),
    ],
)
def test_bad_times_are_refused(options, error, cause):
    for search, data in (kcoaster.cycles, wave()), (kcoaster.cycles_many, [wave()]):
        with pytest.raises(error, match=cause):
            search(data, **options)


def test_a_table_is_one_series_or_many_as_it_was_meant():
    both = np.column_stack([wave(), wave()])
    for table in both, pd.DataFrame(both), pl.DataFrame(both), both.tolist():
        with pytest.raises(ValueError, match=r"; cycles_many\(\) takes"):
            kcoaster.cycles(table)
    assert kcoaster.cycles(wave()[None]) == kcoaster.cycles(both[:, :1]) == kcoaster.cycles(wave())
    with pytest.warns(kcoaster.DataWarning, match="1000 series of 2 values each.*axis=0"):
        kcoaster.cycles_many(both)
    assert all(kcoaster.cycles_many(both, axis=0))
    assert not any(kcoaster.cycles_many(both, axis=1))


def test_the_picture_of_many_sharp_beats_is_readable():
    rows = np.arange(40_000)
    beats = sum(
        size * np.exp(-(((rows % 100 - at) / 2) ** 2)) for at, size in [(50, 1), (55, -0.3)]
    )
    found = kcoaster.cycles(beats, time=pd.to_timedelta(10 * rows, unit="ms"))
    assert found.mean_cycle["mean"].argmax() > 90
    whole, _, _, mean = found.plot().figure.axes
    assert mean.lines[0].get_ydata().argmax() == 50
    for ax in whole, found.plot(plt.subplots()[1]):
        series, rollercoaster, peaks, _ = ax.lines
        assert (ax.get_xlabel(), series.get_xdata()[-1]) == ("seconds", 399.99)
        assert (len(rollercoaster.get_xdata()), len(peaks.get_xdata())) == (0, 400)
        assert peaks.get_markersize() <= 2
        plt.close(ax.figure)
