"""A spherical style space: a writer is a direction, which in training is blurred by von Mises-Fisher noise."""

import math

import torch
from torch import Tensor, nn
from torch.distributions import Beta
from torch.nn.functional import normalize

# Fixed, which makes the divergence from the uniform prior a constant.
CONCENTRATION = 300.0
# About as long as a Gaussian writer's vector.
RADIUS = 4.0


class Sphere(nn.Module):
    def forward(self, writers: Tensor) -> Tensor:
        directions = normalize(writers.float(), dim=-1)
        blurred = around(directions, CONCENTRATION) if self.training else directions
        return RADIUS * blurred


def around(directions: Tensor, concentration: float) -> Tensor:
    """One draw about each unit vector."""
    noise = torch.randn_like(directions)
    aside = normalize(noise - (noise * directions).sum(-1, keepdim=True) * directions, dim=-1)
    cosines = _cosines(directions[..., :1].shape, directions.shape[-1] - 1, concentration).to(directions.device)
    return cosines * directions + (1 - cosines**2).clamp(min=0).sqrt() * aside


def _cosines(shape: torch.Size, freedom: int, concentration: float) -> Tensor:
    """By Wood's rejection sampling."""
    root = math.hypot(2 * concentration, freedom)
    b, a = (root - 2 * concentration) / freedom, (freedom + 2 * concentration + root) / 4
    d = 4 * a * b / (1 + b) - freedom * math.log(freedom)
    cosines = torch.full(shape, torch.nan)
    while cosines.isnan().any():
        share = Beta(freedom / 2, freedom / 2).sample(shape)
        t = 2 * a * b / (1 - (1 - b) * share)
        is_kept = cosines.isnan() & (freedom * t.log() - t + d >= torch.rand(shape).log())
        cosines = torch.where(is_kept, (1 - (1 + b) * share) / (1 - (1 - b) * share), cosines)
    return cosines
