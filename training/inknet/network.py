"""A small U-Net that redraws the pen's lines, thin and twice as large, and leaves out all else."""

import torch.nn.functional as F
from torch import Tensor, nn

from trainkit.convolutions import Residual, convolution

ENLARGEMENT, STRIDE = 2, 4
FINE, COARSE = 32, 48


class InkNet(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.stem = nn.Sequential(
            convolution(1, FINE, 6, stride=2), nn.ReLU(True), convolution(FINE, FINE), nn.ReLU(True)
        )
        self.down = nn.Sequential(
            convolution(FINE, COARSE, stride=2), nn.ReLU(True), Residual(COARSE), Residual(COARSE, dilation=4)
        )
        self.up = nn.ConvTranspose2d(COARSE, FINE, 2, 2)
        self.refine = Residual(FINE)
        self.out = nn.Conv2d(FINE, (2 * ENLARGEMENT) ** 2, 1)

    def forward(self, darkness: Tensor) -> Tensor:
        """[batch, 1, height, width], from 0 for paper to 255, with sides that are multiples of 4, to logits."""
        fine = self.stem(darkness / 128)
        fine = self.refine(F.relu(fine + self.up(self.down(fine)), True))
        return F.pixel_shuffle(self.out(fine), 2 * ENLARGEMENT) - 2


class Tracer(nn.Module):
    """As the product runs it: one picture in, and its lines out, from 0 to 255."""

    def __init__(self, network: InkNet) -> None:
        super().__init__()
        self.network = network

    def forward(self, darkness: Tensor) -> tuple[Tensor]:
        return (255 * self.network(darkness[None, None])[0, 0].sigmoid(),)
