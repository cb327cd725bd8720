"""Trains the stroke and symbol networks on the feed."""

import time
from pathlib import Path

import torch
from torch import Tensor

from mathnet.batches import Batch, bundles, collate, with_replay
from mathnet.encoder import Encoder
from mathnet.examples import Feed
from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit

STROKES_PER_BATCH = 560
# A batch holds formulas of one length, so a step adds up several.
BATCHES_PER_STEP = 3


def train_encoder(encoder: Encoder, data: Path, rate: float, minutes: float, steps: float, checkpoint: Path) -> None:
    with Feed(data, held_out=True) as feed:
        held_out = [collate(bundle).to(DEVICE) for bundle in bundles(feed, STROKES_PER_BATCH)]
    # Seeded by the clock, so that a resumed run does not meet the same examples again.
    with Feed(data, seed=int(time.time())) as feed:
        stream = bundles(with_replay(feed, repeats=3), STROKES_PER_BATCH)

        def next_loss() -> Tensor:
            return encoder.loss(collate(next(stream)).to(DEVICE)) / STROKES_PER_BATCH

        schedule = Schedule(rate, minutes=minutes, steps=steps, losses_per_step=BATCHES_PER_STEP)
        fit(encoder, next_loss, schedule, checkpoint, lambda: describe(encoder, held_out))


def describe(encoder: Encoder, held_out: list[Batch]) -> str:
    if not held_out:
        return "nothing held out"
    right = torch.cat([encoder.exact(batch) for batch in held_out])
    traced = torch.cat([batch.traced for batch in held_out]) > 0

    def shares(rows: Tensor) -> str:
        parts = "/".join(f"{share:.0%}" for share in rows.float().mean(0))
        return f"{rows.all(1).float().mean():.1%} ({parts})"

    pen, pictures = shares(right[~traced]), shares(right[traced])
    return f"held-out exact (groups/labels/parents/relations): pen {pen}, traced {pictures}"
