"""What Python and the command share: the paper's objects, flaws, limits and rounding."""

import json
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import support
from support import PAPER
from test_process import command

import kcoaster

HOLED = [*PAPER[:3], None, *PAPER[3:]]


def answer(*args):
    status, out, err = command(*args, "--format", "json")
    assert status in (0, 1), err
    return json.loads(out)


def word(values):
    return "--word=" + ",".join("NA" if value is None else str(value) for value in values)


def test_the_tables_are_the_commands_with_rows_from_0():
    theirs = answer("tables", word(HOLED), "-k", 4, "--strict")
    found = kcoaster.tables(HOLED, k=4, strict=True, nan_policy="omit")
    assert (found.indices + 1).tolist() == theirs["positions"]
    assert found.values.tolist() == theirs["values"]
    assert found.alphabet.tolist() == theirs["alphabet"]
    assert (found.P + 1).tolist() == [[last or 0 for last in row] for row in theirs["P"]]
    for direction in ("up", "down"):
        assert found.L[direction].tolist() == theirs["L"][direction]
        assert found.R[direction].astype(str).tolist() == theirs["R"][direction]
    cell = found.to_frame().set_index(["direction", "h", "index"]).loc["down", 2, 4]
    assert cell.tolist() == [2, found.L["down"][1, 3], found.R["down"][1, 3]]
    assert pickle.loads(pickle.dumps(found)) == found != kcoaster.tables(PAPER)
    assert not found.L["up"].flags.writeable


def test_the_tables_count_past_64_bits_and_may_be_empty():
    assert kcoaster.tables(np.arange(160) ^ 1).R["up"][2, -1] == 2**79
    empty = kcoaster.tables([], k=2**31 - 1)
    assert (empty.P.shape, len(empty.to_frame())) == ((0, 0), 0)


def test_the_graph_follows_its_definition():
    rng = random.Random(1)
    for _ in range(50):
        values = [rng.choice([None, 1, 2, 3, 4]) for _ in range(rng.randrange(12))]
        present = [(row, value) for row, value in enumerate(values) if value]
        expected = [
            (i, j, "equal" if a == b else "up" if a < b else "down")
            for i, a in present
            for j, b in present
            if i < j and not any(min(a, b) <= c <= max(a, b) for at, c in present if i < at < j)
        ]
        assert kcoaster.next_element_graph(values, nan_policy="omit").tolist() == expected


@pytest.mark.parametrize("build", [kcoaster.tables, kcoaster.next_element_graph])
def test_too_many_cells_are_refused(build):
    with pytest.raises(ValueError, match="max_cells raises it"):
        build(PAPER, max_cells=50)


@pytest.mark.parametrize("values", [[1, 2, 3], [5, 5], [1, 2, None, 2, 3], [None, 1, 2, 3, 1]])
def test_a_flaw_is_the_commands(values):
    theirs = answer("check", word(values), "--strict")
    flaw = kcoaster.first_flaw(values, strict=True, nan_policy="omit")
    expected = tuple(theirs[name] for name in ("flaw", "start", "end", "direction", "levels"))
    assert flaw == (None if theirs["rollercoaster"] else expected)


def test_a_constant_series_has_no_run():
    assert kcoaster.first_flaw([5, 5]) == ("no_run", None, None, None, None)


def test_the_common_length_agrees_with_brute_force():
    rng = random.Random(2)
    for _ in range(40):
        first, *others = ([rng.randrange(4) for _ in range(9)] for _ in range(rng.randint(1, 3)))
        expected = support.all_longest(first, others=others) or [[]]
        assert kcoaster.common_length([first, *others]) == len(expected[0])


@pytest.mark.parametrize(
    ("limit", "error"),
    [({"time_limit": 0.1}, TimeoutError), ({"max_memory": 300_000}, MemoryError)],
)
def test_an_unproved_common_length_is_an_error_with_its_bounds(limit, error):
    words = np.random.default_rng(1).integers(12, size=(8, 400))
    with pytest.raises(error, match=rf"{next(iter(limit))}; .* at least \d+ and at most \d+"):
        kcoaster.common_length(words, **limit)


def test_max_work_holds_for_one_series_and_not_for_several():
    one = [kcoaster.longest, kcoaster.length, kcoaster.count, kcoaster.all_longest]
    one += [kcoaster.sample, kcoaster.profile]
    listed = [kcoaster.longest_many, kcoaster.length_many, kcoaster.common, kcoaster.common_length]
    for search in one + listed:
        with pytest.raises(ValueError, match="limit is 35; max_work raises it"):
            search(PAPER if search in one else [PAPER], max_work=35)
    assert kcoaster.length(PAPER, max_work=36) == kcoaster.length(PAPER, max_work=10**30) == 10
    assert kcoaster.common_length([PAPER, PAPER], max_work=1) == 10


@pytest.mark.parametrize(
    ("values", "step"),
    [
        ([2**53, 2**53 + 1, 2**53 + 2], 0.5),
        ([2**62, 2**62 + 1, 2**62 + 2], 0.001),
        ([0, 2**53 + 1, 2**54 + 2], 2**53 + 1),
        ([-0.15, 0.04, 0.15], 0.1),
        ([0.5, 1e200, 1e300], 0.1),
    ],
)
@pytest.mark.filterwarnings("ignore:.*far from the other values")
def test_rounding_is_the_commands(values, step):
    theirs = answer("common", word(values), word(values), "--round", step)
    found = kcoaster.common([values, values], round=step)
    assert found.length == 3
    assert found.values.tolist() == theirs["values"]


def test_rounding_never_merges_levels_that_floats_cannot_tell_apart():
    close = [1 + Fraction(i, 10**30) for i in range(3)]
    found = kcoaster.common([close], round=Decimal("1e-30"))
    assert found.values.tolist() == close
    assert found.runs[0].tolist() == [("up", 0, 2, 3)]
    huge = [10**5000 + i for i in range(3)]
    assert kcoaster.common([huge], round=0.5).values.tolist() == huge
    thirds = kcoaster.common([np.array([0.1, 0.3, 0.7], dtype="f2")], round=Fraction(1, 3))
    assert thirds.values.tolist() == [0, 1 / 3, 2 / 3]


def test_a_step_with_a_fraction_gives_floats_where_they_are_exact():
    assert kcoaster.common([[1, 2**60, 2**70]], round=0.5).values.dtype == np.float64
