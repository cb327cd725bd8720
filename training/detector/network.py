"""RF-DETR's parts at a small size: a backbone, the top positions as first guesses, and a deformable decoder."""

from typing import NamedTuple

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from trainkit.convolutions import Residual, convolution

from .pages import CLASSES, SIDE

WIDTH, HEADS, POINTS, LAYERS = 96, 4, 4, 2
QUERIES, GROUPS = 48, 2
# Questions are wide and low, so the features are finer down the page than across it.
ROWS, COLUMNS = SIDE // 8, SIDE // 16
# ImageNet's mean and deviation of green, by which RF-DETR's input is normalised.
GREEN = (0.456, 0.224)


class Guesses(NamedTuple):
    """[batch, count, classes] and [batch, count, 4]: left, top, right and bottom, as shares of the picture."""

    logits: Tensor
    boxes: Tensor


def cell_centres() -> Tensor:
    y, x = torch.meshgrid((torch.arange(ROWS) + 0.5) / ROWS, (torch.arange(COLUMNS) + 0.5) / COLUMNS, indexing="ij")
    return torch.stack([x, y], 2).flatten(0, 1)


def classifier() -> nn.Linear:
    layer = nn.Linear(WIDTH, len(CLASSES))
    nn.init.constant_(layer.bias, -3)
    return layer


def regressor() -> nn.Sequential:
    last = nn.Linear(WIDTH, 4)
    nn.init.zeros_(last.weight)
    return nn.Sequential(nn.Linear(WIDTH, WIDTH), nn.ReLU(), last)


