"""Chooses the proposals and the costs of the path, by the score of the path at the true period."""

from dataclasses import replace

import numpy as np
import truth
from draws import Draws, Floats
from fitted import Fitted
from library import Lab, Library, Stream
from simulate import Series, eventful

#: For each cost, where the search starts and the spacing of its grid. None is below 0.
GRIDS: dict[str, tuple[float, float]] = {
    "floor": (0.28, 0.04),
    "contrast": (1, 0.2),
    "crowding": (0.8, 0.2),
    "switch": (0.4, 0.1),
    "rest": (0.2, 0.1),
    "wait": (0.45, 0.15),
    "distance": (1, 0.5),
    "overlap": (1, 0.25),
    "faint": (0.6, 0.3),
    "faint_from": (2, 1),
    "episode": (0.5, 0.5),
    "episode_in_rests": (0.3, 0.3),
}
#: F1 hardly notices a false episode among many cycles, and a user does. One costs this much.
STRAY_COST = 0.05
#: A cost moves for a gain in the mean score of at least this.
LEAST_GAIN = 5e-4
MOST_ROUNDS = 20

#: The sets of k that are tried. 2 stands for plain local maxima.
PROPOSALS = [[2], [3], [2, 4], [3, 4, 6]]


def score(series: Series, peaks: Floats) -> float:
    """1 less the root of the error in F1, since the first wrong peaks cost the most trust."""
    error = 1 - truth.f1(series, peaks)
    return float(1 - np.sqrt(max(error, 0)) - STRAY_COST * (truth.strays(series, peaks) > 1))


def scores_of(library: Library, draw: Draws) -> list[float]:
    """The score of one new recording by each of the library's fits."""
    series = eventful(draw)
    gaps = np.diff(series.rhythms[0])
    library.send(series.values)
    library.send(np.array([max(2.0, float(np.median(gaps))) if len(gaps) else 2.0]))
    paths = [path[:, 1].tobytes() for path in library.receive_paths()]
    known = {path: score(series, np.frombuffer(path)) for path in set(paths)}
    return [known[path] for path in paths]


def mean_scores(lab: Lab, trials: list[Fitted], stream: Stream, count: int) -> Floats:
    texts = [trial.text() for trial in trials]
    return np.asarray(np.mean(lab.each(scores_of, "follow", texts, stream, count), axis=0))


def with_proposals(lab: Lab, fitted: Fitted, count: int) -> Fitted:
    trials = [replace(fitted, ks=ks) for ks in PROPOSALS]
    scores = mean_scores(lab, trials, Stream.COSTS, count)
    for ks, score in zip(PROPOSALS, scores, strict=True):
        print(f"proposals at k = {ks}: score {score:.4f}", flush=True)
    return trials[int(np.argmax(scores))]


def with_costs(lab: Lab, fitted: Fitted, count: int) -> Fitted:
    """Walks on the grid until each cost is enclosed: a step to neither side gains."""
    best, best_score, most_moves = fitted, 0.0, len(GRIDS)
    for _ in range(MOST_ROUNDS):
        moves = [
            (name, round(fitted.costs[name] + side * spacing, 6))
            for name, (_, spacing) in GRIDS.items()
            for side in (-1, 1)
            if fitted.costs[name] + side * spacing > -spacing / 2
        ]
        trials = [fitted, *(fitted.costing(*move) for move in moves)]
        own, *scores = mean_scores(lab, trials, Stream.COSTS, count)
        if own > best_score:
            best, best_score = fitted, own
            gains = sorted(zip(np.array(scores) - own, moves, strict=True), reverse=True)
            gaining = [move for gain, move in gains if gain >= LEAST_GAIN]
            print(f"score {own:.4f} at {best.costs}", flush=True)
            if not gaining:
                return best
        else:
            # Moves that each gain have lost together.
            most_moves = max(1, min(most_moves, len(gaining)) // 2)
        fitted = replace(best, costs=best.costs | dict(reversed(gaining[:most_moves])))
    raise SystemExit(f"the costs are not enclosed after {MOST_ROUNDS} rounds")


def validate(lab: Lab, fitted: Fitted, count: int) -> None:
    """Prints what each cost is worth on series that it was not fitted on."""
    trials = [fitted, *(fitted.costing(name, 0) for name in GRIDS)]
    own, *without = mean_scores(lab, trials, Stream.VALIDATION, count)
    print(f"validation score of the path {own:.4f}; lost with each cost at 0:")
    print(", ".join(f"{name} {own - it:.4f}" for name, it in zip(GRIDS, without, strict=True)))
