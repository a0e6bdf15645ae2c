"""The shortest common supersequence."""

import itertools
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import kcoaster


def holds(whole, word):
    rest = iter(whole)
    return all(letter in rest for letter in word)


@pytest.mark.parametrize("strict", [False, True])
def test_the_answer_is_the_first_of_all_words_in_order(strict):
    rng = np.random.default_rng(14)
    for count in (1, 1, 1, 2, 2, 2):
        words = rng.integers(0, 3, (count, 3)).tolist()
        candidates = (w for n in itertools.count(3) for w in itertools.product(range(3), repeat=n))
        holding = (w for w in candidates if all(holds(w, word) for word in words))
        expected = next(w for w in holding if kcoaster.is_rollercoaster(w, strict=strict))
        found = kcoaster.supersequence(words, alphabet=range(3), strict=strict)
        assert tuple(found.values) == expected
        assert [found.values[at].tolist() for at in found.indices] == words
        assert kcoaster.supersequence_length(words, alphabet=range(3), strict=strict) == len(found)


@pytest.mark.parametrize("word", [[1, 2, 1, 2], [1.0, 2.0, 1.0, 2.0], [Decimal(1), 2, 1, 2]])
@pytest.mark.parametrize("alphabet", [range(1, 4), range(3, 0, -1), [3, 1, 2, 1], {1, 2, 3}])
def test_the_alphabet_takes_many_forms(word, alphabet):
    assert kcoaster.supersequence([word], alphabet=alphabet).values.tolist() == [
        1,
        2,
        3,
        2,
        1,
        2,
        3,
    ]


def test_values_keep_their_kind():
    def values(words, alphabet=None, **options):
        return kcoaster.supersequence(words, alphabet=alphabet, **options).values.tolist()

    assert values(["ac"], "abc") == ["a", "b", "c"]
    assert values([["ant", "cow"], ["beetle"]]) == ["ant", "beetle", "cow"]
    assert values([[0.5], [2**53 + 1, 2**53 + 2]]) == [0.5, 2**53 + 1, 2**53 + 2]
    assert values([[0, 4]], range(0, 5, 2)) == [0, 2, 4]
    assert values([[0, 10**18]], range(10**18 + 1)) == [0, 1, 10**18]
    assert values([[9.6, 12.2]], range(10, 13), round=1) == [10, 11, 12]
    assert values([[]], range(5)) == [0, 1, 2]
    sizes = pd.CategoricalDtype(["s", "m", "l"], ordered=True)
    assert values([pd.Series(["s", "l"], dtype=sizes), pd.Series(["m"], dtype=sizes)]) == [*"sml"]


def test_the_result_tells_what_was_inserted_and_survives_a_pickle():
    found = kcoaster.supersequence(
        [[1, np.nan, 3], [3, 1]], alphabet=range(1, 4), nan_policy="omit"
    )
    assert found.values.tolist() == [1, 2, 3, 2, 1]
    assert found.inserted.tolist() == [False, True, False, True, False]
    assert found.to_frame()["in_2"].tolist() == [False, False, True, False, True]
    assert found.rollercoaster.turns["start"].tolist() == [2]
    assert pickle.loads(pickle.dumps(found)) == found != kcoaster.supersequence(["123"])
    assert repr(found) == "<Supersequence: 5 values that hold 2 series, k=3>"


NOISE = np.random.default_rng(1).integers(0, 9, (3, 20_000))


@pytest.mark.parametrize(
    ("words", "options", "error", "match"),
    [
        (["1212"], {}, ValueError, "alphabet has 2"),
        ([[1, np.nan, 7]], {"alphabet": range(5), "nan_policy": "omit"}, ValueError, "at index 2"),
        (["abx"], {"alphabet": "abc"}, ValueError, "x at index 2 is not in the alphabet"),
        ([[1, 2]], {"alphabet": [1, 2, 3, np.nan]}, ValueError, "missing"),
        ([[1, 2]], {"alphabet": range(2**70)}, ValueError, "alphabet"),
        ([[1, np.nan]], {}, ValueError, "nan_policy"),
        ([], {"alphabet": "abc"}, ValueError, "at least one"),
        ([[1, 2, 3]], {"k": "auto"}, ValueError, "give a number"),
        (NOISE, {}, MemoryError, "max_memory"),
        (NOISE[:2], {"time_limit": 0.01}, TimeoutError, "time_limit"),
        (NOISE[:1], {"max_work": 100}, ValueError, "max_work"),
    ],
)
def test_errors_name_their_cause(words, options, error, match):
    with pytest.raises(error, match=match):
        kcoaster.supersequence(words, **options)
