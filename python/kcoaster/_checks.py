"""Signs that a series is not the one that the caller meant.

The rules are the command's own code, in the extension. This module applies them and finds the
words for Python.
"""

import inspect
import os
import re
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _native, _options, _times
from ._containers import READ_THE_FILE
from ._read import read
from ._types import Array, NanPolicy
from ._word import Word

# A longer text is a word, whatever it ends in.
_LONGEST_PATH = 1024
_DATA_FILE = re.compile(
    r".\.(csv|tsv|txt|dat|jsonl?|np[yz]|parquet|xls[xmb]?|ods|gz|zst|zip)$", re.IGNORECASE
)
# About this many values decide whether a column of text holds numbers.
_SAMPLE = 64


class DataWarning(UserWarning):
    """The series is searched as given, but is probably not the one that was meant."""


def reviewed(data: Any, nan_policy: NanPolicy) -> Word:
    """Read one series, and warn of what is doubtful in it."""
    word = read(data, _options.omits(nan_policy))
    review(word)
    return word


def review(word: Word, *, refuse_text: bool = False, order: bool = True) -> None:
    """Warn of a path, numbers held as text, sentinels and, with `order`, flaws of time.

    With `refuse_text`, the first two raise TypeError.
    """
    for message in doubts(word, refuse_text, order).values():
        warn(message)


def doubts(word: Word, refuse_text: bool = False, order: bool = True) -> dict[str, str]:
    """Return the messages of `review`, each under the name of its kind."""
    found = {}
    if word.text is not None:
        text = _misread_string(word.text)
    else:
        text = _numbers_as_text(word, in_any_order=refuse_text)
    if text is not None:
        if refuse_text:
            raise TypeError(text)
        found["text"] = text
    if sentinels := _sentinels(word):
        found["sentinels"] = sentinels
    if order and word.axis is not None:
        found |= _times.doubts(word)
    return found


def warn_of_many(doubts: Sequence[dict[str, str]], name: Callable[[int], str]) -> None:
    """Warn once of each kind of doubt in several series, with the first that has it."""
    holders: dict[str, list[int]] = {}
    for number, its_doubts in enumerate(doubts):
        for kind in its_doubts:
            holders.setdefault(kind, []).append(number)
    for kind, (first, *others) in holders.items():
        more = f" (and {len(others)} more)" if others else ""
        warn(f"{name(first)}{more}: {doubts[first][kind]}")


def warn(message: str) -> None:
    """Issue a `DataWarning` at the caller's line, however deep in the package this is."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    warnings.warn(message, DataWarning, stacklevel=level)


def warn_of_no_cycles() -> None:
    """Warn that an automatic k comes from a level stretch alone. The extension calls this too."""
    warn(
        'a series shows no cycles, so its k="auto" is only the middle of a stretch where the '
        "length is level, as a random walk may have too"
    )


def _misread_string(text: str) -> str | None:
    """Tell of a string whose letters are unlikely to be the series."""
    if len(text) <= _LONGEST_PATH and (_DATA_FILE.search(text) or os.path.isfile(text)):
        return f"{text!r} looks like a path, but a string stands for its letters; {READ_THE_FILE}"
    cells = text[:_LONGEST_PATH].replace(",", " ").split()[:_SAMPLE]
    if len(cells) > 1 and not np.isnan(_numbers_in(cells)).any():
        return (
            f"{text[:20]!r} looks like a list of numbers, but a string stands for its letters; "
            "split it and convert the parts"
        )
    return None


def _numbers_as_text(word: Word, in_any_order: bool) -> str | None:
    """Tell of text that is mostly numbers, if the alphabet orders it otherwise than they are."""
    values = word.values
    if values.dtype.kind not in "OSU" or not len(values):
        return None
    if not isinstance(values[0], (str, bytes)):
        return None
    sample = _numbers_in(values[:: max(len(values) // _SAMPLE, 1)].tolist())
    if 2 * np.isnan(sample).sum() >= len(sample):
        return None
    advice = "convert it, as with pandas.to_numeric or the option thousands of pandas.read_csv"
    if in_any_order:
        return f"the values are numbers held as text; {advice}"
    cells = sorted({_as_text(value) for value in values.tolist()})
    # Single characters are the letters of a word, digits or not.
    if max(map(len, cells)) == 1:
        return None
    numbers = _numbers_in(cells)
    misplaced = np.flatnonzero(~(numbers[:-1] < numbers[1:]))
    if not len(misplaced):
        return None
    low, high = cells[misplaced[0] : misplaced[0] + 2]
    example = f"{low!r:.40} counts as less than {high!r:.40}"
    return f"the values are numbers held as text, in which {example}; {advice}"


def _as_text(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _numbers_in(cells: Sequence[Any]) -> Array:
    """Return the number that the command would read in each cell, or else NaN."""
    return _native.numbers_in_text([_as_text(cell) for cell in cells])


def _sentinels(word: Word) -> str | None:
    values = word.values
    if values.dtype.kind not in "iuf" or word.categories is not None:
        return None
    if values.dtype.kind == "f" and values.itemsize not in (4, 8):
        with np.errstate(over="ignore"):
            values = values.astype(np.float64)
    found = _native.sentinels(values)
    if not found:
        return None
    counts = (f"{word.values[at]!s} occurs {n} time{'s' * (n > 1)}" for at, n in found)
    return (
        f"{' and '.join(counts)}, far from the other values; if that marks missing data, "
        'replace it by NaN and pass nan_policy="omit"'
    )
