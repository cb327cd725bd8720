"""The first network: reads each stroke among its neighbours, and says which strokes make one symbol."""

import torch
from torch import Tensor, nn

from mathnet import geometry
from mathnet.examples import Layout
from mathnet.layers import PAIR_WIDTH, GeometricLayer, PairScorer, mlp, padding_bias

WIDTH = 160
LAYERS = 3


class ShapeEncoder(nn.Module):
    """Strided convolutions along a stroke, written as linear layers over runs of points, which a CPU does faster."""

    def __init__(self, points: int) -> None:
        super().__init__()
        self.fine = nn.Linear(4 * geometry.POINT_FEATURES, 64)
        self.coarse = nn.Linear(3 * 64, 96)
        self.whole = nn.Linear((points // 4 - 1) * 96, WIDTH)

    def forward(self, points: Tensor) -> Tensor:
        twos = geometry.point_features(points).reshape(-1, points.shape[2] // 2, 2 * geometry.POINT_FEATURES)
        x = torch.relu(self.fine(torch.cat([twos[:, :-1], twos[:, 1:]], -1)))
        x = torch.relu(self.coarse(torch.cat([x[:, :-2:2], x[:, 1:-1:2], x[:, 2::2]], -1)))
        shapes: Tensor = self.whole(x.flatten(1))
        return shapes.reshape(points.shape[0], -1, WIDTH)


class StrokeNet(nn.Module):
    def __init__(self, layout: Layout) -> None:
        super().__init__()
        self.shape = ShapeEncoder(layout.points_per_stroke)
        self.box = mlp(geometry.BOX_FEATURES + 1, 64, WIDTH)
        self.pairs = mlp(geometry.STROKE_PAIR_FEATURES, 48, PAIR_WIDTH)
        self.layers = nn.ModuleList(GeometricLayer(WIDTH) for _ in range(LAYERS))
        self.norm = nn.LayerNorm(WIDTH)
        self.together = PairScorer(WIDTH, 32, 1)

    def forward(self, points: Tensor, traced: Tensor, present: Tensor) -> tuple[Tensor, Tensor]:
        """Returns a state a stroke, and for each pair of strokes the logit that they are of one symbol."""
        boxes = geometry.box_features(geometry.boxes_of(points))
        source = traced[:, None, None] * present[..., None]
        x = self.shape(points) + self.box(torch.cat([boxes, source], -1))
        pairs = self.pairs(geometry.stroke_pair_features(points, traced))
        bias = padding_bias(present)
        for layer in self.layers:
            x = layer(x, pairs, bias)
        states = self.norm(x)
        together = self.together(states, pairs)[..., 0]
        return states, together + together.transpose(1, 2)
