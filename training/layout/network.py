"""A small Transformer over a page's lines, whose attention is biased by how each pair of them stands."""

import torch
import torch.nn.functional as F
from torch import Tensor, nn

WIDTH, HEADS, DEPTH = 128, 4, 4
CHARACTER_WIDTH, PAIR_WIDTH = 32, 32
# The first few characters hold the label, so they keep their places. The rest are pooled.
LABEL_LENGTH = 6
DROPOUT = 0.1
MASKED = -1e4


def squashed(lengths: Tensor) -> Tensor:
    return lengths.sign() * lengths.abs().log1p() / 2


def pair_features(boxes: Tensor, lists: Tensor) -> Tensor:
    """For each item i and each other j: where j stands from i, and whether they are in one list."""
    own, other = boxes.unsqueeze(2), boxes.unsqueeze(1)
    offsets = other - own
    gaps = torch.cat([other[..., :2] - own[..., 2:], own[..., :2] - other[..., 2:]], -1)
    centres = (offsets[..., :2] + offsets[..., 2:]) / 2
    forms, values = lists[..., 0::2], lists[..., 1::2]
    is_alike = (forms[:, :, None, :, None] == forms[:, None, :, None, :]) & (forms[:, :, None, :, None] > 0)
    steps = values[:, None, :, None, :] - values[:, :, None, :, None]
    relations = [is_alike, *(is_alike & (steps == step) for step in (-1, 0, 1)), (steps == 1), (steps == -1)]
    listed = torch.stack([relation.float().flatten(3).amax(3) for relation in relations], -1)
    is_aligned = torch.exp(-2 * torch.cat([offsets[..., 0::2], centres], -1).abs())
    return torch.cat([squashed(offsets), squashed(gaps), squashed(centres), is_aligned, listed], -1)


class Block(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.attention_norm, self.feed_norm = nn.LayerNorm(WIDTH), nn.LayerNorm(WIDTH)
        self.project, self.mix = nn.Linear(WIDTH, 3 * WIDTH), nn.Linear(WIDTH + HEADS * PAIR_WIDTH, WIDTH)
        self.bias = nn.Linear(PAIR_WIDTH, HEADS)
        self.feed_forward = nn.Sequential(nn.Linear(WIDTH, 2 * WIDTH), nn.GELU(), nn.Linear(2 * WIDTH, WIDTH))

    def forward(self, items: Tensor, pairs: Tensor, mask: Tensor) -> Tensor:
        queries, keys, values = (
            self.project(self.attention_norm(items)).unflatten(2, (3, HEADS, -1)).permute(2, 0, 3, 1, 4)
        )
        scores = queries @ keys.transpose(2, 3) * (WIDTH // HEADS) ** -0.5 + self.bias(pairs).permute(0, 3, 1, 2)
        weights = (scores + mask[:, None, None]).softmax(-1)
        # An item learns both what it attends to and where that stands.
        seen = [(weights @ values).transpose(1, 2).flatten(2), (weights.transpose(1, 2) @ pairs).flatten(2)]
        items = items + F.dropout(self.mix(torch.cat(seen, -1)), DROPOUT, self.training)
        return items + F.dropout(self.feed_forward(self.feed_norm(items)), DROPOUT, self.training)


class LayoutNet(nn.Module):
    def __init__(self, characters: int, head: int, tail: int, measures: int, roles: int) -> None:
        super().__init__()
        self.head = head
        self.embedding = nn.Embedding(characters, CHARACTER_WIDTH)
        self.words = nn.Conv1d(CHARACTER_WIDTH, 2 * CHARACTER_WIDTH, 4)
        self.text = nn.Linear((2 + LABEL_LENGTH + tail) * CHARACTER_WIDTH, WIDTH)
        self.measures = nn.Linear(measures, WIDTH)
        self.fuse = nn.Sequential(nn.GELU(), nn.Linear(WIDTH, WIDTH))
        pair_count = pair_features(torch.zeros(1, 1, 4), torch.zeros(1, 1, 4)).shape[-1]
        self.pairs = nn.Sequential(
            nn.Linear(pair_count, PAIR_WIDTH), nn.ReLU(), nn.Linear(PAIR_WIDTH, PAIR_WIDTH), nn.ReLU()
        )
        self.blocks = nn.ModuleList(Block() for _ in range(DEPTH))
        self.norm = nn.LayerNorm(WIDTH)
        self.roles = nn.Linear(WIDTH, roles)
        self.successors = nn.Linear(WIDTH, 4 * PAIR_WIDTH)

    def forward(
        self, characters: Tensor, measures: Tensor, boxes: Tensor, lists: Tensor, mask: Tensor
    ) -> tuple[Tensor, Tensor]:
        """The logits of each item's role and of its successor. The last item is its own successor."""
        embedded = self.embedding(characters.long())
        words = (
            self.words(embedded[:, :, : self.head].flatten(0, 1).transpose(1, 2))
            .amax(2)
            .unflatten(0, characters.shape[:2])
        )
        ends = [words, embedded[:, :, :LABEL_LENGTH].flatten(2), embedded[:, :, self.head :].flatten(2)]
        items = self.fuse(self.text(F.dropout(torch.cat(ends, -1), DROPOUT, self.training)) + self.measures(measures))
        pairs = self.pairs(pair_features(boxes, lists))
        for block in self.blocks:
            items = block(items, pairs, mask)
        items = self.norm(items)
        before, after, leaving, arriving = self.successors(items).chunk(4, -1)
        standing = (pairs * (leaving.unsqueeze(2) + arriving.unsqueeze(1))).sum(-1)
        return self.roles(items), before @ after.transpose(1, 2) * PAIR_WIDTH**-0.5 + standing + mask[:, None]


class Predictor(nn.Module):
    """What is shipped: one page in, probabilities of roles and log probabilities of successors out."""

    def __init__(self, network: LayoutNet) -> None:
        super().__init__()
        self.network = network

    def forward(self, characters: Tensor, measures: Tensor, boxes: Tensor, lists: Tensor) -> tuple[Tensor, Tensor]:
        roles, successors = self.network(characters, measures, boxes, lists, torch.zeros_like(boxes[..., 0]))
        return roles.softmax(-1), successors.log_softmax(-1)
