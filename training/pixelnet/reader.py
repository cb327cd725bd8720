"""The two networks together, and what they learn from a batch."""

from typing import NamedTuple

import torch
import torch.nn.functional as F
from torch import Tensor, nn
from torch.nn.utils.rnn import pad_sequence

from mathnet.layers import NEVER

from .batches import Batch
from .detector import STRIDE, Detector, Maps, TextAdapter, boxes_from, overlap, peaks, reaches_to
from .parser import Parser, Scores
from .samples import Vocabulary

# As in `src/recognition/formula/pixels/networks.ts`: the least score of a proposal.
LEAST_SCORE = 0.15
# Losses are sums over symbols. A batch has about so many.
SYMBOLS_PER_BATCH = 160
SMOOTHING = 0.01


class Proposals(NamedTuple):
    """Each is [samples, proposals, ...], padded."""

    boxes: Tensor
    scores: Tensor
    present: Tensor
    owners: Tensor  # the symbol that it lies on, or -1
    is_chosen: Tensor  # it is the one proposal that stands for its symbol
    is_added: Tensor  # the detector missed its symbol


class Reader(nn.Module):
    def __init__(self, vocabulary: Vocabulary) -> None:
        super().__init__()
        self.adapter = TextAdapter()
        self.detector = Detector()
        self.parser = Parser(vocabulary)

    def detect(self, batch: Batch) -> Maps:
        features = batch.text_features
        is_mixed = torch.is_autocast_enabled("cpu")
        text = self.adapter([one if is_mixed else one.float() for one in features]) if features else None
        maps: Maps = self.detector(batch.darkness.contiguous(memory_format=torch.channels_last), text)
        return maps

    def parse(self, maps: Maps, boxes: Tensor, scores: Tensor, present: Tensor) -> tuple[Scores, Tensor]:
        appearance = self.parser.appearance(maps.fine, maps.middle, boxes.flatten(0, 1)).view(*present.shape, -1)
        return self.parser(appearance, boxes, scores, present.float()), appearance

    def loss(self, batch: Batch) -> Tensor:
        maps = self.detect(batch)
        total = _detection_loss(maps, batch)
        if len(batch.labels) > 0:
            proposals = _propose(maps, batch)
            scores, appearance = self.parse(maps, *proposals[:3])
            # Naming a symbol by its look alone teaches the detector's maps directly, and keeps context from ruling.
            on_symbol = proposals.owners >= 0
            by_look = self.parser.label(appearance)[on_symbol]
            total = total + 0.3 * F.cross_entropy(by_look, batch.labels[proposals.owners[on_symbol]], reduction="sum")
            total = total + _parsing_loss(scores, proposals, batch)
        return total / SYMBOLS_PER_BATCH

    def exact(self, batch: Batch) -> Tensor:
        """[samples, 3]: whether all symbols were found, all named, and all hung rightly, each by its best score."""
        maps = self.detect(batch)
        proposals = _propose(maps, batch)
        scores, _ = self.parse(maps, *proposals[:3])
        owners, chosen = proposals.owners, proposals.is_chosen
        parents = _true_parents(proposals, batch)
        found = ((scores.objectness > 0) == chosen) & ~proposals.is_added | ~proposals.present
        named = scores.labels.argmax(-1) == batch.labels[owners]
        hung = (scores.parents + ~chosen[:, None] * NEVER).argmax(-1) == parents
        hung &= (_along(scores.relations, parents).argmax(-1) == batch.relations[owners]) | (
            batch.relations[owners] < 0
        )
        return torch.stack([found, named | ~chosen, hung | ~chosen], -1).all(1)


def _detection_loss(maps: Maps, batch: Batch) -> Tensor:
    """Quality focal loss on the scores, and L1 on the boxes around each anchor."""
    errors = (maps.logits.sigmoid() - batch.heat).square()
    focal = (errors * F.binary_cross_entropy_with_logits(maps.logits, batch.heat, reduction="none")).sum()
    cells = (batch.heat.flatten() > 0.1).nonzero()[:, 0]
    owners, heat = batch.owners.flatten()[cells], batch.heat.flatten()[cells]
    weights = heat / torch.zeros(len(batch.labels)).index_add(0, owners, heat)[owners]
    reaches = maps.reaches.flatten(1)[:, cells].T - reaches_to(batch.boxes[owners], cells, batch.heat.shape[1])
    return focal + 0.6 * (weights * reaches.abs().sum(1)).sum()


