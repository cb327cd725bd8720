"""The first network: reads each stroke among its neighbours, and says which strokes make one symbol."""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from mathnet import geometry
from mathnet.examples import Layout
from mathnet.layers import PAIR_WIDTH, GeometricLayer, PairScorer, mlp, padding_bias

WIDTH = 160
LAYERS = 3
FINE_WIDTH, JOIN_WIDTH = 64, 24


class StrokeScores(NamedTuple):
    """Logits, but for the states."""

    states: Tensor  # [batch, strokes, width]
    together: Tensor  # [batch, strokes, strokes]: that the two are of one symbol
    strays: Tensor  # [batch, strokes]: that it is part of no symbol
    joins: Tensor  # [batch, strokes, points - 2]: that it passes to another symbol at this inner point


class ShapeEncoder(nn.Module):
    """Strided convolutions along a stroke, written as linear layers over runs of points, which a CPU does faster."""

    def __init__(self, points: int) -> None:
        super().__init__()
        self.fine = nn.Linear(4 * geometry.POINT_FEATURES, FINE_WIDTH)
        self.coarse = nn.Linear(3 * FINE_WIDTH, 96)
        self.whole = nn.Linear((points // 4 - 1) * 96, WIDTH)

    def forward(self, points: Tensor) -> tuple[Tensor, Tensor]:
        """A vector a stroke, and one for each two of its inner points."""
        twos = geometry.point_features(points).reshape(-1, points.shape[2] // 2, 2 * geometry.POINT_FEATURES)
        fine = torch.relu(self.fine(torch.cat([twos[:, :-1], twos[:, 1:]], -1)))
        x = torch.relu(self.coarse(torch.cat([fine[:, :-2:2], fine[:, 1:-1:2], fine[:, 2::2]], -1)))
        shapes: Tensor = self.whole(x.flatten(1))
        return shapes.reshape(points.shape[0], -1, WIDTH), fine


class JoinFinder(nn.Module):
    """Where a traced stroke runs from one symbol into the next, by its course there and by what the whole is."""

    def __init__(self, points: int) -> None:
        super().__init__()
        self.course = nn.Linear(FINE_WIDTH, JOIN_WIDTH)
        self.whole = nn.Linear(WIDTH, (points // 2 - 1) * JOIN_WIDTH)
        self.out = nn.Linear(JOIN_WIDTH, 2)

    def forward(self, states: Tensor, fine: Tensor) -> Tensor:
        course = self.course(fine)
        logits: Tensor = self.out(torch.relu(course + self.whole(states).reshape(course.shape)))
        return logits.reshape(states.shape[0], states.shape[1], -1) - 5


class StrokeNet(nn.Module):
    def __init__(self, layout: Layout) -> None:
        super().__init__()
        self.shape = ShapeEncoder(layout.points_per_stroke)
        self.box = mlp(geometry.BOX_FEATURES + 1, 64, WIDTH)
        self.pairs = mlp(geometry.STROKE_PAIR_FEATURES, 48, PAIR_WIDTH)
        self.layers = nn.ModuleList(GeometricLayer(WIDTH) for _ in range(LAYERS))
        self.norm = nn.LayerNorm(WIDTH)
        self.together = PairScorer(WIDTH, 32, 1)
        self.stray = nn.Linear(WIDTH, 1)
        self.joins = JoinFinder(layout.points_per_stroke)

    def forward(self, points: Tensor, traced: Tensor, present: Tensor) -> StrokeScores:
        boxes = geometry.box_features(geometry.boxes_of(points))
        source = traced[:, None, None] * present[..., None]
        shapes, fine = self.shape(points)
        x = shapes + self.box(torch.cat([boxes, source], -1))
        pairs = self.pairs(geometry.stroke_pair_features(points, traced))
        bias = padding_bias(present)
        for layer in self.layers:
            x = layer(x, pairs, bias)
        states = self.norm(x)
        together = self.together(states, pairs)[..., 0]
        strays = self.stray(states)[..., 0] - 3
        return StrokeScores(states, together + together.transpose(1, 2), strays, self.joins(states, fine))
