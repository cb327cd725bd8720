"""A U-Net over the page, and a wide head that is run only where a glyph stands."""

from typing import NamedTuple

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from trainkit.convolutions import Doubling, Residual, convolution, spread_quartets

# Where the head samples around a glyph's centre, in pixels, in the features at strides 4, 8 and 16.
SAMPLING_OFFSETS = [
    [(x, y) for y in (-6, 0, 6) for x in (-4, 0, 4)],
    [(0, 0), (-13, 0), (13, 0), (0, -14), (0, 14)],
    [(0, 0)],
]
# The centre's offset, the log width and height, the offset of the line's axis, and the log height of a digit.
MEASURES = 6
# In pixels: the unit of the offsets, and of the sizes.
OFFSET_UNIT, SIZE_UNIT = 8, 16
WIDTHS = (16, 64, 96, 128)
HEAD_WIDTH = 384
# The last layer's outputs: the soft masks pixel by pixel, and the two kinds of heat.
FINE_ROWS = ([4 * ink + pixel for pixel in range(4) for ink in range(3)], [12, 13])


class Maps(NamedTuple):
    """Logits, but for the features."""

    soft_masks: Tensor
    heat: Tensor
    areas: Tensor
    features: list[Tensor]


def down(inputs: int, outputs: int, *dilations: int) -> nn.Sequential:
    blocks = (Residual(outputs, dilation) for dilation in dilations)
    return nn.Sequential(convolution(inputs, outputs, stride=2), nn.ReLU(True), *blocks)


class PageNet(nn.Module):
    def __init__(self, class_counts: list[int]) -> None:
        super().__init__()
        w2, w4, w8, w16 = WIDTHS
        self.class_counts = class_counts
        self.stem = nn.Sequential(convolution(3, w2, 4, stride=2), nn.ReLU(True))
        self.down4, self.down8, self.down16 = down(w2, w4, 1), down(w4, w8, 1), down(w8, w16, 1, 2, 3)
        self.from16, self.up8 = convolution(w16, w8, 1), Residual(w8)
        self.from8, self.up4 = convolution(w8, w4, 1), Residual(w4)
        self.from4, self.up2 = Doubling(w4, w2), convolution(w2, w2)
        # Four pixels' soft masks of three inks, and two kinds of heat.
        self.fine, self.coarse = nn.Conv2d(w2, 4 * 3 + 2, 1), nn.Conv2d(w4, 2, 1)
        for layer in (self.fine, self.coarse):
            nn.init.normal_(layer.weight, std=0.01)
            assert layer.bias is not None
            nn.init.constant_(layer.bias, -2)
        seen = sum(len(offsets) * width for offsets, width in zip(SAMPLING_OFFSETS, WIDTHS[1:], strict=True))
        self.kinds = nn.Embedding(2, HEAD_WIDTH)
        self.gather = nn.Sequential(nn.LayerNorm(seen), nn.Linear(seen, HEAD_WIDTH))
        self.hidden = nn.Sequential(nn.GELU(), nn.Linear(HEAD_WIDTH, HEAD_WIDTH), nn.GELU())
        self.output = nn.Linear(HEAD_WIDTH, MEASURES + sum(class_counts))

    def forward(self, photos: Tensor) -> Maps:
        """`photos` are [batch, 3, height, width], 0 for paper and 1 for black, with sides that are multiples of 16."""
        at2 = self.stem(2 * photos)
        at4 = self.down4(at2)
        at8 = self.down8(at4)
        at16 = self.down16(at8)
        at8 = self.up8(at8 + F.interpolate(self.from16(at16), scale_factor=2.0))
        at4 = self.up4(at4 + F.interpolate(self.from8(at8), scale_factor=2.0))
        at2 = F.relu(self.up2(F.relu(at2 + self.from4(at4), True)), True).permute(0, 2, 3, 1)
        assert self.fine.bias is not None
        soft_masks, heat = (F.linear(at2, self.fine.weight[rows, :, 0, 0], self.fine.bias[rows]) for rows in FINE_ROWS)
        return Maps(spread_quartets(soft_masks), heat.permute(0, 3, 1, 2), self.coarse(at4), [at4, at8, at16])

    def describe(self, features: list[Tensor], owners: Tensor, centres: Tensor, by_hand: Tensor) -> list[Tensor]:
        """For places [count, 2] in pixels: their measures, then the logits of their label, style and steps."""
        seen = [
            _sample(level, owners, (centres[:, None] + centres.new_tensor(offsets)) / stride)
            for level, offsets, stride in zip(features, SAMPLING_OFFSETS, (4, 8, 16), strict=True)
        ]
        outputs = self.output(self.hidden(self.gather(torch.cat(seen, 1)) + 0.3 * self.kinds(by_hand)))
        return list(outputs.float().split([MEASURES, *self.class_counts], 1))


def _sample(level: Tensor, owners: Tensor, places: Tensor) -> Tensor:
    """Bilinear samples at [count, offsets, 2], in cells, as [count, offsets * channels]. `grid_sample` is slower."""
    _, channels, height, width = level.shape
    cells = level.permute(0, 2, 3, 1).reshape(-1, channels)
    corners = (places - 0.5).floor()[:, :, None] + places.new_tensor([(0, 0), (1, 0), (0, 1), (1, 1)])
    nearness = 1 - (places[:, :, None] - 0.5 - corners).abs()
    x, y = corners[..., 0].long().clamp(0, width - 1), corners[..., 1].long().clamp(0, height - 1)
    picked = cells.index_select(0, ((owners[:, None, None] * height + y) * width + x).flatten())
    weights = (nearness[..., 0] * nearness[..., 1]).to(level.dtype)
    return (picked.view(-1, places.shape[1], 4, channels) * weights[..., None]).sum(2).flatten(1)


def peaks_of(heat: Tensor, least: float) -> tuple[Tensor, Tensor, Tensor, Tensor]:
    """The local maxima of probabilities at stride 2: their crops, whether by hand, centres in pixels, and heights."""
    # Max pooling would also work out where each maximum lies, which takes ten times as long.
    padded = F.pad(heat, (1, 1, 1, 1))
    across = padded[..., :-2].maximum(padded[..., 1:-1]).maximum(padded[..., 2:])
    highest = across[:, :, :-2].maximum(across[:, :, 1:-1]).maximum(across[:, :, 2:])
    found = ((heat == highest) & (heat > least)).nonzero()
    owners, by_hand, y, x = found.unbind(1)
    return owners, by_hand, 2 * torch.stack([x, y], 1).float() + 1, heat[owners, by_hand, y, x]
