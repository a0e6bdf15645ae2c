"""Fits the judge of links.

Most proposals are plainly wrong, and a few plainly right. So they are thinned, first by the truth
and then by the loss of a quick draft of the judge. One that is kept with a chance of p counts 1/p
times, which leaves the logits calibrated for all proposals.
"""

from functools import partial

import numpy as np
import truth
from draws import Draws
from learning import Array, check_calibration, log_loss
from library import Lab, Library, Stream
from network import LOGITS, Batch, Stretch, forward, train
from simulate import noise, recording

#: The judge is fitted on local maxima and on rollercoasters, so that either can then be chosen.
ALL_KS = [2, 3]
NOISE_SHARE = 0.2
#: The most links of one proposal that are trained on. The widest pool fits in it.
STRETCH = 112
#: The share of proposals that are measured: with a right link, with none, and with none of many.
RIGHT_SHARE, WRONG_SHARE, LONG_WRONG_SHARE = 0.4, 0.25, 0.08
#: Of those, all with this loss under the draft are kept, and at least this share of the others.
HARD_LOSS, EASY_SHARE = 0.45, 0.06
#: The draft and the validation have this many times fewer series.
FEWER = 10


def stretches_of(draft: list[Array] | None, library: Library, draw: Draws) -> list[Stretch]:
    """Stretches of the proposals for one new series."""
    series = noise(draw) if draw.chance(NOISE_SHARE) else recording(draw)
    library.send(series.values)
    proposals = library.receive_paths()
    # One call labels all the proposals. The link from each to the next is never used.
    all_right = truth.links(series, np.concatenate([*proposals, np.zeros((1, 2))]))
    wanted, truths, weights, first = [], [], [], 0
    for number, crests in enumerate(proposals):
        count = len(crests) - 1
        start = max(0, min(int(draw.random() * count) - STRETCH // 2, count - STRETCH))
        end = min(count, start + STRETCH)
        right = all_right[first + start : first + end]
        share = RIGHT_SHARE if right.any() else WRONG_SHARE if count < STRETCH else LONG_WRONG_SHARE
        if draw.chance(share):
            wanted.append((number, start, end))
            truths.append(right.copy())
            # The links of one proposal are much alike, so twice as many do not count twice.
            weights.append(len(right) ** -0.5 / share)
        first += len(crests)
    library.send(np.array(wanted, float))
    features = library.receive().astype(np.float16)
    if not wanted:
        return []
    ends = np.cumsum([len(right) for right in truths])
    parts = np.split(features.reshape(ends[-1], -1), ends[:-1])
    stretches = [Stretch(*it) for it in zip(parts, truths, weights, strict=True)]
    if draft is None:
        return stretches
    batch = Batch(stretches)
    losses = np.split(log_loss(forward(draft, batch)[2], batch.truth), ends[:-1])
    shares = [float(np.clip(loss.mean() / HARD_LOSS, EASY_SHARE, 1)) for loss in losses]
    return [
        Stretch(it.features.copy(), it.truth, it.weight / share)
        for it, share in zip(stretches, shares, strict=True)
        if draw.chance(share)
    ]


def gathered(lab: Lab, draft: list[Array] | None, stream: Stream, count: int) -> list[Stretch]:
    each = lab.each(partial(stretches_of, draft), "links", ALL_KS, stream, count)
    return [stretch for stretches in each for stretch in stretches]


def fit(lab: Lab, count: int, epochs: int) -> list[Array]:
    """The layers of the judge, from this many series."""
    draft = train(gathered(lab, None, Stream.DRAFT, count // FEWER), 4, lab.seed)
    stretches = gathered(lab, draft, Stream.LINKS, count)
    print(f"training on {sum(len(it.truth) for it in stretches):,} links", flush=True)
    return train(stretches, epochs, lab.seed)


def validate(lab: Lab, layers: list[Array], count: int) -> bool:
    """Whether the judge is calibrated on series that it has not seen."""
    stretches = gathered(lab, layers, Stream.VALIDATION, count // FEWER)
    batches = [Batch(stretches[at : at + 100]) for at in range(0, len(stretches), 100)]
    logits = np.concatenate([forward(layers, batch)[2] for batch in batches])
    right = np.concatenate([batch.truth for batch in batches])
    weights = np.concatenate([batch.weights[:, 0] for batch in batches])
    checks = [
        check_calibration(f"link {name}", logits[:, i], right[:, i], weights)
        for i, name in enumerate(LOGITS)
    ]
    return all(checks)
