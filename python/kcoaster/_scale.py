"""Several series on one scale, so that their values can be matched."""

import dataclasses
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from . import _checks, _native
from ._batch import each, read_many
from ._keys import EXACT_FLOATS, joint_keys, narrowest
from ._read import refuse_missing
from ._types import Array, Indices
from ._word import Word

_NUMBERS = (numbers.Real, Decimal)


def read_together(data: Any, omit: bool, step: Any = None) -> tuple[list[Word], list[Array]]:
    """Read and hold several series, rounded if there is a `step`, with keys on one scale."""
    # Rounding and joint ranks would hide a NaN from the search, so it is looked for here.
    return on_one_scale(read_many(data, omit=True), omit, step)


def on_one_scale(
    words: list[Word], omit: bool, step: Any, alphabet: Word | None = None
) -> tuple[list[Word], list[Array]]:
    """Do the rest of `read_together` for words that were read. An `alphabet` becomes the last."""
    rounder = None if step is None else _rounder(step)
    if not omit:
        each(refuse_missing, words)
    _checks.warn_of_many([_checks.doubts(word) for word in words], "series {}".format)
    if alphabet is not None:
        words = [*words, alphabet]
    if rounder is None:
        words = [word.hold() for word in words]
        return words, shared_keys(words)
    ranks, texts = rounder.round_words(each(_unrounded, words))
    multiples = [_from_text(text) for text in texts]
    whole = step == int(step)
    words = [
        dataclasses.replace(word, values=_rounded_values(its_ranks, multiples, whole))
        for word, its_ranks in zip(words, ranks, strict=True)
    ]
    return words, list(ranks)


def shared_keys(words: list[Word]) -> list[Array]:
    """Return keys that compare from one word to another, or say why there are none."""
    filled = [word for word in words if len(word.values)]
    if len({word.zone is None for word in filled}) > 1:
        raise TypeError("datetimes with a time zone can only be compared with others that have one")
    orders = [None if word.categories is None else word.categories.tolist() for word in filled]
    if any(order != orders[0] for order in orders):
        raise TypeError("categorical series must all have the same categories in the same order")
    return joint_keys([word.values for word in words])


def _rounder(step: Any) -> _native.Step:
    """Check the option `round`."""
    if not isinstance(step, _NUMBERS) or isinstance(step, (bool, np.timedelta64)):
        raise TypeError(f"round must be a number, not {type(step).__name__}")
    return _native.Step(_to_text(step))


def _unrounded(word: Word) -> Array | list[str]:
    """Return the numbers of a word as the extension takes them: primitive, or else as text."""
    values = word.values
    kind = values.dtype.kind
    numeric = kind in "iuf" or (kind == "O" and all(isinstance(one, _NUMBERS) for one in values))
    if not numeric or word.categories is not None:
        raise TypeError("round needs numbers")
    if kind in "iu" or (kind == "f" and values.itemsize in (4, 8)):
        return values
    return [_to_text(value) for value in values]


# Integers pass through Decimal in both directions, since Python limits the digits of an int's text.
def _to_text(number: Any) -> str:
    if not isinstance(number, numbers.Rational):
        return str(number)
    numerator = Decimal(int(number.numerator))
    denominator = Decimal(int(number.denominator))
    return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"


def _from_text(text: str) -> int | Fraction | float:
    if text.endswith("inf"):
        return float(text)
    numerator, _, denominator = text.partition("/")
    whole = int(Decimal(numerator))
    return Fraction(whole, int(Decimal(denominator))) if denominator else whole


def _rounded_values(ranks: Indices, multiples: list[Any], whole_step: bool) -> Array:
    """Return the multiple of each rank: a float if the step has a fraction and floats will do."""
    used, inverse = np.unique(ranks, return_inverse=True)
    levels = [multiples[rank] for rank in used.tolist()]
    if not whole_step and all(map(_suits_a_float, levels)):
        floats = [float(level) for level in levels]
        if len(set(floats)) == len(levels):
            levels = floats
    return narrowest(levels, set(map(type, levels)))[inverse]


def _suits_a_float(number: Any) -> bool:
    """Tell whether the nearest float keeps the whole part, or else is or prints as this number."""
    if isinstance(number, float) or abs(number) <= EXACT_FLOATS:
        return True
    if abs(number) > sys.float_info.max:
        return False
    return number in (float(number), Fraction(repr(float(number))))