class DecoderLayer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.place = nn.Linear(4 * 12, WIDTH)
        self.mix, self.mixed = nn.Linear(WIDTH, 3 * WIDTH), nn.Linear(WIDTH, WIDTH)
        self.aim, self.value = nn.Linear(WIDTH, HEADS * POINTS * 3), nn.Conv2d(WIDTH, WIDTH, 1)
        self.seen = nn.Linear(WIDTH, WIDTH)
        self.feed_forward = nn.Sequential(nn.Linear(WIDTH, 2 * WIDTH), nn.ReLU(), nn.Linear(2 * WIDTH, WIDTH))
        self.norms = nn.ModuleList(nn.LayerNorm(WIDTH) for _ in range(3))
        self.classify, self.refine = classifier(), regressor()
        # Each head starts by looking along one side of the box.
        along = torch.linspace(-0.4, 0.4, POINTS)
        sides = [torch.stack([along, torch.full_like(along, edge)], 1) for edge in (-0.5, 0.5)]
        nn.init.zeros_(self.aim.weight)
        self.aim.bias.data = F.pad(torch.stack(sides + [side.flip(1) for side in sides]), (0, 1)).flatten()

    def forward(self, queries: Tensor, boxes: Tensor, features: Tensor) -> tuple[Tensor, Guesses]:
        batch, count, _ = queries.shape
        angles = (boxes[..., None] * 2.0 ** torch.arange(1, 7, device=boxes.device)).flatten(2)
        placed = queries + self.place(torch.cat([angles.sin(), angles.cos()], 2))
        # Queries attend only within their group, since each group must find every box once.
        q, k, v = self.mix(placed).view(-1, QUERIES, 3, HEADS, WIDTH // HEADS).permute(2, 0, 3, 1, 4)
        mixed = F.scaled_dot_product_attention(q, k, v).transpose(1, 2).reshape(batch, count, WIDTH)
        queries = self.norms[0](placed + self.mixed(mixed))

        centres, sizes = (boxes[..., :2] + boxes[..., 2:]) / 2, boxes[..., 2:] - boxes[..., :2]
        aims = self.aim(queries).float().view(batch, count, HEADS, POINTS, 3).transpose(1, 2)
        points = centres[:, None, :, None] + aims[..., :2] * sizes[:, None, :, None]
        values = self.value(features).float().reshape(batch * HEADS, -1, ROWS, COLUMNS)
        samples = F.grid_sample(values, 2 * points.flatten(0, 1) - 1, align_corners=False)
        seen = (samples * aims[..., 2].softmax(3).flatten(0, 1)[:, None]).sum(3).view(batch, WIDTH, count)
        queries = self.norms[1](queries + self.seen(seen.transpose(1, 2)))
        queries = self.norms[2](queries + self.feed_forward(queries))
        refined = boxes + 0.2 * self.refine(queries).float() * torch.cat([sizes, sizes], 2)
        return queries, Guesses(self.classify(queries).float(), refined)


class Detector(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.backbone = nn.Sequential(
            *(nn.Conv2d(1, 32, 4, 4), nn.ReLU(True), convolution(32, 48, stride=2), nn.ReLU(True), Residual(48)),
            *(nn.Conv2d(48, WIDTH, (3, 4), (1, 2), (1, 1)), nn.ReLU(True)),
            *(Residual(WIDTH, dilation) for dilation in (1, 2, 5)),
        )
        self.positions = nn.Parameter(0.02 * torch.randn(ROWS * COLUMNS, WIDTH))
        self.project = nn.Sequential(nn.Linear(WIDTH, WIDTH), nn.LayerNorm(WIDTH))
        self.classify, self.measure = classifier(), regressor()
        self.groups = nn.Parameter(0.1 * torch.randn(GROUPS, 1, WIDTH))
        self.layers = nn.ModuleList(DecoderLayer() for _ in range(LAYERS))

    def forward(self, grey: Tensor) -> list[Guesses]:
        """From [batch, side, side], 0 for black to 1: a guess for every cell, then those of each decoder layer."""
        # Against the paper around it, so that a shadow is no ink.
        paper = F.interpolate(
            F.max_pool2d(F.max_pool2d(grey[:, None], 16), 5, 1, 2), scale_factor=16.0, mode="bilinear"
        )
        darkness = (3 * (1 - grey[:, None] / paper.clamp(min=0.2))).contiguous(memory_format=torch.channels_last)
        cells = self.project(self.backbone(darkness).flatten(2).transpose(1, 2) + self.positions)
        reach = self.measure(cells).float().clamp(-4, 3).exp() * cells.new_tensor([-0.2, -0.05, 0.2, 0.05]).float()
        guesses = [Guesses(self.classify(cells).float(), cell_centres().to(grey.device).repeat(1, 2) + reach)]

        scores = guesses[0].logits.amax(2).view(-1, 1, ROWS, COLUMNS).detach()
        peaks = scores - 5 * (scores < F.max_pool2d(scores, 3, 1, 1))
        best = peaks.flatten(1).topk(QUERIES).indices[..., None]
        groups = GROUPS if self.training else 1
        queries = (cells.gather(1, best.expand(-1, -1, WIDTH))[:, None] + self.groups[:groups]).flatten(1, 2)
        boxes = guesses[0].boxes.gather(1, best.expand(-1, -1, 4)).repeat(1, groups, 1).detach()
        if self.training:
            sizes = (boxes[..., 2:] - boxes[..., :2]).repeat(1, 1, 2)
            boxes[:, QUERIES:] += 0.08 * (torch.randn_like(boxes).clamp(-2, 2) * sizes)[:, QUERIES:]
        features = cells.transpose(1, 2).reshape(-1, WIDTH, ROWS, COLUMNS)
        for layer in self.layers:
            queries, guess = layer(queries, boxes, features)
            boxes = guess.boxes.detach()
            guesses.append(guess)
        return guesses


class Exported(nn.Module):
    """With the input and outputs of RF-DETR's own export: boxes as centres and sizes, and logits."""

    def __init__(self, detector: Detector) -> None:
        super().__init__()
        self.detector = detector

    def forward(self, input: Tensor) -> tuple[Tensor, Tensor]:
        logits, boxes = self.detector(input[:, 1] * GREEN[1] + GREEN[0])[-1]
        return torch.cat([(boxes[..., :2] + boxes[..., 2:]) / 2, boxes[..., 2:] - boxes[..., :2]], 2), logits
