"""Denoising with no noise conditioning: a network that is not told the time, and uEDM, a scaling made for one."""

from itertools import pairwise

import torch
from torch import Tensor, nn

from pen.method import Batch, Condition, Method, Network, Networks, column, velocity_loss
from pen.methods.levels import LEVEL_MEAN, MOST_LEVEL, level_grid, time_of

LEVEL_SPREAD = 1.5
# How far shapes stray from smooth lines. With the paper's 0.5, the network must cancel the noise that it skips.
DATA_SPREAD = 0.005
# Steps below this level change nothing but by the network's own errors, which Heun's method magnifies.
LAST_LEVEL = 0.2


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
        clean = self.denoise(batch.shapes + levels * torch.randn_like(batch.shapes), levels, batch.condition)
        return velocity_loss((clean - batch.shapes) / time_of(levels), time_of(levels))

    def sample(self, condition: Condition, steps: int) -> Tensor:
        """By Heun's method, in twice as many calls less one."""

        def slope(shapes: Tensor, level: float) -> Tensor:
            return (shapes - self.denoise(shapes, column(shapes, level), condition)) / level

        shapes = MOST_LEVEL * condition.noise()
        for now, then in pairwise([*level_grid(steps, LAST_LEVEL).flip(0).tolist(), 0.0]):
            first = slope(shapes, now)
            guess = shapes + (then - now) * first
            shapes = shapes + (then - now) * (first + slope(guess, then)) / 2 if then > 0 else guess
        return shapes