@torch.no_grad()
def _propose(maps: Maps, batch: Batch) -> Proposals:
    """The detector's own proposals, so that the parser meets its faults, and the true box of each symbol it missed."""
    all_boxes = boxes_from(maps.reaches)
    all_scores = peaks(maps.logits, all_boxes).flatten()
    cells = (all_scores > LEAST_SCORE).nonzero()[:, 0]
    cells = cells[all_scores[cells].argsort(descending=True)]
    samples = torch.bucketize(cells % maps.logits.shape[1] * STRIDE, batch.columns[1:], right=True)
    rows = []
    for sample in range(len(batch.columns) - 1):
        symbols = (batch.samples == sample).nonzero()[:, 0]
        own = cells[samples == sample][: len(symbols) * 3 // 2 + 4]
        boxes, owners = all_boxes.flatten(1)[:, own].T, batch.owners.flatten()[own]
        fits = overlap(boxes.T[:, :, None], batch.boxes[symbols].T[:, None])
        claims = (owners[:, None] == symbols) & (fits > 0.2) | (owners[:, None] < 0) & (fits > 0.5)
        owners = (claims * (symbols + 1)).sum(1).where(claims.sum(1) == 1, 0) - 1
        claims = owners[:, None] == symbols
        missed = symbols[~claims.any(0)]
        added = torch.ones(len(missed), dtype=torch.bool)
        rows.append(
            Proposals(
                torch.cat([boxes, batch.boxes[missed]]),
                torch.cat([all_scores[own], added * LEAST_SCORE]),
                torch.ones(len(own) + len(missed), dtype=torch.bool),
                torch.cat([owners, missed]) + 1,
                torch.cat([(claims & (claims.cumsum(0) == 1)).any(1), added]),
                torch.cat([torch.zeros(len(own), dtype=torch.bool), added]),
            )
        )
    # Few lengths make few shapes, each of which costs a compilation.
    length = -(-max(len(row.scores) for row in rows) // 4) * 4
    longest = Proposals(*(part.new_zeros(length, *part.shape[1:]) for part in rows[0]))
    padded = Proposals(*(pad_sequence(list(parts), batch_first=True)[1:] for parts in zip(longest, *rows, strict=True)))
    return padded._replace(owners=padded.owners - 1)


def _true_parents(proposals: Proposals, batch: Batch) -> Tensor:
    """[samples, proposals]: the place of the proposal that stands for each one's parent."""
    is_parent = batch.parents[proposals.owners][:, :, None] == proposals.owners[:, None]
    return (is_parent & proposals.is_chosen[:, None]).float().argmax(-1)


def _along(relations: Tensor, parents: Tensor) -> Tensor:
    return relations.gather(2, parents[:, :, None, None].expand(-1, -1, 1, relations.shape[3]))[:, :, 0]


def _parsing_loss(scores: Scores, proposals: Proposals, batch: Batch) -> Tensor:
    def cross_entropy(logits: Tensor, truth: Tensor, counted: Tensor, smoothing: float = 0) -> Tensor:
        return F.cross_entropy(logits[counted], truth[counted], reduction="sum", label_smoothing=smoothing)

    owners, chosen = proposals.owners, proposals.is_chosen
    judged = proposals.present & ~proposals.is_added
    parents, relations = _true_parents(proposals, batch), batch.relations[owners]
    return (
        F.binary_cross_entropy_with_logits(scores.objectness[judged], chosen[judged].float(), reduction="sum")
        + cross_entropy(scores.labels, batch.labels[owners], owners >= 0, SMOOTHING)
        + 0.3 * cross_entropy(scores.styles, batch.styles[owners], chosen)
        # Only symbols compete to be a parent, so that the scores hold for whichever proposals are kept.
        + cross_entropy(scores.parents + ~chosen[:, None] * NEVER, parents, chosen)
        + cross_entropy(_along(scores.relations, parents), relations, chosen & (relations >= 0))
    )
