"""The second network: given strokes grouped into symbols, names each one and scores the edges between them."""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from mathnet import geometry
from mathnet.examples import Layout
from mathnet.fusion import Fusion, PatchEncoder
from mathnet.layers import NEVER, PAIR_WIDTH, GeometricLayer, PairScorer, mlp, padding_bias
from mathnet.stroke_net import WIDTH

LAYERS = 4
BIAFFINE_WIDTH = 64


class SymbolScores(NamedTuple):
    states: Tensor  # [batch, groups, width]: the fused features that the decoders read
    labels: Tensor  # [batch, groups, labels]
    parents: Tensor  # [batch, child, parent]; the diagonal scores being the root
    relations: Tensor  # [batch, child, parent, relations + 1]; the last is "none"


class Biaffine(nn.Module):
    """ψ(i, j) = cᵢᵀ U pⱼ + wᵀ pⱼ, against a learned root on the diagonal. Terms in i alone vanish in the softmax."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.child = nn.Sequential(nn.Linear(width, BIAFFINE_WIDTH), nn.ReLU())
        self.parent = nn.Sequential(nn.Linear(width, BIAFFINE_WIDTH), nn.ReLU())
        self.form = nn.Linear(BIAFFINE_WIDTH, BIAFFINE_WIDTH)
        self.root = nn.Parameter(torch.zeros(BIAFFINE_WIDTH))

    def forward(self, states: Tensor) -> Tensor:
        children = self.form(self.child(states)) * BIAFFINE_WIDTH**-0.5
        index = torch.arange(states.shape[1], device=states.device)
        as_root = (children * self.root).sum(-1, keepdim=True)
        return torch.where(index[:, None] == index, as_root, children @ self.parent(states).transpose(1, 2))


class SymbolNet(nn.Module):
    def __init__(self, layout: Layout) -> None:
        super().__init__()
        self.patches = PatchEncoder(layout.patch_side, WIDTH)
        self.pixel_norm = nn.LayerNorm(WIDTH)
        self.box = mlp(geometry.BOX_FEATURES + 1, 64, WIDTH)
        self.pairs = mlp(geometry.BOX_PAIR_FEATURES, 64, PAIR_WIDTH)
        self.fusion = Fusion(WIDTH)
        self.layers = nn.ModuleList(GeometricLayer(WIDTH) for _ in range(LAYERS))
        self.norm = nn.LayerNorm(WIDTH)
        self.label = nn.Linear(WIDTH, len(layout.labels))
        self.biaffine = Biaffine(WIDTH)
        self.edges = PairScorer(WIDTH, 64, len(layout.relations) + 2)

    def see(self, patches: Tensor) -> Tensor:
        pixels: Tensor = self.pixel_norm(self.patches(patches))
        return pixels

    def forward(self, points: Tensor, stroke_states: Tensor, members: Tensor, pixels: Tensor) -> SymbolScores:
        """`members` is [batch, groups, strokes], 0 or 1. `pixels` comes from `see`; zeros switch that stream off."""
        counts = members.sum(2, keepdim=True)
        present = members.amax(2)
        boxes = geometry.union_boxes(geometry.boxes_of(points), members)
        pairs = self.pairs(geometry.box_pair_features(boxes))
        bias = padding_bias(present)
        strokes = (members / counts.clamp(min=1)) @ stroke_states
        x = self.fusion(strokes, pixels, pairs, bias)
        x = x + self.box(torch.cat([geometry.box_features(boxes), torch.log(1 + counts)], -1))
        for layer in self.layers:
            x = layer(x, pairs, bias)
        states = self.norm(x)
        edges = self.edges(states, pairs)
        parents = self.biaffine(states) + edges[..., 0] + (1 - present[:, None]) * NEVER
        return SymbolScores(states, self.label(states), parents, edges[..., 1:])
