"""Fits the score of a rhythm, the bar that keeps false alarms rare, and the choice among them."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import truth
from draws import Draws, Floats
from fitted import Fitted
from learning import Array, adam, chances, check_calibration, unscaled
from library import Lab, Library, Stream
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import logsumexp
from simulate import eventful, noise

WIDTH = 16
#: The most candidates for one series: the bands, the clear swings and two whole proposals.
SLOTS = 11
NOISE_SHARE = 0.4
#: A candidate is real if over this share of its links are right.
MOSTLY = 0.5
#: A candidate whose F1 is short of the best by this counts as 1/e of a right choice.
SHORT_BY = 0.06
#: A series teaches which is the main rhythm only if some candidate has this F1.
FAIR_F1 = 0.5
#: What a wrong candidate of a recording counts for. The score is above all to rule out noise.
WRONG_WEIGHT = 0.2
BATCH = 256
EPOCHS = 40
DECAY = 0.1
#: The main rhythm is chosen by a weighted sum of these. A network did no better on real series.
MAIN_FEATURES = [
    "log_main_cover",
    "pace_cover",
    "log_pace_cover",
    "main_chance",
    "height_vs_range",
    "log_links",
    "pace_jumps",
    "clear_span",
]

#: The share of each kind of noise that may be given cycles.
FALSE_ALARMS = {"red": 0.007, "coloured": 0.02, "smooth": 0.05, "knocks": 0.09, "jumps": 0.04}


@dataclass
class Candidates:
    """The rhythms of one series, or with one more axis those of many, in `SLOTS` places."""

    features: Array
    #: What it counts for. 0 in an empty place.
    weights: Array
    #: Whether it may be chosen. None may in a plain wave, which the rule decides.
    competes: NDArray[np.bool_]
    is_real: NDArray[np.bool_]
    f1: Array


def candidates_of(library: Library, draw: Draws) -> Candidates | None:
    series = noise(draw) if draw.chance(NOISE_SHARE) else eventful(draw)
    library.send(series.values)
    paths, table = library.receive_paths(), library.receive()
    if not paths:
        return None
    table = table.reshape(len(paths), -1).astype(np.float32)
    is_real = [truth.links(series, path).any(axis=1).mean() > MOSTLY for path in paths]
    f1 = [truth.f1(series, path[:, 1]) if series.rhythms else 0 for path in paths]
    weights = [WRONG_WEIGHT if series.rhythms and not it else 1 for it in is_real]
    empty = (0, SLOTS - len(paths))
    return Candidates(
        np.pad(table[:, 2:], (empty, (0, 0))),
        np.pad(np.array(weights, np.float32), empty),
        np.pad((table[:, 0] > 0) & ~table[:, 1].any(), empty),
        np.pad(is_real, empty),
        np.pad(np.array(f1, np.float32), empty),
    )


def gathered(lab: Lab, fitted: Fitted, stream: Stream, count: int) -> Candidates:
    each = lab.each(candidates_of, "candidates", [fitted.text()], stream, count)
    return Candidates(*map(np.stack, zip(*(vars(it).values() for it in each if it), strict=True)))


def forward(layers: list[Array], features: Array) -> tuple[Array, Array]:
    """The hidden outputs, and the logit that each is real."""
    hidden = np.maximum(features @ layers[0][1:] + layers[0][0], 0)
    return hidden, (hidden @ layers[1][1:] + layers[1][0])[..., 0]


def real_layers(known: Candidates, seed: int) -> list[Array]:
    features, is_real = known.features[known.weights > 0], known.is_real[known.weights > 0]
    weights, centre, spread = known.weights[known.weights > 0], features.mean(0), features.std(0)
    scaled = (features - centre) / spread

    def slopes(layers: list[Array], chosen: NDArray[np.intp]) -> list[Array]:
        hidden, logits = forward(layers, scaled[chosen])
        errors = chances(logits.clip(-30, 30)) - is_real[chosen]
        by_logit = (weights[chosen] * errors / len(chosen))[:, None]
        by_hidden = (by_logit @ layers[1][1:].T) * (hidden > 0)
        return [
            np.vstack([by_hidden.sum(0), scaled[chosen].T @ by_hidden]),
            np.vstack([by_logit.sum(0), hidden.T @ by_logit]),
        ]

    shapes = [(len(centre), WIDTH), (WIDTH, 1)]
    layers = adam(
        shapes, slopes, examples=len(scaled), batch=BATCH, epochs=EPOCHS, decay=DECAY, seed=seed
    )
    return unscaled(layers, centre, spread)


def main_weights(known: Candidates, names: list[str]) -> dict[str, float]:
    """The weights under whose softmax a right candidate is likeliest to be chosen."""
    best = (known.f1 * known.competes).max(axis=1, keepdims=True)
    is_used = best[:, 0] > FAIR_F1
    features = known.features[is_used][..., [names.index(name) for name in MAIN_FEATURES]]
    barred = np.where(known.competes[is_used], 0, -np.inf)
    log_rightness = ((known.f1 - best) / SHORT_BY)[is_used]

    def loss(weights: Floats) -> float:
        logits = features @ weights + barred
        return float((logsumexp(logits, axis=1) - logsumexp(logits + log_rightness, axis=1)).mean())

    weights = minimize(loss, np.zeros(len(MAIN_FEATURES))).x
    return dict(zip(MAIN_FEATURES, map(float, weights), strict=True))


def noise_candidates(library: Library, draw: Draws) -> tuple[str, Array]:
    """The kind of one new noise, and the row of each candidate that competes."""
    series = noise(draw)
    library.send(series.values)
    paths, table = library.receive_paths(), library.receive()
    rows = table.reshape(len(paths), -1 if paths else 1).astype(np.float32)
    return series.kind, rows[rows[:, 0] > 0]


def with_bar(lab: Lab, fitted: Fitted, count: int) -> Fitted:
    """The least bar at which no kind of noise has too many false alarms."""
    best = defaultdict(list)
    for kind, rows in lab.each(noise_candidates, "candidates", [fitted.text()], Stream.BAR, count):
        logits = forward(fitted.rhythm_layers, rows[:, 2:])[1] if len(rows) else [-99]
        best[kind].append(99 if rows[:, 1:2].any() else max(logits))
    bars = {kind: float(np.quantile(best[kind], 1 - it)) for kind, it in FALSE_ALARMS.items()}
    print("the bar that each kind needs:", {kind: round(it, 2) for kind, it in bars.items()})
    return fitted.costing("bar", max(bars.values()))


def with_weights(lab: Lab, fitted: Fitted, count: int) -> Fitted:
    known = gathered(lab, fitted, Stream.RHYTHMS, count)
    main = main_weights(known, fitted.rhythm_features)
    print("the choice:", {name: round(weight, 2) for name, weight in main.items()}, flush=True)
    return replace(fitted, rhythm_layers=real_layers(known, lab.seed), main=main)


def validate(lab: Lab, fitted: Fitted, count: int) -> bool:
    """Whether the logit of being real is calibrated on series that it was not fitted on."""
    unseen = gathered(lab, fitted, Stream.VALIDATION, count)
    logits = forward(fitted.rhythm_layers, unseen.features)[1].ravel()
    return check_calibration("rhythm", logits, unseen.is_real.ravel(), unseen.weights.ravel())
