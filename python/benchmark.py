"""What Python adds to a search. Both sides need a release build.

    pip install .
    cargo build --release -p kcoaster-py --example time_longest
    python -P python/benchmark.py target/release/examples/time_longest

The Rust and Python calls take turns on the same values, and each figure is a median.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

import kcoaster

N = 10_000_000
ROUNDS = 15


def beside_rust(program: str, values: NDArray[Any], threads: int) -> tuple[float, float]:
    """Return the seconds of `longest` in Rust and in Python."""
    rust, python = [], []
    with tempfile.NamedTemporaryFile() as file:
        values.tofile(file.name)
        command = [program, file.name, str(values.dtype), str(threads)]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as child:
            assert child.stdout is not None
            for _ in range(ROUNDS):
                print(file=child.stdin, flush=True)
                seconds, length = child.stdout.readline().split()
                rust.append(float(seconds))
                start = time.perf_counter()
                found = len(kcoaster.longest(values, threads=threads).indices)
                python.append(time.perf_counter() - start)
                assert found == int(length)
    return statistics.median(rust), statistics.median(python)


def main(program: str) -> None:
    rng = np.random.default_rng(1)
    families = {
        "distinct float64": rng.random(N),
        "walk int64": rng.integers(-100, 101, N).cumsum(),
    }
    cores = sorted({1, os.cpu_count() or 1})
    print(f"longest of {N:,} values  threads  Rust ms  Python ms  ratio")
    for name, values in families.items():
        for threads in cores:
            rust, python = beside_rust(program, values, threads)
            print(f"{name:28}{threads:9}{rust * 1e3:9.1f}{python * 1e3:11.1f}{python / rust:7.2f}")

    small, table = rng.random(100), rng.random((2000, 100))
    calls: dict[str, Callable[[], object]] = {
        "length, array": partial(kcoaster.length, small),
        "longest, array": partial(kcoaster.longest, small),
        "longest, list": partial(kcoaster.longest, small.tolist()),
        "longest and its peaks": lambda: kcoaster.longest(small).peaks,
    }
    print("\n100 values                    microseconds")
    print(f"{'longest, in Rust':28}{beside_rust(program, small, 1)[0] * 1e6:14.1f}")
    for name, call in calls.items():
        print(f"{name:28}{statistics.median(timeit.repeat(call, number=1000)) * 1e3:14.1f}")
    for threads in cores:
        times = timeit.repeat(partial(kcoaster.longest_many, table, threads=threads), number=1)
        each = statistics.median(times) / len(table)
        print(f"{f'longest_many, threads={threads}':28}{each * 1e6:14.1f}")


if __name__ == "__main__":
    main(sys.argv[1])
