import pickle

import numpy as np
import pandas as pd
import pytest

import kcoaster

WAVE = np.sin(np.arange(1500) / 8) + np.random.default_rng(1).normal(0, 0.05, 1500)


def peaks_of(chunks, **options):
    stream = kcoaster.CycleStream(**options)
    return np.concatenate([*map(stream.extend, chunks), stream.finish()])


@pytest.mark.parametrize("rate", [None, 50])
def test_the_records_are_like_those_of_the_whole(rate):
    whole, live = kcoaster.cycles(WAVE, rate=rate).peaks, peaks_of([WAVE], rate=rate)
    assert live.dtype == whole.dtype
    for name in {"index", "value", "episode", "interval", "fine_time"} & set(whole.dtype.names):
        np.testing.assert_allclose(live[name], whole[name])


def test_chunks_of_any_size_and_type_give_the_same_peaks():
    counts = np.round(100 * WAVE).astype(int)
    whole = peaks_of([counts])["index"].tolist()
    assert len(whole) == 30
    kinds = [list, pd.Series, lambda part: part.astype(np.float32)]
    parts = [kinds[i % 3](part) for i, part in enumerate(np.array_split(counts, 47))]
    for chunks in counts, counts.tolist(), [[], *parts]:
        assert peaks_of(chunks)["index"].tolist() == whole


def test_missing_values_are_gaps():
    holed = np.where((np.arange(1500) // 100) == 7, np.nan, WAVE)
    peaks = peaks_of([holed[:720], [None] * 30, holed[750:]])
    assert peaks["episode"].tolist() == [0] * 14 + [1] * 14
    assert np.nanmax(peaks["interval"]) < 60


def test_misuse_is_an_error():
    with pytest.raises(ValueError, match="pass rate"):
        kcoaster.CycleStream(period="2s")
    stream = kcoaster.CycleStream()
    with pytest.raises(TypeError, match="numbers"):
        stream.extend("abc")
    with pytest.raises(TypeError, match="pickled"):
        pickle.dumps(stream)
    assert len(stream.finish()) == 0
    with pytest.raises(ValueError, match="finished"):
        stream.extend([1])
