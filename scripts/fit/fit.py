"""Fits the judge of cycles on simulated series alone, and writes fitted.txt."""

import argparse
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import truth
from draws import Draws
from library import Library
from network import Array, Stretch, errors, train
from simulate import Series, noise, recording

ROOT = Path(__file__).resolve().parents[2]
FITTED = ROOT / "crates/kcoaster/src/cycles/model/weights.txt"

#: Each use of the simulator has a stream of its own.
DRAFTING, TRAINING, PRICING, ALARMS = range(4)
Seed = tuple[int, int, int]
#: The series that a process simulates at a time.
JOB = 250
NOISE_SHARE = 0.25
#: The most links of one proposal that are trained on.
STRETCH = 64
#: The share of proposals that are trained on, since those of one series are much alike.
TRAINED_SHARE = 0.35
#: The same where nearly no link is right, and a first draft of the judge sees that too,
EASY_SHARE = 0.04
#: which it does if its chances are too high by less than this.
EASY_ERROR = 0.35
#: The share of white noise, red noise and random walks that may be given cycles.
FALSE_ALARMS = 0.006

#: The values that are tried for each price, which `fitted.rs` explains. The middle one comes first.
PRICES: dict[str, list[float]] = {
    "floor": [0.2, 0.25, 0.3, 0.4],
    "main_share": [0, 0.25, 0.5, 0.75],
    "switch": [0.2, 0.4, 0.7],
    "rest": [0.1, 0.2, 0.4],
    "first_episode": [1.5],
    "other_episode": [0, 0.25, 0.5],
    "small_part": [0.6],
    "jolt": [1, 2],
    "crowding": [0.3, 0.7, 1.2],
    "envelope": [0.1, 0.13, 0.16],
    "contrast": [0, 0.1, 0.2],
}


def stretches_of(library: Library, draw: Draws, draft: list[Array] | None) -> list[Stretch]:
    """Stretches of the proposals for one new series, but few that the draft finds easy."""
    series = noise(draw) if draw.chance(NOISE_SHARE) else recording(draw)
    proposals = library.propose(series.values)
    # One call labels all the proposals. The link from each to the next is never used.
    all_right = truth.links(series, np.concatenate([*proposals, np.zeros((1, 2))]))
    wanted, truths, first = [], [], 0
    for number, crests in enumerate(proposals):
        count = len(crests) - 1
        start = max(0, min(int(draw.integers(count)) - STRETCH // 2, count - STRETCH))
        end = min(count, start + STRETCH)
        if draw.chance(TRAINED_SHARE):
            wanted.append((number, start, end))
            truths.append(all_right[first + start : first + end].copy())
        first += len(crests)
    measured = zip(library.measure(wanted), truths, strict=True)
    stretches = [
        Stretch(it.astype(np.float16), right, len(right) ** -0.5) for it, right in measured
    ]
    too_high = errors(draft, stretches) if draft and stretches else [0.0] * len(stretches)
    return [
        stretch
        for stretch, error in zip(stretches, too_high, strict=True)
        if error > EASY_ERROR
        or stretch.truth.any(axis=1).mean() > 1 / 5
        or draw.chance(EASY_SHARE / TRAINED_SHARE)
    ]


def many_stretches(program: Path, draft: list[Array] | None, seeds: list[Seed]) -> list[Stretch]:
    library = Library(program)
    return [it for seed in seeds for it in stretches_of(library, Draws(*seed), draft)]


def trained(program: Path, seed: int, count: int, epochs: int) -> list[Array]:
    """The layers of the judge. A quick draft of it shows which wrong proposals are hard."""
    layers = None
    for stream, divisor in (DRAFTING, 5), (TRAINING, 1):
        seeds = [(seed, stream, number) for number in range(count // divisor)]
        jobs = [seeds[start : start + JOB] for start in range(0, len(seeds), JOB)]
        with ProcessPoolExecutor() as pool:
            parts = pool.map(partial(many_stretches, program, layers), jobs)
            stretches = [stretch for part in parts for stretch in part]
        layers = train(stretches, max(epochs // divisor, 4), seed)
    assert layers
    return layers


def text(layers: list[Array], prices: dict[str, float]) -> str:
    lines = ["# Written by scripts/fit/fit.py. fitted.rs says what each section is."]
    lines += [f"{name} {price:.3g}" for name, price in prices.items()]
    for name, layer in zip(["traits", "findings", "odds"], layers, strict=True):
        lines += [name, *(" ".join(f"{number:.4g}" for number in row) for row in layer)]
    return "\n".join(lines) + "\n"


def choices(
    program: Path, texts: list[str], all_series: list[Series]
) -> list[list[tuple[float, np.ndarray]]]:
    """For each series, the score and the peaks by each of some fits."""
    with tempfile.TemporaryDirectory() as folder:
        trials = [Path(folder, str(number)) for number in range(len(texts))]
        for trial, fitted in zip(trials, texts, strict=True):
            trial.write_text(fitted)
        library = Library(program, trials)
        return [library.choose(series.values) for series in all_series]


def priced(program: Path, layers: list[Array], seed: int, count: int) -> dict[str, float]:
    """The prices with the best mean F1, and the bar that keeps false alarms rare."""
    prices = {name: values[len(values) // 2] for name, values in PRICES.items()}
    recordings = [recording(Draws(seed, PRICING, number)) for number in range(count)]
    for _ in range(2):
        trials = [{**prices, name: value} for name, values in PRICES.items() for value in values]
        answers = choices(program, [text(layers, trial) for trial in trials], recordings)
        scores = [
            [truth.f1(series, peaks) for _, peaks in row]
            for series, row in zip(recordings, answers, strict=True)
        ]
        means = iter(np.mean(scores, axis=0))
        for name, values in PRICES.items():
            by_value = {value: round(float(next(means)), 4) for value in values}
            prices[name] = max(values, key=by_value.__getitem__)
            print(name, by_value, flush=True)
    noises = [noise(Draws(seed, ALARMS, number)) for number in range(5 * count)]
    noises = [series for series in noises if series.kind == "noise/red"]
    # Only a score above 0 is told, so the bar starts lower than it will end.
    leads = [score for [(score, _)] in choices(program, [text(layers, prices)], noises)]
    prices["first_episode"] += float(np.quantile(leads, 1 - FALSE_ALARMS))
    return prices


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--series", type=int, default=40_000, help="how many to train on")
    parser.add_argument("--epochs", type=int, default=16)
    options = parser.parse_args()
    build = ["cargo", "build", "--release", "--package", "kcoaster", "--example", "judge"]
    subprocess.run(build, cwd=ROOT, check=True)
    program = ROOT / "target/release/examples/judge"

    layers = trained(program, options.seed, options.series, options.epochs)
    FITTED.write_text(text(layers, priced(program, layers, options.seed, options.series // 40)))


if __name__ == "__main__":
    main()
