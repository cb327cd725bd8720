"""Noise levels as EDM and consistency models count them: a shape plus so many deviations of noise."""

import torch
from torch import Tensor

LEAST_LEVEL, MOST_LEVEL = 0.002, 80.0
# Of the logarithm of the level, in training. At the papers' -1.2, a shape's form is nearly always settled already.
LEVEL_MEAN = 0.0


def level_grid(count: int, least: float = LEAST_LEVEL) -> Tensor:
    """From the least level to the most, crowded toward the least."""
    return torch.linspace(least ** (1 / 7), MOST_LEVEL ** (1 / 7), count) ** 7


def time_of(levels: Tensor) -> Tensor:
    """The time at which a straight path is as noisy."""
    return levels / (1 + levels)
