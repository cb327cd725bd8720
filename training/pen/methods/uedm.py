"""Denoising with no noise conditioning: a network that is not told the time, and uEDM, a scaling made for one."""

from itertools import pairwise

import torch
from torch import Tensor, nn

from pen.method import Batch, Condition, Method, Network, Networks, column, squared
from pen.methods.levels import DATA_SPREAD, MOST_LEVEL, level_grid, time_of

# Of the logarithm of the level. The paper's mean, -1.2, seldom trains the levels at which a shape's form is settled.
LEVEL_MEAN, LEVEL_SPREAD = 0.0, 1.5


class Timeless(nn.Module):
    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def forward(self, shapes: Tensor, times: Tensor, lengths: Tensor, condition: Condition) -> Tensor:
        return self.network(shapes, torch.zeros_like(times), lengths, condition)


class UnconditionalEdm(Method):
    def __init__(self, networks: Networks) -> None:
        super().__init__()
        self.network = networks(1)

    def denoise(self, noisy: Tensor, levels: Tensor, condition: Condition) -> Tensor:
        skip = DATA_SPREAD**2 / (DATA_SPREAD**2 + levels**2)
        return skip * noisy + self.network(noisy * (1 + levels**2).rsqrt(), time_of(levels), 0 * levels, condition)

    def loss(self, batch: Batch) -> Tensor:
        levels = torch.empty_like(batch.shapes[:, :1]).log_normal_(LEVEL_MEAN, LEVEL_SPREAD)
        error = self.denoise(batch.shapes + levels * torch.randn_like(batch.shapes), levels, batch.condition)
        # The milder of the paper's two weights, less its growth with the level.
        weights = (DATA_SPREAD**2 + levels**2) / (DATA_SPREAD * levels * levels.clamp(min=1))
        return squared((error - batch.shapes) * weights.sqrt())

    def sample(self, condition: Condition, steps: int) -> Tensor:
        """By Heun's method, in twice as many calls less one."""

        def slope(shapes: Tensor, level: float) -> Tensor:
            return (shapes - self.denoise(shapes, column(shapes, level), condition)) / level

        shapes = MOST_LEVEL * condition.noise()
        for now, then in pairwise([*level_grid(steps).flip(0).tolist(), 0.0]):
            first = slope(shapes, now)
            guess = shapes + (then - now) * first
            shapes = shapes + (then - now) * (first + slope(guess, then)) / 2 if then > 0 else guess
        return shapes
