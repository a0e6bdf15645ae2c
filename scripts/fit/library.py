"""Talks to `crates/kcoaster/examples/judge.rs`, so that the fit sees what the library sees."""

import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from enum import IntEnum
from functools import partial
from pathlib import Path
from typing import IO, TypeVar

import numpy as np
from draws import Draws, Floats

T = TypeVar("T")

#: The series that a process simulates at a time.
SERIES_IN_JOB = 125


class Stream(IntEnum):
    """Each use of the simulator has series of its own. Nothing is fitted on the last."""

    DRAFT, LINKS, COSTS, RHYTHMS, BAR, VALIDATION = range(6)


@dataclass
class Library:
    """A running program, with one of its jobs."""

    input: IO[bytes]
    output: IO[bytes]

    def send(self, numbers: Floats) -> None:
        self.input.write(np.r_[numbers.size, numbers.ravel()].astype("<f8").tobytes())
        self.input.flush()

    def receive(self) -> Floats:
        count = int(np.frombuffer(self.output.read(8), "<f8")[0])
        return np.frombuffer(self.output.read(8 * count), "<f8")

    def receive_paths(self) -> list[Floats]:
        """For each, the anchor and the peak of each crest."""
        ends = self.receive().cumsum().astype(int)
        return np.split(self.receive().reshape(-1, 2), ends)[:-1]


@dataclass
class Lab:
    """The program, and the seed of all series."""

    program: Path
    seed: int

    @contextmanager
    def start(self, job: str, arguments: Sequence[str | int]) -> Iterator[Library]:
        """An argument is a k, or the text of a fit."""
        with tempfile.TemporaryDirectory() as folder:
            command = [str(self.program), job]
            for number, argument in enumerate(arguments):
                file = Path(folder, f"{number}.txt")
                file.write_text(str(argument))
                command.append(str(file if isinstance(argument, str) else argument))
            with subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            ) as process:
                assert process.stdin
                assert process.stdout
                yield Library(process.stdin, process.stdout)

    def each(
        self,
        work: Callable[[Library, Draws], T],
        job: str,
        arguments: Sequence[str | int],
        stream: Stream,
        count: int,
    ) -> list[T]:
        """What `work` makes of each of some seeded generators, on all cores."""
        parts = [range(count)[at : at + SERIES_IN_JOB] for at in range(0, count, SERIES_IN_JOB)]
        with ProcessPoolExecutor() as pool:
            done = pool.map(partial(self.some, work, job, arguments, stream), parts)
            return [result for part in done for result in part]

    def some(
        self,
        work: Callable[[Library, Draws], T],
        job: str,
        arguments: Sequence[str | int],
        stream: Stream,
        numbers: range,
    ) -> list[T]:
        with self.start(job, arguments) as library:
            return [work(library, Draws(self.seed, stream, number)) for number in numbers]
