"""The parts of a convolutional network without normalisation."""

import torch.nn.functional as F
from torch import Tensor, nn


def convolution(inputs: int, outputs: int, side: int = 3, stride: int = 1, dilation: int = 1) -> nn.Conv2d:
    layer = nn.Conv2d(inputs, outputs, side, stride, dilation * ((side - 1) // 2), dilation)
    nn.init.kaiming_normal_(layer.weight, nonlinearity="relu")
    return layer


class Residual(nn.Module):
    """It starts as the identity, so that the network trains without normalisation, which is slow on a CPU."""

    def __init__(self, width: int, dilation: int = 1) -> None:
        super().__init__()
        self.first, self.second = convolution(width, width, dilation=dilation), convolution(width, width)
        nn.init.zeros_(self.second.weight)

    def forward(self, x: Tensor) -> Tensor:
        return F.relu(self.second(F.relu(self.first(x), True)).add_(x), True)


class Doubling(nn.ConvTranspose2d):
    """A 2x2 transposed convolution, done as a plain one, of which ONNX Runtime has an 8-bit form."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__(inputs, outputs, 2, 2)

    def forward(self, input: Tensor, output_size: list[int] | None = None) -> Tensor:
        assert self.bias is not None
        weight = self.weight.permute(2, 3, 1, 0).reshape(-1, self.in_channels, 1, 1)
        return spread_quartets(F.conv2d(input, weight, self.bias.repeat(4)).permute(0, 2, 3, 1))


def spread_quartets(cells: Tensor) -> Tensor:
    """From [batch, height, width, 2 * 2 * channels] to [batch, channels, 2 * height, 2 * width], in long copies."""
    batch, height, width, depth = cells.shape
    rows = cells.reshape(batch * height, width, 2, depth // 2).transpose(1, 2)
    return rows.reshape(batch, 2 * height, 2 * width, depth // 4).permute(0, 3, 1, 2)
