import collections
import inspect
import itertools
import random

import numpy as np
import pandas as pd
import polars as pl
import pytest
import support
from support import PAPER

import kcoaster


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("k", [3, 4])
def test_every_search_agrees_with_brute_force(k, strict):
    rng = random.Random(k)
    for _ in range(120):
        word = [rng.randrange(6) for _ in range(rng.randrange(11))]
        expected, options = support.all_longest(word, k, strict), {"k": k, "strict": strict}
        first = expected[0] if expected else []
        assert kcoaster.longest(word, **options).indices.tolist() == first
        assert kcoaster.length(word, **options) == len(first)
        assert kcoaster.count(word, **options) == len(expected)
        whole = support.is_rollercoaster(word, k, strict)
        assert kcoaster.is_rollercoaster(word, **options) is whole
        for skip in (0, 1, 2**70):
            listed = kcoaster.all_longest(word, skip=skip, **options)
            assert [one.indices.tolist() for one in listed] == expected[skip:]
        draws = kcoaster.sample(word, n=3, **options)
        assert [one.indices.tolist() in expected for one in draws] == [True] * 3 * bool(expected)
        found = kcoaster.longest(word, certainty=True, **options)
        uses = [sum(i in one for one in expected) for i in range(len(word))]
        names = {len(expected): "always", 0: "never"}
        assert found.certainty.tolist() == [names.get(n, "sometimes") for n in uses]
        assert found.indices.tolist() == first


def swapped_pairs(pairs):
    """1, 0, 3, 2, ... can only rise, through either value of each pair."""
    return np.arange(2 * pairs) ^ 1


def test_a_count_of_a_million_bits_is_exact():
    total = kcoaster.count(swapped_pairs(1_000_000))
    assert (total.bit_length(), total.bit_count()) == (1_000_001, 1)


def test_skip_may_have_more_digits_than_python_prints():
    word, total = swapped_pairs(15_000), 2**15_000
    (last,) = kcoaster.all_longest(word, skip=total - 1)
    assert np.array_equal(last.values, np.arange(0, len(word), 2))
    with pytest.raises(ValueError, match=r"skip must be at least 0$"):
        kcoaster.all_longest(word, skip=-total)


def test_listing_is_lazy():
    word = np.random.default_rng(1).random(2000)
    assert kcoaster.count(word) > 10**30
    first, second = itertools.islice(kcoaster.all_longest(word), 2)
    assert first == kcoaster.longest(word) != second


def test_samples_are_uniform_and_follow_the_seed():
    word = swapped_pairs(3)
    draws = kcoaster.sample(word, n=4000, seed=7)
    tally = collections.Counter(tuple(one.indices) for one in draws)
    assert len(tally) == 8
    assert all(420 < times < 580 for times in tally.values())
    assert kcoaster.sample(word, n=50, seed=7) == draws[:50]
    assert kcoaster.sample(word, n=50) != kcoaster.sample(word, n=50)


def test_auto_finds_the_summers():
    highs = support.seattle()["temp_max"]
    found, profile = kcoaster.longest(highs, k="auto"), kcoaster.profile(highs)
    assert found.k == profile.auto
    assert profile.auto_range[0] <= found.k <= profile.auto_range[1]
    assert highs.index[found.peaks].year.tolist() == [2012, 2013, 2014, 2015]
    assert kcoaster.length(highs, k="auto") == 418


