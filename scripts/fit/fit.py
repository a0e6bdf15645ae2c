"""Fits the judge and the decoder of cycles on simulated series alone.

It writes fitted.txt, and the vectors that hold the library to it. Each stage is checked on series
that nothing was fitted on, and nothing is written if a check fails.
"""

import os

# The processes of the fit each take one core.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import subprocess
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import choice
import costs
import links
import network
import numpy as np
import truth
from draws import Draws, Floats
from fitted import Fitted, numbers, zeros
from library import Lab, Library, Stream
from simulate import noise, recording

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "crates/kcoaster/src/cycles"


def sample() -> Floats:
    """A short series with two rhythms, in whole numbers so that its text is exact."""
    rows = np.arange(240)
    waves = np.sin(rows / 2) + 2 * np.sin(rows / 9) ** 3
    return np.asarray(np.round(100 * waves + 20 * Draws(0).normal(size=len(rows))))


def blank(lab: Lab) -> Fitted:
    """A fit with no weights yet, and with the library's names for the features."""
    start = {name: float(first) for name, (first, _) in costs.GRIDS.items()} | {"bar": 0.0}
    first, second = network.WIDTH, network.SECOND_WIDTH
    link_layers = zeros((1, first), (1 + len(network.POOLS) * first, second), (1 + second, 3))
    fitted = Fitted(links.ALL_KS, start, link_layers, zeros((1, choice.WIDTH), (1, 1)))
    with lab.start("names", [fitted.text()]) as library:
        library.send(sample())
        of_link, of_rhythm = (library.output.readline().decode().split() for _ in range(2))
    rhythm_layers = zeros((1 + len(of_rhythm), choice.WIDTH), (1 + choice.WIDTH, 1))
    return replace(
        fitted, rhythm_layers=rhythm_layers, link_features=of_link, rhythm_features=of_rhythm
    )


def vectors(lab: Lab, fitted: Fitted) -> str:
    """The features that the library gave for a sample, and this script's logits for them."""
    with lab.start("links", []) as library:
        library.send(sample())
        count = len(library.receive_paths()[0]) - 1
        library.send(np.array([0.0, 0, count]))
        of_links = library.receive().reshape(count, -1).astype(np.float32)
    with lab.start("candidates", [fitted.text()]) as library:
        library.send(sample())
        count = len(library.receive_paths())
        of_rhythm = library.receive().reshape(count, -1)[0, 2:].astype(np.float32)
    stretch = network.Stretch(of_links, np.zeros((len(of_links), 3), bool), 1)
    main = sum(
        it * of_rhythm[fitted.rhythm_features.index(name)] for name, it in fitted.main.items()
    )
    lines = {
        "series": sample().astype(np.float32),
        "link_features": of_links[::16].ravel(),
        "link_logits": network.forward(fitted.link_layers, network.Batch([stretch]))[2].ravel(),
        "rhythm_features": of_rhythm,
        "rhythm_logits": np.r_[choice.forward(fitted.rhythm_layers, of_rhythm)[1], main],
    }
    heading = "# Written by scripts/fit/fit.py, for the test in fitted.rs.\n"
    return heading + "".join(f"{name} {numbers(values)}\n" for name, values in lines.items())


def outcome(library: Library, draw: Draws) -> tuple[str, float, float]:
    """The kind of a new series, its F1 or whether it was an alarm, and whether it was close."""
    series = noise(draw) if draw.chance(0.5) else recording(draw)
    library.send(series.values)
    (_, is_close, *peaks), _ = library.receive(), library.receive()
    if not series.rhythms:
        return f"false alarms on {series.kind}", bool(peaks), is_close
    return f"F1 on {series.kind}", truth.f1(series, np.array(peaks)), is_close


def report(lab: Lab, fitted: Fitted, count: int) -> None:
    """Prints how the library does with the fit, from end to end, on unseen series of each kind."""
    kinds = defaultdict(list)
    for kind, *result in lab.each(outcome, "cycles", [fitted.text()], Stream.VALIDATION, count):
        kinds[kind].append(result)
        kinds[kind.split(" on ")[0] + " on all"].append(result)
    for kind, results in sorted(kinds.items()):
        mean, close = np.mean(results, axis=0)
        print(f"{kind}: {mean:.3f} of {len(results)}, with {close:.0%} close calls")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--series", type=int, default=32_000, help="how many to fit the judge on")
    parser.add_argument("--epochs", type=int, default=12)
    parser.add_argument("--program", type=Path, help="examples/judge.rs, if it is built already")
    options = parser.parse_args()
    if not options.program:
        build = ["cargo", "build", "--release", "--package", "kcoaster", "--example", "judge"]
        subprocess.run(build, cwd=ROOT, check=True)
    lab = Lab(options.program or ROOT / "target/release/examples/judge", options.seed)
    count = options.series

    fitted = replace(blank(lab), link_layers=links.fit(lab, count, options.epochs))
    if not links.validate(lab, fitted.link_layers, count):
        raise SystemExit("the judge is not calibrated")
    fitted = costs.with_proposals(lab, fitted, count // 32)
    fitted = costs.with_costs(lab, fitted, count // 16)
    costs.validate(lab, fitted, count // 16)
    fitted = choice.with_weights(lab, fitted, count // 3)
    if not choice.validate(lab, fitted, count // 16):
        raise SystemExit("the scores of rhythms are not calibrated")
    fitted = choice.with_bar(lab, fitted, count // 6)
    report(lab, fitted, count // 16)
    (FOLDER / "fitted.txt").write_text(fitted.text())
    (FOLDER / "vectors.txt").write_text(vectors(lab, fitted))


if __name__ == "__main__":
    main()
