"""Several series on one scale, so that their values can be matched."""

import dataclasses
import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._keys import joint_keys, narrowest
from ._types import Array
from ._word import Word

_NUMBERS = (numbers.Real, Decimal)


def shared_keys(words: list[Word]) -> list[Array]:
    """Return keys that compare from one word to another, or say why there are none."""
    filled = [word for word in words if len(word.values)]
    if len({word.zone is None for word in filled}) > 1:
        raise TypeError("datetimes with a time zone can only be compared with others that have one")
    orders = [None if word.categories is None else word.categories.tolist() for word in filled]
    if any(order != orders[0] for order in orders):
        raise TypeError("categorical series must all have the same categories in the same order")
    return joint_keys([word.values for word in words])


def step_of(step: Any) -> Fraction:
    """Check the option `round`."""
    if not isinstance(step, _NUMBERS) or isinstance(step, (bool, np.timedelta64)):
        raise TypeError(f"round must be a number, not {type(step).__name__}")
    exact = _as_written(step)
    if exact is None or exact <= 0:
        raise ValueError(f"round must be a positive step such as 5 or 0.1, not {step}")
    return exact


def rounded(word: Word, step: Fraction) -> Word:
    """Move each value to the nearest multiple of `step`, and halves away from zero."""
    values = word.values
    kind = values.dtype.kind
    numeric = kind in "iuf" or (kind == "O" and all(isinstance(one, _NUMBERS) for one in values))
    if not numeric or word.categories is not None:
        raise TypeError("round needs numbers")

    def nearest(value: Any) -> int | float:
        exact = _as_written(value)
        if exact is None:
            return float(value)
        level = math.floor(abs(exact) / step + Fraction(1, 2))
        multiple = (level if exact > 0 else -level) * step
        return int(multiple) if step.denominator == 1 else float(multiple)

    distinct, inverse = np.unique(values, return_inverse=True)
    try:
        levels = [nearest(value) for value in distinct]
    except OverflowError:
        raise ValueError("a value is too large for a float, so round must be whole") from None
    return dataclasses.replace(word, values=narrowest(levels, set(map(type, levels)))[inverse])


def _as_written(number: Any) -> Fraction | None:
    """Read a float as its shortest decimal: in binary, 0.15 / 0.1 falls short of 1.5."""
    if isinstance(number, numbers.Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    decimal = Decimal(str(number))
    return Fraction(decimal) if decimal.is_finite() else None
