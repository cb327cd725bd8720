"""The first network: a small U-Net that proposes symbols, each as a score and a box at a cell of 4 pixels."""

from typing import NamedTuple

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from trainkit.convolutions import Doubling, Residual, convolution

from .text_features import CHANNELS

STRIDE = 4
FINE, MIDDLE, COARSE = 48, 96, 160
# Neighbouring cells whose boxes overlap by more than this have found the same symbol.
SAME_SYMBOL = 0.45


class Maps(NamedTuple):
    logits: Tensor  # [rows, columns]
    reaches: Tensor  # [4, rows, columns]: from the cell's centre to each edge of its box, squashed
    fine: Tensor  # [1, FINE, rows, columns]
    middle: Tensor  # [1, MIDDLE, rows / 2, columns / 2]


class TextAdapter(nn.Module):
    """Brings the text recogniser's three maps to the detector's middle grid."""

    def __init__(self) -> None:
        super().__init__()
        self.norms = nn.ModuleList(nn.BatchNorm2d(channels, affine=False, momentum=0.02) for channels in CHANNELS)
        self.reduce = nn.ModuleList(nn.Conv2d(channels, MIDDLE, 1) for channels in CHANNELS)

    def forward(self, features: list[Tensor]) -> Tensor:
        """The features are `pooled`."""
        low, mid, high = (
            reduce(norm(one)) for norm, reduce, one in zip(self.norms, self.reduce, features, strict=True)
        )
        total: Tensor = low + mid + F.interpolate(high, scale_factor=(2.0, 1.0))
        return total


def pooled(features: list[Tensor]) -> list[Tensor]:
    """The text recogniser's maps at 8 pixels to a column, and at least as many to a row."""
    return [F.avg_pool2d(one, (2 if at == 0 else 1, 2)) for at, one in enumerate(features)]


class Detector(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.to_fine = nn.Sequential(*_halving(1, 24, 5), *_halving(24, FINE), Residual(FINE))
        self.to_middle = nn.Sequential(*_halving(FINE, MIDDLE), Residual(MIDDLE))
        self.fuse = Residual(MIDDLE)
        self.to_coarse = nn.Sequential(*_halving(MIDDLE, COARSE), Residual(COARSE), Residual(COARSE, dilation=3))
        self.from_coarse = Doubling(COARSE, MIDDLE)
        self.middle = Residual(MIDDLE)
        self.from_middle = Doubling(MIDDLE, FINE)
        self.fine = convolution(FINE, FINE)
        self.head = nn.Conv2d(FINE, 5, 1)
        assert self.head.bias is not None
        self.head.weight.data *= 0.1
        self.head.bias.data = torch.tensor([-3.0, 1, 1, 1, 1])

    def forward(self, darkness: Tensor, text: Tensor | None) -> Maps:
        """`text` comes from the adapter. Print is read without it, at half the cost."""
        fine = self.to_fine(darkness)
        middle = self.to_middle(fine)
        middle = self.fuse(middle if text is None else middle + text)
        middle = self.middle(middle + self.from_coarse(self.to_coarse(middle)))
        fine = F.relu(self.fine(F.relu(fine + self.from_middle(middle), True)), True)
        # A long bar's ends need more digits than bfloat16 has.
        with torch.autocast(darkness.device.type, enabled=False):
            out = self.head(fine.float())[0]
        return Maps(out[0], out[1:], fine, middle)


def _halving(inputs: int, outputs: int, side: int = 3) -> list[nn.Module]:
    return [convolution(inputs, outputs, side, stride=2), nn.ReLU(inplace=True)]


def _centres(rows: int, columns: int) -> Tensor:
    y, x = torch.meshgrid(torch.arange(rows), torch.arange(columns), indexing="ij")
    return (torch.stack([x, y]) + 0.5) * STRIDE


def boxes_from(reaches: Tensor) -> Tensor:
    """[4, rows, columns], in pixels. A reach is exact for a dot, and still covers a long bar."""
    centres = _centres(reaches.shape[1], reaches.shape[2])
    lengths = STRIDE * reaches.clamp(-3.0, 6.5).sinh()
    starts = centres - lengths[:2]
    return torch.cat([starts, torch.maximum(centres + lengths[2:], starts + 1)])


def reaches_to(boxes: Tensor, cells: Tensor, columns: int) -> Tensor:
    """The inverse, for boxes [n, 4] seen from the cells with these flat indices."""
    centres = (torch.stack([cells % columns, cells // columns], 1) + 0.5) * STRIDE
    return (torch.cat([centres - boxes[:, :2], boxes[:, 2:] - centres], 1) / STRIDE).asinh()


def overlap(a: Tensor, b: Tensor) -> Tensor:
    """Intersection over union of boxes [4, ...], grown a little so that bars and dots have an area."""
    margin = 3

    def area(starts: Tensor, ends: Tensor) -> Tensor:
        sides = (ends - starts + margin).clamp(min=0)
        return sides[0] * sides[1]

    shared = area(torch.maximum(a[:2], b[:2]), torch.minimum(a[2:], b[2:]))
    return shared / (area(a[:2], a[2:]) + area(b[:2], b[2:]) - shared)


def peaks(logits: Tensor, boxes: Tensor) -> Tensor:
    """Each cell's probability, or 0 if a neighbour finds the same symbol better. Symbols may be only a cell apart."""
    scores = logits.sigmoid()
    rows, columns = scores.shape
    around = F.pad(torch.cat([boxes, scores[None]]), (1, 1, 1, 1))
    shifts = [(y, x) for y in range(3) for x in range(3) if (y, x) != (1, 1)]
    neighbours = torch.stack([around[:, y : y + rows, x : x + columns] for y, x in shifts], 1)
    # On the flank of a peak, boxes are too loose to compare.
    is_same = (overlap(neighbours[:4], boxes[:, None]) > SAME_SYMBOL) | (neighbours[4] > 2.5 * scores)
    return scores * (1 - (is_same & (neighbours[4] > scores)).float().amax(0))
