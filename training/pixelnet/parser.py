"""The second network: sorts the proposals into symbols and the rest, names them, and scores the edges between them."""

from typing import NamedTuple

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from mathnet.geometry import BOX_PAIR_FEATURES, box_pair_features
from mathnet.layers import PAIR_WIDTH, GeometricLayer, PairScorer, mlp, padding_bias
from mathnet.symbol_net import Biaffine

from .detector import FINE, MIDDLE, STRIDE
from .samples import DIGIT_PIXELS, Vocabulary

WIDTH, LAYERS = 192, 5
# Where a proposal's box is sampled, across and down.
SAMPLED_AT = (0.17, 0.5, 0.83)


class Scores(NamedTuple):
    objectness: Tensor  # [batch, proposals]
    labels: Tensor  # [batch, proposals, labels], if it is a symbol
    styles: Tensor
    parents: Tensor  # [batch, child, parent]; the diagonal scores being the root
    relations: Tensor  # [batch, child, parent, relations]


class Parser(nn.Module):
    def __init__(self, vocabulary: Vocabulary) -> None:
        super().__init__()
        self.pool = nn.Linear(len(SAMPLED_AT) ** 2 * (FINE + MIDDLE), WIDTH)
        self.pool_norm = nn.LayerNorm(WIDTH)
        self.shape = mlp(3, 64, WIDTH)
        self.pairs = mlp(BOX_PAIR_FEATURES, 48, PAIR_WIDTH)
        self.layers = nn.ModuleList(GeometricLayer(WIDTH) for _ in range(LAYERS))
        self.norm = nn.LayerNorm(WIDTH)
        self.objectness = nn.Linear(WIDTH, 1)
        self.label = nn.Linear(WIDTH, len(vocabulary.labels))
        self.style = nn.Linear(WIDTH, len(vocabulary.styles))
        self.biaffine = Biaffine(WIDTH)
        self.edges = PairScorer(WIDTH, 48, 1 + len(vocabulary.relations))

    def appearance(self, fine: Tensor, middle: Tensor, boxes: Tensor) -> Tensor:
        """From the detector's maps and boxes [n, 4] to [n, WIDTH]."""
        shares = torch.tensor([[x, y] for y in SAMPLED_AT for x in SAMPLED_AT])
        points = boxes[:, None, :2] + shares * (boxes[:, None, 2:] - boxes[:, None, :2])
        grid = torch.stack([points[..., 0] / fine.shape[3], points[..., 1] / fine.shape[2]], -1) * (2 / STRIDE) - 1
        maps = [F.grid_sample(one.float(), grid[None], align_corners=False)[0] for one in (fine, middle)]
        pooled: Tensor = self.pool_norm(self.pool(torch.cat(maps).permute(1, 2, 0).flatten(1)))
        return pooled

    def forward(self, appearance: Tensor, boxes: Tensor, scores: Tensor, present: Tensor) -> Scores:
        """It knows no positions, only how pairs lie, so a long formula is read as a short one is."""
        boxes = boxes / DIGIT_PIXELS
        sides = (boxes[..., 2:] - boxes[..., :2] + 0.05).log()
        x = appearance + self.shape(torch.cat([sides, 4 * scores[..., None] - 2], -1))
        pairs, bias = self.pairs(box_pair_features(boxes)), padding_bias(present)
        for layer in self.layers:
            x = layer(x, pairs, bias)
        states = self.norm(x)
        edges = self.edges(states, pairs)
        parents = self.biaffine(states) + edges[..., 0]
        return Scores(self.objectness(states)[..., 0], self.label(states), self.style(states), parents, edges[..., 1:])
