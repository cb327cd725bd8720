"""The two networks trained as one, with a label on every stroke, symbol and pair."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from mathnet.batches import Batch
from mathnet.examples import UNKNOWN, Layout
from mathnet.stroke_net import WIDTH, StrokeNet
from mathnet.symbol_net import SymbolNet, SymbolScores

# The share of training examples read without pixels, so that fusion can be switched off and measured.
PIXEL_DROPOUT = 0.08
LABEL_SMOOTHING = 0.02


class Encoding(NamedTuple):
    stroke_states: Tensor
    together: Tensor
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
        stroke_states, together = self.strokes(batch.points, batch.traced, (batch.owners != UNKNOWN).float())
        groups = torch.arange(batch.labels.shape[1], device=batch.labels.device)
        members = (batch.groups[:, None] == groups[:, None]).float()
        real = batch.labels != UNKNOWN
        seen = self.symbols.see(batch.patches)[: int(real.sum())]
        pixels = seen.new_zeros(*batch.labels.shape, WIDTH).index_put((real,), seen)
        shown = pixels
        if self.training:
            shown = pixels * (torch.rand_like(batch.traced) > PIXEL_DROPOUT)[:, None, None]
        return Encoding(stroke_states, together, pixels, self.symbols(batch.points, stroke_states, members, shown))

    def loss(self, batch: Batch) -> Tensor:
        """Summed over the batch."""
        out: Encoding = self(batch)
        # Each stream must name the symbol by itself too, or the stronger one would be left to do all the work.
        whole = torch.where(batch.labels == 0, UNKNOWN, batch.labels)
        stroke_labels = torch.where(batch.groups == UNKNOWN, UNKNOWN, whole.gather(1, batch.groups.clamp(min=0)))
        alone = summed_entropy(self.symbols.label(out.stroke_states), stroke_labels)
        alone = alone + summed_entropy(self.symbols.label(out.pixels), batch.labels)
        return (
            summed_entropy(out.symbols.labels, batch.labels, LABEL_SMOOTHING)
            + summed_entropy(out.symbols.parents, batch.parents)
            + 0.5 * summed_entropy(out.symbols.relations, relation_targets(batch, out.symbols.relations.shape[-1] - 1))
            + 0.5 * grouping_loss(out.together, batch.owners)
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
        return torch.stack([(((out.together > 0) == same) | ~counted).flatten(1).all(1), *right], 1)


def pair_targets(owners: Tensor) -> tuple[Tensor, Tensor]:
    """Which pairs of strokes are of one symbol, and which pairs count: two different, real strokes."""
    real = owners != UNKNOWN
    different = ~torch.eye(owners.shape[1], dtype=torch.bool, device=owners.device)
    return owners[:, :, None] == owners[:, None], real[:, :, None] & real[:, None] & different


def grouping_loss(together: Tensor, owners: Tensor) -> Tensor:
    same, counted = pair_targets(owners)
    return functional.binary_cross_entropy_with_logits(together.float(), same.float(), counted.float(), reduction="sum")


def relation_targets(batch: Batch, none: int) -> Tensor:
    """[batch, child, parent]: the relation on a true edge, and `none` between other true symbols."""
    is_parent = batch.parents[..., None] == torch.arange(batch.parents.shape[1], device=batch.parents.device)
    known = (batch.parents != UNKNOWN)[:, :, None] & (batch.labels > 0)[:, None]
    return torch.where(known, torch.where(is_parent, batch.relations[..., None], none), UNKNOWN)
