import random
import time
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import support

import kcoaster

HARD = np.random.default_rng(1).integers(12, size=(8, 400))


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("inputs", [1, 2, 3])
def test_common_agrees_with_brute_force(inputs, strict):
    rng = random.Random(inputs)
    for _ in range(60):
        words = [[rng.randrange(4) for _ in range(rng.randrange(6, 11))] for _ in range(inputs)]
        expected = support.all_longest(words[0], strict=strict, others=words[1:])
        listed = list(kcoaster.all_common(words, strict=strict))
        assert [one.indices[0].tolist() for one in listed] == expected
        assert kcoaster.common_count(words, strict=strict) == len(expected)
        found = kcoaster.common(words, strict=strict, time_limit=None)
        assert found == listed[0] if listed else found.length == 0
        assert (found.optimal, found.upper_bound) == (True, found.length)
        for word, mask in zip(words, found.mask, strict=True):
            assert np.array(word)[mask].tolist() == found.values.tolist()


def test_values_match_exactly_across_types():
    big = 2**53
    integers = np.array([0, 1, big, big + 1])
    assert kcoaster.common([integers, [0.0, 1.0, float(big), float(big)]]).length == 3
    assert kcoaster.common([integers, [Decimal(0), 1.0, big + 1]]).indices[0].tolist() == [0, 1, 3]
    assert kcoaster.common([integers, np.array([0, 1, big + 1], dtype=np.uint64)]).length == 3
    assert kcoaster.common(["abcd", ["a", "bb", "c", "d"]]).values.tolist() == ["a", "c", "d"]
    days = np.arange(3).astype("M8[D]")
    assert kcoaster.common([days, days.astype("M8[ns]")]).length == 3
    utc = pd.Series(days).dt.tz_localize("UTC")
    assert kcoaster.common([utc, utc.dt.tz_convert("Asia/Tokyo")]).length == 3


DAYS = pd.date_range("2024-01-01", periods=3)


@pytest.mark.parametrize(
    ("words", "options", "error", "message"),
    [
        ([], {}, ValueError, "at least one"),
        (["123", [1, 2, 3]], {}, TypeError, "cannot be ordered"),
        ([DAYS, [1, 2, 3]], {}, TypeError, "cannot be compared"),
        ([DAYS, DAYS.tz_localize("UTC")], {}, TypeError, "time zone"),
        ([pd.Categorical([1], ordered=True), [0]], {}, TypeError, "same categories"),
        ([[10**30], [1.0, np.nan]], {}, ValueError, "series 1: .*index 1.*nan_policy"),
        (["abc"], {"k": "auto"}, ValueError, "one series"),
        (["abc"], {"round": 1}, TypeError, "series 0: round needs numbers"),
        ([[1]], {"round": 0}, ValueError, "positive"),
        ([[1]], {"round": np.inf}, ValueError, "positive"),
        ([[1]], {"round": "1"}, TypeError, "round"),
        ([[1]], {"time_limit": np.nan}, ValueError, "time_limit"),
        ([[1]], {"time_limit": "1"}, TypeError, "time_limit"),
    ],
)
def test_bad_input_names_the_cause(words, options, error, message):
    with pytest.raises(error, match=message):
        kcoaster.common(words, **options)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_rounding_is_decimal(dtype):
    word = np.array([-np.inf, -0.15, -0.04, 0.15, 0.25, 0.35], dtype=dtype)
    assert kcoaster.common([word], round=0.1).values.tolist() == [-np.inf, -0.2, 0, 0.2, 0.3, 0.4]
    assert kcoaster.common([[4, 5, 2**60 + 9]], round=10).values.tolist() == [0, 10, 2**60 + 14]


def test_unrounded_measurements_get_advice():
    with pytest.warns(UserWarning, match="round=STEP") as caught:
        kcoaster.common(np.random.default_rng(1).random((2, 50)))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("limit", "error"),
    [({"time_limit": 0.2}, TimeoutError), ({"max_memory": 300_000}, MemoryError)],
)
def test_a_limit_leaves_a_valid_answer_but_no_count(limit, error):
    (name,) = limit
    start = time.monotonic()
    with pytest.warns(RuntimeWarning, match=f"stopped at {name}"):
        found = kcoaster.common(HARD, **limit)
    assert time.monotonic() - start < 30
    assert not found.optimal
    assert found.length < found.upper_bound
    assert "stopped early" in repr(found)
    assert found.length == 0 or support.is_rollercoaster(found.values.tolist(), 3, False)
    for search in (kcoaster.common_count, kcoaster.all_common):
        with pytest.raises(error, match=name):
            search(HARD, **limit)


def test_the_frame_has_indices_and_labels():
    first = pd.Series([1, None, 2, 3], index=list("wxyz"))
    frame = kcoaster.common([first, [0, 1, 2, 3]], nan_policy="omit").to_frame()
    expected = {"index_1": [0, 2, 3], "label_1": list("wyz"), "index_2": [1, 2, 3]}
    assert frame.to_dict("list") == expected | {"value": [1, 2, 3]}