def test_a_profile_has_the_length_at_every_k():
    word = np.random.default_rng(2).integers(30, size=200)
    profile = kcoaster.profile(word, strict=True)
    lengths = {k: s.length for s in profile.stretches for k in range(s.k_low, s.k_high + 1)}
    assert profile.complete
    for k in range(3, 32):
        assert kcoaster.length(word, k=k, strict=True) == lengths.get(k, 0)
    cut = kcoaster.profile(word, max_k=5)
    assert (cut.max_k, cut.complete, cut.auto, cut.auto_range) == (5, False, None, None)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_batch_equals_single_calls(threads):
    table = np.random.default_rng(3).integers(50, size=(40, 600))
    expected = [kcoaster.longest(row, k=4) for row in table]
    lengths = [one.length for one in expected]
    for data, axis in [
        (table, None),
        (table.T, 0),
        (np.asfortranarray(table), -1),
        (np.ma.array(table.T), -2),
        ((row.tolist() for row in table), None),
        (pd.DataFrame(table.T), None),
        (pd.DataFrame(table), 1),
        (pl.DataFrame(table.T), None),
        (pl.DataFrame(table), 1),
    ]:
        assert kcoaster.longest_many(data, axis=axis, k=4, threads=threads) == expected
    assert kcoaster.length_many(table, k=4, threads=threads).tolist() == lengths
    assert kcoaster.longest_many([]) == []


def test_a_batch_picks_k_for_each_series():
    waves = [np.sin(np.arange(600) / scale) for scale in (3, 20)]
    picked = [one.k for one in kcoaster.longest_many(waves, k="auto")]
    assert picked == [kcoaster.profile(wave).auto for wave in waves]
    assert picked[0] < picked[1]


@pytest.mark.parametrize(
    ("data", "axis", "error", "message"),
    [
        ([PAPER, [1.0, np.nan], [np.nan]], None, ValueError, "series 1: .*index 1.*nan_policy"),
        ([PAPER, PAPER, [1, "a"]], None, TypeError, "series 2: .*ordered"),
        (PAPER, None, TypeError, "series 0: .*not int"),
        (np.array(PAPER), None, ValueError, "2-D"),
        ("abc", None, TypeError, "list of series"),
        ([PAPER], 0, ValueError, "axis=0"),
        (np.eye(2), 2, ValueError, "axis"),
        (pd.DataFrame({"a": [2**53 + 1], "b": [0.5]}), 1, TypeError, "one dtype"),
    ],
)
def test_a_bad_batch_names_the_cause(data, axis, error, message):
    with pytest.raises(error, match=message):
        kcoaster.length_many(data, axis=axis)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": 2}, ValueError, "k must be at least 3, not 2"),
        ({"k": 10**5000}, ValueError, "k must be at most"),
        ({"k": 3.0}, TypeError, "k must be an integer"),
        ({"k": "3"}, ValueError, '"auto"'),
        ({"k": "auto"}, ValueError, "no clear scale"),
        ({"strict": "no"}, TypeError, "strict"),
        ({"threads": 0}, ValueError, "threads must be at least 1"),
        ({"threads": True}, TypeError, "threads"),
        ({"max_memory": "1G"}, TypeError, "max_memory"),
        ({"max_memory": 10}, MemoryError, "max_memory raises it"),
        ({"nan_policy": "propagate"}, ValueError, "nan_policy"),
    ],
)
def test_a_bad_option_is_named(options, error, message):
    for search in (kcoaster.longest, kcoaster.count, kcoaster.all_longest, kcoaster.sample):
        with pytest.raises(error, match=message):
            search(PAPER, **options)


def test_extreme_options_are_harmless():
    assert kcoaster.longest(PAPER, k=2**31 - 1).length == 0
    assert kcoaster.common([PAPER, PAPER], k=2**31 - 1).length == 0
    assert kcoaster.length_many([PAPER], k=np.int8(3), threads=10**30, max_memory=10**30) == [10]


def test_options_are_keyword_only_and_documented():
    for function in (getattr(kcoaster, name) for name in kcoaster.__all__ if name.islower()):
        data, *options = inspect.signature(function).parameters.values()
        assert all(option.kind is option.KEYWORD_ONLY for option in options)
        section = inspect.getdoc(function).split("----------\n")[1].split("\n\n")[0]
        heads = [line.split(" : ")[0] for line in section.splitlines() if line[0] != " "]
        assert set(", ".join(heads).split(", ")) == {data.name, *(one.name for one in options)}
