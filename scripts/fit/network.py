"""The judge's network. `crates/kcoaster/src/cycles/model/network.rs` runs the same one."""

from dataclasses import dataclass

import numpy as np
from learning import Array, adam, chances, unscaled
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

WIDTH, SECOND_WIDTH = 48, 32
#: Each mean is shared by a group of so many links, and reaches so many more to each side.
POOLS = ((1, 0), (1, 2), (4, 7), (16, 32))
LOGITS = ("real", "main", "pace")

STRETCHES_IN_BATCH = 96
DECAY = 2e-3


@dataclass
class Stretch:
    """Links in a row of one proposal."""

    features: NDArray[np.float16] | Array
    #: For each link, the right answer for each of the logits.
    truth: NDArray[np.bool_]
    #: What each of its links counts for.
    weight: float


class Batch:
    def __init__(self, stretches: list[Stretch]) -> None:
        self.features = np.concatenate([it.features for it in stretches], dtype=np.float32)
        self.truth = np.concatenate([it.truth for it in stretches])
        lengths = np.array([len(it.truth) for it in stretches])
        self.weights = np.repeat(np.array([it.weight for it in stretches], np.float32), lengths)[
            :, None
        ]
        ends = lengths.cumsum().repeat(lengths)
        links, starts = np.arange(len(ends)), ends - lengths.repeat(lengths)
        # Each pool is a difference of two running sums, which this matrix takes.
        pools = []
        for group, reach in POOLS[1:]:
            first = links - (links - starts) % group
            start = np.maximum(first - reach, starts)
            end = np.minimum(first + group + reach, ends)
            share = (1 / (end - start)).astype(np.float32)
            parts = (
                np.c_[-share, share].ravel(),
                np.c_[start, end].ravel(),
                2 * np.r_[links, len(links)],
            )
            pools.append(csr_array(parts, shape=(len(links), len(links) + 1)))
        self.pools = vstack(pools, format="csr")


def forward(layers: list[Array], batch: Batch) -> tuple[list[Array], Array, Array]:
    """The means of the first layer's outputs, the second layer's outputs, and the logits."""
    first, second, third = layers
    count = len(batch.truth)
    own = np.maximum(batch.features @ first[1:] + first[0], 0)
    sums = np.zeros((count + 1, WIDTH), np.float32)
    np.cumsum(own, axis=0, out=sums[1:])
    means = [own, *(batch.pools @ sums).reshape(-1, count, WIDTH)]
    blocks = second[1:].reshape(len(POOLS), WIDTH, SECOND_WIDTH)
    weighed = sum(mean @ block for mean, block in zip(means, blocks, strict=True))
    outputs = np.maximum(weighed + second[0], 0)
    return means, outputs, (outputs @ third[1:] + third[0]).clip(-30, 30)


def slopes(layers: list[Array], batch: Batch) -> list[Array]:
    """The slope of the weighted log loss for each layer."""
    means, outputs, logits = forward(layers, batch)
    blocks = layers[1][1:].reshape(len(POOLS), WIDTH, SECOND_WIDTH)
    by_logits = batch.weights / STRETCHES_IN_BATCH * (chances(logits) - batch.truth)
    by_second = (by_logits @ layers[2][1:].T) * (outputs > 0)
    by_sums = batch.pools.T @ np.concatenate([by_second @ block.T for block in blocks[1:]])
    by_first = (by_second @ blocks[0].T - by_sums[:-1].cumsum(axis=0)) * (means[0] > 0)
    return [
        np.vstack([by_first.sum(0), batch.features.T @ by_first]),
        np.vstack([by_second.sum(0), *(mean.T @ by_second for mean in means)]),
        np.vstack([by_logits.sum(0), outputs.T @ by_logits]),
    ]


def train(stretches: list[Stretch], epochs: int, seed: int) -> list[Array]:
    """The three layers."""
    sample = np.concatenate([it.features[:4] for it in stretches[::7]], dtype=np.float32)
    centre, spread = sample.mean(0), sample.std(0)

    def slopes_of(layers: list[Array], chosen: NDArray[np.intp]) -> list[Array]:
        batch = Batch([stretches[it] for it in chosen])
        batch.features -= centre
        batch.features /= spread
        return slopes(layers, batch)

    shapes = [(len(centre), WIDTH), (len(POOLS) * WIDTH, SECOND_WIDTH), (SECOND_WIDTH, len(LOGITS))]
    layers = adam(
        shapes,
        slopes_of,
        examples=len(stretches),
        batch=STRETCHES_IN_BATCH,
        epochs=epochs,
        decay=DECAY,
        seed=seed,
    )
    return unscaled(layers, centre, spread)
