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
