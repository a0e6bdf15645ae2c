import functools
import importlib
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import support
from dask.distributed import Client, LocalCluster

import kcoaster

RECORDINGS = Path(os.environ.get("KCOASTER_RECORDINGS", support.ROOT / "../shared/recordings"))
# A word in the label of a published row, and the kind of its recordings.
KINDS = {
    "ECG": "ecg",
    "pulse": "pulse",
    "breathing": "respiration",
    "walk": "gait",
    "ventilator": "ventilator",
    "neuron": "neuron",
    "fridge": "machine",
    "tide": "geophysical",
    "activity": "activity",
    "business": "economic",
}


@pytest.fixture
def example(monkeypatch):
    monkeypatch.syspath_prepend(support.ROOT / "examples")
    return importlib.import_module


@pytest.mark.filterwarnings("ignore::kcoaster.DataWarning")
def test_dask_matches_a_single_process(example, tmp_path):
    rng = np.random.default_rng(1)
    times = pd.date_range("2024-01-01", periods=500, freq="h")
    waves = {f"s{i}": np.sin(np.arange(500) / (5 + i)) + rng.normal(0, 0.1, 500) for i in range(7)}
    wide = pd.DataFrame(waves | {"flat": 1.0}, times).mask(rng.random((500, 8)) < 0.02)
    readings = wide.rename_axis("time").reset_index().melt("time", var_name="sensor")
    readings = readings.sample(frac=1, random_state=1)
    for part in range(4):
        readings.iloc[part::4].to_parquet(tmp_path / f"part.{part}.parquet", index=False)
    alone = kcoaster.cycles_many(dict(wide.items()), nan_policy="omit")
    expected = kcoaster.cycles_frame(alone, key="sensor", unit="seconds")

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            # Dask serves its health routes over HTTP even without a dashboard.
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            worker_dashboard_address=None,
            local_directory=tmp_path / "scratch",
        ) as cluster,
        Client(cluster) as client,
    ):
        table = example("dask_cycles").cycles_per_sensor(f"{tmp_path}/*.parquet")
        found = client.compute(table).result()
        table.to_parquet(tmp_path / "cycles", write_index=False)
        workers = client.run(lambda: "kcoaster" in __import__("sys").modules)
    assert list(workers.values()) == [True, True]
    assert len(expected) > 50
    assert set(expected["sensor"]) == set(waves)
    for one in found, pd.read_parquet(tmp_path / "cycles"):
        in_order = one.sort_values(["sensor", "peak_label"], ignore_index=True)
        assert {"peak_value", "interval_time", "flags"} < set(one)
        pd.testing.assert_frame_equal(in_order, expected[one.columns], check_dtype=False)


def test_the_comparison_with_find_peaks_gives_both_sides_good_parameters(example):
    table = example("beside_find_peaks").compare(trials=3)
    defaults = table.index.str.endswith("defaults")
    assert table["clean: peaks"][defaults].tolist() == [354, 167]
    assert table["right"].tolist() == list(~defaults)


def test_the_comparison_scores_simulated_cycles_and_noise(example):
    beside, simulated = example("beside_find_peaks"), example("simulated_cycles")
    case = simulated.draw(simulated.FAMILIES["noisy wave"], np.random.default_rng(1))
    peaks = beside.cycles(case.values)
    assert simulated.is_right(case, peaks)
    assert not simulated.is_right(case, peaks[::2])
    assert beside.on_simulated(trials=1).loc["noisy wave", "cycles"] == 100
    assert beside.on_noise(trials=1)["cycles"].sum() == 0
    counts = beside.speed((10**4,)).filter(like="peaks")
    assert counts["cycles: peaks"].tolist() == counts["true peaks"].tolist() == [100, 0]


def test_the_score_on_recordings_allows_a_lag_and_counts_both_kinds_of_error(example):
    f1, marks = example("on_recordings").f1, np.arange(200, 2200, 100)
    assert f1(marks + 40, marks, 2400) == 1
    assert f1(marks[::2], marks, 2400) == pytest.approx(2 / 3, abs=0.03)
    assert f1(np.arange(200, 2200, 50), marks, 2400) == pytest.approx(2 / 3, abs=0.03)
    assert f1(marks[:0], marks, 2400) == 0


@pytest.mark.skipif(not RECORDINGS.is_dir(), reason="needs recordings in KCOASTER_RECORDINGS")
@pytest.mark.parametrize("page", ["README.md", "docs/cycles.md"])
def test_the_published_scores_are_those_of_this_build(example, page):
    scores = own_scores(example("on_recordings"))
    rows = re.findall(
        r"^\| (\d+(?= [a-zA-Z])|All \d+)([^|]*)\| \**([\d.]+)",
        (support.ROOT / page).read_text(),
        re.M,
    )
    assert len(rows) > 5
    for count, label, published in rows:
        kinds = [kind for word, kind in KINDS.items() if word in label.split(":")[0]]
        chosen = scores if count.startswith("All") else scores[kinds[:1]]
        assert (len(chosen), float(published)) == (int(count.split()[-1]), round(chosen.mean(), 2))


@functools.cache
def own_scores(on_recordings):
    index = pd.read_csv(RECORDINGS / "index.tsv", sep="\t")
    each = [on_recordings.load(RECORDINGS, name) for name in index["name"]]
    scores = [on_recordings.f1(on_recordings.cycles(x), marks, len(x)) for x, marks in each]
    return pd.Series(scores, index["kind"])
