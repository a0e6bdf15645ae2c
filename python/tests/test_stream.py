import copy
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import support
from support import PAPER
from test_process import python, sends_ctrl_c

import kcoaster


def fed(*chunks, **options):
    stream = kcoaster.Stream(**options)
    for chunk in chunks:
        stream.extend(chunk)
    return stream


@pytest.mark.parametrize("strict", [False, True])
def test_every_prefix_agrees_with_brute_force_whatever_the_dtypes(strict):
    rng = random.Random(1)
    for _ in range(60):
        stream, seen = kcoaster.Stream(strict=strict), []
        while len(seen) < 9:
            dtype = rng.choice(["i1", "i8", "u2", "u8", "f2", "f4", "f8", "g", "?"])
            chunk = np.array([rng.randrange(8) / 2 for _ in range(rng.randrange(4))]).astype(dtype)
            stream.extend(chunk)
            seen += chunk.astype(float).tolist()
            expected = support.all_longest(seen, strict=strict) or [[]]
            assert (stream.length, stream.n) == (len(expected[0]), len(seen))


@pytest.mark.parametrize("k", [3, 16, 100])
def test_a_long_series_has_the_length_of_one_search(k):
    series = np.random.default_rng(k).normal(size=60_000).cumsum()
    stream = kcoaster.Stream(k=k)
    for chunk in np.array_split(series, 7):
        stream.extend(chunk)
        assert stream.length == kcoaster.length(series[: stream.n], k=k)
    assert stream.n == len(series)


DAYS = np.arange(3).astype("M8[D]")
GRADES = pd.Categorical(["low", "mid", "high"], ["low", "mid", "high"], ordered=True)
UTC = pd.Series(DAYS).dt.tz_localize("UTC")


@pytest.mark.parametrize(
    "rise",
    [
        ([2.0**53], [2**53 + 1], [2.0**53 + 2]),
        ([2**63 - 1], np.array([2**63], "u8"), [2.0**63 + 2048]),
        ([-1], np.array([2**63], "u8"), [np.inf]),
        ([0.0], [0.1], np.array([0.1], "f4")),
        (DAYS[:1], DAYS[1:].astype("M8[ns]")),
        (UTC[:1], UTC[1:].dt.tz_convert("Asia/Tokyo")),
        (GRADES[:1], GRADES[1:]),
        ([], "ab", "", "c"),
    ],
)
def test_chunks_of_different_types_compare_exactly(rise):
    assert fed(*rise, strict=True).length == 3


@pytest.mark.parametrize(
    ("rise", "bad", "error", "message"),
    [
        ([1, 2, 3], [9.0, np.nan], ValueError, "index 1 is missing.*nan_policy"),
        ([1, 2, 3], [9, None], ValueError, "index 1 is missing"),
        ([2**53 + 1, 2**53 + 3, 2**53 + 5], [0.5], ValueError, "without rounding"),
        ([0.5, 1.5, 2.5], [2**53 + 1], ValueError, "without rounding"),
        ([-3, -2, -1], np.array([2**64 - 1], "u8"), ValueError, "without rounding"),
        ([1, 2, 3], "4", TypeError, "holds numbers, and this chunk characters"),
        ([1, 2, 3], DAYS, TypeError, "this chunk datetimes"),
        ([1, 2, 3], [Decimal(4)], TypeError, "dtype object"),
        ([1, 2, 3], np.eye(2), ValueError, "one dimension"),
        ([1, 2, 3], 4, TypeError, "not int"),
        (DAYS, np.array([1], "M8[h]"), ValueError, "does not fit"),
        (DAYS.astype("M8[ns]"), np.array(["3000"], "M8[Y]"), ValueError, "does not fit"),
        (DAYS, UTC, TypeError, "time zone"),
        (GRADES, pd.Categorical(["low"], ordered=True), TypeError, "same categories"),
    ],
)
def test_a_bad_chunk_leaves_the_stream_as_it_was(rise, bad, error, message):
    stream = fed(rise)
    with pytest.raises(error, match=message):
        stream.extend(bad)
    assert (stream.length, stream.n) == (3, 3)
    stream.extend(rise[::-1])
    assert (stream.length, stream.n) == (6, 6)


def test_a_bad_first_chunk_does_not_settle_the_kind_of_values():
    stream = kcoaster.Stream()
    with pytest.raises(ValueError, match="missing"):
        stream.extend([np.nan])
    stream.extend("abc")
    assert stream.length == 3


def test_omitted_values_count_as_rows():
    stream = fed([1, None], [np.nan], pd.Series([2, None, 3], dtype="Int8"), nan_policy="omit")
    assert (stream.length, stream.n, stream.missing) == (3, 6, 3)
    assert repr(stream) == "<Stream: 3 of 3 values kept, 3 missing, k=3>"


def test_options_are_checked_and_a_stream_is_not_copied():
    for options in ({"k": 2}, {"k": "auto"}, {"nan_policy": "drop"}):
        with pytest.raises(ValueError, match=next(iter(options))):
            kcoaster.Stream(**options)
    for duplicate in (pickle.dumps, copy.copy):
        with pytest.raises(TypeError, match="cannot be pickled or copied"):
            duplicate(fed(PAPER))


def test_the_memory_limit_refuses_a_chunk_whole():
    stream = fed(PAPER, k=50, max_memory=2_000_000)
    with pytest.raises(MemoryError, match="max_memory"):
        stream.extend(np.arange(1_000_000))
    assert stream.n == 12


def test_threads_may_share_a_stream():
    stream = kcoaster.Stream()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(stream.extend, [np.array(PAPER * 100)] * 40))
    assert (stream.n, stream.length) == (48_000, kcoaster.length(PAPER * 4000))


@sends_ctrl_c
def test_ctrl_c_drops_the_chunk_and_the_stream_goes_on():
    script = """
import os, signal, threading
import numpy as np
import kcoaster

stream = kcoaster.Stream(k=2000)
chunk = np.random.default_rng(1).random(10_000_000)
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    stream.extend(chunk)
except KeyboardInterrupt:
    stream.extend(range(2000))
    print(stream.n, stream.length)
"""
    with python("-c", script) as child:
        try:
            assert child.communicate(timeout=60) == ("2000 2000\n", "")
        finally:
            child.kill()
