"""Talks to `crates/kcoaster/examples/judge.rs`, so that the fit sees what the library sees."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from draws import Floats
from network import MEASURES


class Library:
    """With `trials`, files like fitted.txt, it chooses. Without, it proposes and measures."""

    def __init__(self, program: Path, trials: Sequence[Path] = ()) -> None:
        self.trials = len(trials)
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([program, *trials], stdin=pipe, stdout=pipe)

    def send(self, numbers: Floats) -> None:
        assert self.process.stdin
        self.process.stdin.write(np.r_[numbers.size, numbers.ravel()].astype("<f8").tobytes())
        self.process.stdin.flush()

    def receive(self) -> Floats:
        assert self.process.stdout
        count = int(np.frombuffer(self.process.stdout.read(8), "<f8")[0])
        return np.frombuffer(self.process.stdout.read(8 * count), "<f8")

    def propose(self, values: Floats) -> list[Floats]:
        """For each proposal, the anchor and the peak of each crest. `measure` must follow."""
        self.send(values)
        ends = self.receive().cumsum().astype(int)
        return np.split(self.receive().reshape(-1, 2), ends)[:-1]

    def measure(self, wanted: list[tuple[int, int, int]]) -> list[Floats]:
        """The measures of the links from a start to an end of some of those proposals."""
        self.send(np.array(wanted, float))
        ends = np.cumsum([end - start for _, start, end in wanted], dtype=int)
        return np.split(self.receive().reshape(-1, MEASURES), ends)[:-1]

    def choose(self, values: Floats) -> list[tuple[float, Floats]]:
        """The score and the peaks by each trial."""
        self.send(values)
        answers = [self.receive() for _ in range(self.trials)]
        return [(answer[0], answer[1:]) for answer in answers]
