"""What all results share: pickling, equality and read-only arrays."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, NoReturn, TypeVar

import numpy as np

from . import _pytz
from ._types import Array, Records, State

# Raise this when a state changes, and keep reading the older ones: pickles are stored data.
_VERSION = 3

_R = TypeVar("_R", bound="Result")
_A = TypeVar("_A", bound=Array)


class Result(ABC):
    """A result whose pickled state is a plain, versioned dictionary."""

    def __new__(cls: type[_R], *arguments: Any, **keywords: Any) -> _R:
        # Only `pickle` and `copy` make a result without arguments.
        if not arguments and not keywords:
            frame = inspect.currentframe()
            _pytz.begin(frame and frame.f_back)
        return object.__new__(cls)

    @abstractmethod
    def _state(self) -> State:
        """Return the state in built-in types and NumPy arrays."""

    @abstractmethod
    def _restore(self, state: State) -> None:
        """Undo `_state`."""

    @abstractmethod
    def _identity(self) -> tuple[Any, ...]:
        """Return the scalars and arrays in which equal results agree."""

    def __getstate__(self) -> State:
        return {"version": _VERSION, **self._state()}

    def __setstate__(self, state: State) -> None:
        state = _pytz.finish(state)
        if state["version"] > _VERSION:
            raise ValueError(
                f"this {type(self).__name__} was pickled in format {state['version']} by a newer "
                f"kcoaster, and this one reads up to format {_VERSION}; upgrade kcoaster"
            )
        self._restore(state)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        mine, theirs = self._identity(), other._identity()
        return len(mine) == len(theirs) and all(map(np.array_equal, mine, theirs))


class Results(Iterator[_R]):
    """The results of `all_longest` or `all_common`. Unlike a generator, threads may share it."""

    def __init__(self, make: Callable[[Any], _R], answers: Iterator[Any]) -> None:
        self._make, self._answers = make, answers

    def __next__(self) -> _R:
        return self._make(next(self._answers))

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "an iterator of kcoaster's results cannot be pickled or copied; "
            "take a list of them, as with list(itertools.islice(results, 100))"
        )


def frozen(array: _A) -> _A:
    """Make an array read-only, so that the fields of a result cannot drift apart."""
    array.setflags(write=False)
    return array


def records(**fields: Array) -> Records:
    """Join columns into a read-only record array."""
    dtype = [(name, column.dtype) for name, column in fields.items()]
    return frozen(np.rec.fromarrays(list(fields.values()), dtype=dtype))


def settings(k: int, strict: bool) -> str:
    """Describe the options that decide an answer."""
    return f"k={k}, strict" if strict else f"k={k}"
