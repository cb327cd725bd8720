"""Truncation: noise beyond a threshold is drawn again, which trades variety for typical shapes."""

import torch
from torch import Tensor

from pen.method import Condition
from pen.methods.flow import GaussianNoise


class TruncatedNoise(GaussianNoise):
    """For sampling. Training keeps the whole Gaussian."""

    def __init__(self, threshold: float = 1.0) -> None:
        super().__init__()
        self.threshold = threshold

    def forward(self, condition: Condition) -> Tensor:
        return torch.nn.init.trunc_normal_(condition.noise(), a=-self.threshold, b=self.threshold)
