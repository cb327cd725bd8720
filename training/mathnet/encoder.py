"""The two networks trained as one, with a label on every stroke, symbol and pair."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from mathnet.batches import Batch
from mathnet.examples import STRAY, UNKNOWN, Layout
from mathnet.stroke_net import WIDTH, StrokeNet, StrokeScores
from mathnet.symbol_net import SymbolNet, SymbolScores

# The share of training examples read without pixels, so that fusion can be switched off and measured.
PIXEL_DROPOUT = 0.08
LABEL_SMOOTHING = 0.02


class Encoding(NamedTuple):
    strokes: StrokeScores
    pixels: Tensor
    symbols: SymbolScores


def summed_entropy(logits: Tensor, targets: Tensor, smoothing: float = 0) -> Tensor:
    flat = logits.float().flatten(0, -2)
    return functional.cross_entropy(flat, targets.flatten(), reduction="sum", label_smoothing=smoothing)


class Encoder(nn.Module):
    def __init__(self, layout: Layout) -> None:
        super().__init__()
        self.strokes = StrokeNet(layout)
        self.symbols = SymbolNet(layout)

    def forward(self, batch: Batch) -> Encoding:
        strokes = self.strokes(batch.points, batch.traced, (batch.owners != UNKNOWN).float())
        groups = torch.arange(batch.labels.shape[1], device=batch.labels.device)
        members = (batch.groups[:, None] == groups[:, None]).float()
        real = members.amax(2) > 0
        seen = self.symbols.see(batch.patches)[: int(real.sum())]
        pixels = seen.new_zeros(*batch.labels.shape, WIDTH).index_put((real,), seen)
        shown = pixels
        if self.training:
            shown = pixels * (torch.rand_like(batch.traced) > PIXEL_DROPOUT)[:, None, None]
        return Encoding(strokes, pixels, self.symbols(batch.points, strokes.states, members, shown))

    def loss(self, batch: Batch) -> Tensor:
        """Summed over the batch."""
        out: Encoding = self(batch)
        # Each stream must name the symbol by itself too, or the stronger one would be left to do all the work.
        whole = torch.where(batch.labels == 0, UNKNOWN, batch.labels)
        stroke_labels = torch.where(batch.groups < 0, UNKNOWN, whole.gather(1, batch.groups.clamp(min=0)))
        alone = summed_entropy(self.symbols.label(out.strokes.states), stroke_labels)
        alone = alone + summed_entropy(self.symbols.label(out.pixels), batch.labels)
        return (
            summed_entropy(out.symbols.labels, batch.labels, LABEL_SMOOTHING)
            + summed_entropy(out.symbols.parents, batch.parents)
            + 0.5 * summed_entropy(out.symbols.relations, relation_targets(batch, out.symbols.relations.shape[-1] - 1))
            + 0.5 * grouping_loss(out.strokes.together, batch.owners)
            + clutter_loss(out.strokes, batch)
            + 0.25 * alone
        )

    def exact(self, batch: Batch) -> Tensor:
        """For each example, whether every choice is right by plain argmax: grouping, labels, parents, relations."""
        out: Encoding = self(batch)
        same, counted = pair_targets(batch.owners)
        parents = batch.parents.clamp(min=0)
        relations = out.symbols.relations[..., :-1].argmax(-1).gather(2, parents[..., None])[..., 0]
        choices = [
            (out.symbols.labels.argmax(-1), batch.labels),
            (out.symbols.parents.argmax(-1), batch.parents),
            (relations, batch.relations),
        ]
        right = [((chosen == truth) | (truth == UNKNOWN)).all(1) for chosen, truth in choices]
        return torch.stack([(((out.strokes.together > 0) == same) | ~counted).flatten(1).all(1), *right], 1)


def pair_targets(owners: Tensor) -> tuple[Tensor, Tensor]:
    """Which pairs of strokes are of one symbol, and which pairs count: two different, real strokes, not both stray."""
    real, stray = owners != UNKNOWN, owners == STRAY
    different = ~torch.eye(owners.shape[1], dtype=torch.bool, device=owners.device)
    both_stray = stray[:, :, None] & stray[:, None]
    return owners[:, :, None] == owners[:, None], real[:, :, None] & real[:, None] & different & ~both_stray


def grouping_loss(together: Tensor, owners: Tensor) -> Tensor:
    same, counted = pair_targets(owners)
    return functional.binary_cross_entropy_with_logits(together.float(), same.float(), counted.float(), reduction="sum")


def clutter_loss(scores: StrokeScores, batch: Batch) -> Tensor:
    """For what only a picture of real writing has: stray ink, and strokes that run through two symbols."""
    entropy = functional.binary_cross_entropy_with_logits
    stray, real = (batch.owners == STRAY).float(), (batch.owners != UNKNOWN).float()
    joins = batch.joins[..., 1:-1]
    strays = entropy(scores.strays.float(), stray, real, reduction="sum")
    return strays + entropy(scores.joins.float(), joins.clamp(min=0), (joins >= 0).float(), reduction="sum")


def relation_targets(batch: Batch, none: int) -> Tensor:
    """[batch, child, parent]: the relation on a true edge, and `none` between other true symbols."""
    is_parent = batch.parents[..., None] == torch.arange(batch.parents.shape[1], device=batch.parents.device)
    known = (batch.parents != UNKNOWN)[:, :, None] & (batch.labels > 0)[:, None]
    return torch.where(known, torch.where(is_parent, batch.relations[..., None], none), UNKNOWN)
