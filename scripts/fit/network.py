"""Trains the judge's network. `crates/kcoaster/src/cycles/judge.rs` runs the same one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

Array = NDArray[np.float32]

MEASURES, WIDTH = 62, 48
POOLS = (0, 2, 8, 40)

STRETCHES_IN_BATCH = 96
FIRST_RATE = 6e-3
DECAY = 2e-3


@dataclass
class Stretch:
    """Links in a row of one proposal."""

    measures: NDArray[np.float16]
    #: For each link, whether it is a real cycle, one of the main rhythm, and at its pace.
    truth: NDArray[np.bool_]
    #: What each of its links counts for.
    weight: float


class Batch:
    def __init__(self, stretches: list[Stretch]) -> None:
        self.measures = np.concatenate([it.measures for it in stretches], dtype=np.float32)
        self.truth = np.concatenate([it.truth for it in stretches])
        lengths = np.array([len(it.truth) for it in stretches])
        self.weights = np.repeat(np.array([it.weight for it in stretches], np.float32), lengths)[
            :, None
        ]
        ends = lengths.cumsum().repeat(lengths)
        links = np.arange(len(ends))
        # Each pool is a difference of two running sums, which this matrix takes.
        pools = []
        for reach in POOLS[1:]:
            start = np.maximum(links - reach, ends - lengths.repeat(lengths))
            end = np.minimum(links + reach + 1, ends)
            share = (1 / (end - start)).astype(np.float32)
            parts = (
                np.c_[-share, share].ravel(),
                np.c_[start, end].ravel(),
                2 * np.r_[links, len(links)],
            )
            pools.append(csr_array(parts, shape=(len(links), len(links) + 1)))
        self.pools = vstack(pools, format="csr")


def forward(layers: list[Array], batch: Batch) -> tuple[list[Array], Array, Array]:
    """The means of the traits, the findings and the log odds. A layer's first row is its biases."""
    first, second, third = layers
    count = len(batch.truth)
    traits = np.maximum(batch.measures @ first[1:] + first[0], 0)
    sums = np.zeros((count + 1, WIDTH), np.float32)
    np.cumsum(traits, axis=0, out=sums[1:])
    means = [traits, *(batch.pools @ sums).reshape(-1, count, WIDTH)]
    blocks = second[1:].reshape(len(POOLS), WIDTH, WIDTH)
    weighed = sum(mean @ block for mean, block in zip(means, blocks, strict=True))
    findings = np.maximum(weighed + second[0], 0)
    return means, findings, (findings @ third[1:] + third[0]).clip(-30, 30)


def errors(layers: list[Array], stretches: list[Stretch]) -> list[float]:
    """For each stretch, how far its chances of having the main pace are too high on average."""
    batch = Batch(stretches)
    excess = 1 / (1 + np.exp(-forward(layers, batch)[2][:, 2])) - batch.truth[:, 2]
    ends = np.cumsum([len(it.truth) for it in stretches])
    return [float(part.mean()) for part in np.split(excess, ends[:-1])]


def gradients(layers: list[Array], batch: Batch) -> tuple[float, list[Array]]:
    """The weighed log loss, and its slope for each layer."""
    means, findings, odds = forward(layers, batch)
    traits, third = means[0], layers[2]
    blocks = layers[1][1:].reshape(len(POOLS), WIDTH, WIDTH)
    chances = 1 / (1 + np.exp(-odds))
    weights = batch.weights / batch.weights.sum()
    loss = float((weights * (np.log1p(np.exp(odds)) - batch.truth * odds)).sum())

    by_odds = weights * (chances - batch.truth)
    by_findings = (by_odds @ third[1:].T) * (findings > 0)
    by_sums = batch.pools.T @ np.concatenate([by_findings @ block.T for block in blocks[1:]])
    by_traits = (by_findings @ blocks[0].T - by_sums[:-1].cumsum(axis=0)) * (traits > 0)
    return loss, [
        np.vstack([by_traits.sum(0), batch.measures.T @ by_traits]),
        np.vstack([by_findings.sum(0), *(mean.T @ by_findings for mean in means)]),
        np.vstack([by_odds.sum(0), findings.T @ by_odds]),
    ]


def train(stretches: list[Stretch], epochs: int, seed: int) -> list[Array]:
    """The three layers, by Adam with a falling rate."""
    rng = np.random.default_rng(seed)
    sample = np.concatenate([it.measures[:4] for it in stretches[::7]], dtype=np.float32)
    centre, spread = sample.mean(0), sample.std(0)
    shapes = [(MEASURES, WIDTH), (len(POOLS) * WIDTH, WIDTH), (WIDTH, 3)]
    layers = [
        rng.normal(0, rows**-0.5, (1 + rows, columns)).astype(np.float32)
        for rows, columns in shapes
    ]
    speeds = [np.zeros_like(layer) for layer in layers]
    powers = [np.zeros_like(layer) for layer in layers]
    batches = len(stretches) // STRETCHES_IN_BATCH
    for epoch in range(epochs):
        losses = []
        for i, chosen in enumerate(np.array_split(rng.permutation(len(stretches)), batches)):
            batch = Batch([stretches[it] for it in chosen])
            batch.measures = (batch.measures - centre) / spread
            loss, slopes = gradients(layers, batch)
            losses.append(loss)
            step = epoch * batches + i + 1
            rate = FIRST_RATE * min(step / 100, 1 - step / (epochs * batches + 1))
            for layer, slope, speed, power in zip(layers, slopes, speeds, powers, strict=True):
                speed += 0.1 * (slope - speed)
                power += 0.01 * (slope**2 - power)
                layer -= rate * (speed / (np.sqrt(power) + 1e-8) + DECAY * layer)
        print(f"epoch {epoch + 1}: loss {np.mean(losses):.4f}", flush=True)
    # The library gives the measures as they are, so the first layer takes over their scaling.
    layers[0][1:] /= spread[:, None]
    layers[0][0] -= centre @ layers[0][1:]
    return layers
