"""STRAMER's gated cross-attention between the stroke stream and the pixel stream."""

import torch
from torch import Tensor, nn

from mathnet.layers import HEADS, PAIR_WIDTH, Attention
from trainkit.convolutions import Residual


class PatchEncoder(nn.Module):
    """[symbols, 2, side, side], 0 to 255, to a vector a symbol."""

    def __init__(self, side: int, width: int) -> None:
        super().__init__()
        self.convolutions = nn.Sequential(
            nn.Conv2d(2, 32, 4, stride=2, padding=1),
            nn.ReLU(inplace=True),
            nn.Conv2d(32, 48, 3, stride=2, padding=1),
            nn.Sequential(nn.ReLU(inplace=True), Residual(48)),
            nn.Conv2d(48, 96, 3, stride=2, padding=1),
            nn.ReLU(inplace=True),
        )
        self.out = nn.Linear(96 * (side // 8) ** 2, width)

    def forward(self, patches: Tensor) -> Tensor:
        pixels = (patches.float() / 64).contiguous(memory_format=torch.channels_last)
        vectors: Tensor = self.out(self.convolutions(pixels).permute(0, 2, 3, 1).flatten(1))
        return vectors


class GatedCrossAttention(nn.Module):
    """One stream attends to the other; a gate then blends it with the other's view of the same symbol."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.pair_bias = nn.Linear(PAIR_WIDTH, HEADS, bias=False)
        self.attention = Attention(width)
        self.gate = nn.Sequential(nn.Linear(2 * width, width), nn.LayerNorm(width), nn.Sigmoid())

    def forward(self, own: Tensor, other: Tensor, pairs: Tensor, bias: Tensor) -> Tensor:
        attended: Tensor = self.attention(own, bias + self.pair_bias(pairs).permute(0, 3, 1, 2), other)
        gate: Tensor = self.gate(torch.cat([attended, other], -1))
        return gate * attended + (1 - gate) * other


class Fusion(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.into_strokes = GatedCrossAttention(width)
        self.into_pixels = GatedCrossAttention(width)
        self.out = nn.Linear(2 * width, width)

    def forward(self, strokes: Tensor, pixels: Tensor, pairs: Tensor, bias: Tensor) -> Tensor:
        streams = [self.into_strokes(strokes, pixels, pairs, bias), self.into_pixels(pixels, strokes, pairs, bias)]
        fused: Tensor = self.out(torch.cat(streams, -1))
        return fused
