"""What the training of both networks shares. The first row of a layer is its biases."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float32]

FIRST_RATE = 6e-3
WARMING_STEPS = 100
#: The edges of the bins of predicted chance in which calibration is checked.
CALIBRATION_BINS = [0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98]
#: In no bin may the share that is right differ from the mean prediction by more than this.
MOST_MISCALIBRATION = 0.1


def chances(logits: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(-logits)))


def log_loss(logits: Array, truth: NDArray[np.bool_]) -> Array:
    return np.asarray(np.logaddexp(0, logits) - truth * logits)


def adam(
    shapes: list[tuple[int, int]],
    slopes_of: Callable[[list[Array], NDArray[np.intp]], list[Array]],
    *,
    examples: int,
    batch: int,
    epochs: int,
    decay: float,
    seed: int,
) -> list[Array]:
    """Layers with these inputs and outputs, by Adam with a falling rate and weight decay."""
    rng = np.random.default_rng(seed)
    layers = [
        rng.normal(0, rows**-0.5, (1 + rows, columns)).astype(np.float32)
        for rows, columns in shapes
    ]
    speeds = [np.zeros_like(layer) for layer in layers]
    powers = [np.zeros_like(layer) for layer in layers]
    batches = max(1, examples // batch)
    for epoch in range(epochs):
        for i, chosen in enumerate(np.array_split(rng.permutation(examples), batches)):
            step = epoch * batches + i + 1
            rate = FIRST_RATE * min(step / WARMING_STEPS, 1 - step / (epochs * batches + 1))
            slopes = slopes_of(layers, chosen)
            for layer, slope, speed, power in zip(layers, slopes, speeds, powers, strict=True):
                speed += 0.1 * (slope - speed)
                power += 0.01 * (slope**2 - power)
                layer -= rate * (speed / (np.sqrt(power) + 1e-8) + decay * layer)
    return layers


def unscaled(layers: list[Array], centre: Array, spread: Array) -> list[Array]:
    """The library gives the features as they are, so the first layer takes over their scaling."""
    layers[0][1:] /= spread[:, None]
    layers[0][0] -= centre @ layers[0][1:]
    return layers


def check_calibration(name: str, logits: Array, truth: NDArray[np.bool_], weights: Array) -> bool:
    """Prints how often each predicted chance comes true, and says whether that is often enough."""
    bins = np.digitize(chances(logits), CALIBRATION_BINS)
    totals = np.bincount(bins, weights).clip(1e-9)
    predicted = np.bincount(bins, weights * chances(logits)) / totals
    observed = np.bincount(bins, weights * truth) / totals
    pairs = "  ".join(f"{a:.3f}:{b:.3f}" for a, b in zip(predicted, observed, strict=True))
    loss = np.average(log_loss(logits, truth), weights=weights)
    print(f"{name}: validation loss {loss:.4f}; predicted:observed {pairs}", flush=True)
    return bool(abs(predicted - observed).max() <= MOST_MISCALIBRATION)
