"""Learned quantile noise: each coordinate of the noise has a distribution of its own, fitted to the shapes."""

import math

import torch
from scipy.optimize import linear_sum_assignment
from torch import Tensor, nn
from torch.nn.functional import pad, softplus

from pen.drawings import SHAPE_LENGTH
from pen.method import Batch, Condition
from pen.methods.flow import GaussianNoise

BINS, BOUND = 16, 3.0
ENTROPY_WEIGHT = 0.1
# After this share of a run, the noise stays as it is.
LEARNING_SHARE = 0.6
SOFTPLUS_OF_ONE = math.log(math.e - 1)


class QuantileNoise(GaussianNoise):
    """A rising rational-quadratic spline of uniform noise, scaled and shifted."""

    def __init__(self) -> None:
        super().__init__()
        self.widths = nn.Parameter(torch.zeros(SHAPE_LENGTH, BINS))
        self.heights = nn.Parameter(torch.zeros(SHAPE_LENGTH, BINS))
        self.slopes = nn.Parameter(torch.full((SHAPE_LENGTH, BINS + 1), SOFTPLUS_OF_ONE))
        self.scale = nn.Parameter(torch.full((SHAPE_LENGTH, 1), -1.0))
        self.shift = nn.Parameter(torch.zeros(SHAPE_LENGTH, 1))

    def quantiles(self, shares: Tensor) -> tuple[Tensor, Tensor]:
        """The noise at these shares of its distribution, and its derivative by them."""
        places = (BOUND * (2 * shares - 1)).T.contiguous()
        across, up, slopes = _knots(self.widths), _knots(self.heights), softplus(self.slopes) + 1e-5
        bins = (torch.searchsorted(across, places) - 1).clamp(0, BINS - 1)
        (left, right), (bottom, top), (first, last) = (
            (knots.gather(1, bins), knots.gather(1, bins + 1)) for knots in (across, up, slopes)
        )
        along, slope = (places - left) / (right - left), (top - bottom) / (right - left)
        bow = along * (1 - along)
        divisor = slope + (first + last - 2 * slope) * bow
        values = bottom + (top - bottom) * (slope * along**2 + first * bow) / divisor
        rates = slope**2 * (last * along**2 + 2 * slope * bow + first * (1 - along) ** 2) / divisor**2
        return (softplus(self.scale) * values + self.shift).T, (2 * BOUND * softplus(self.scale) * rates).T

    def forward(self, condition: Condition) -> Tensor:
        return self.quantiles(torch.rand_like(condition.noise()))[0]

    def paired_with(self, batch: Batch) -> tuple[Tensor, Tensor | float]:
        with torch.set_grad_enabled(batch.progress < LEARNING_SHARE):
            noise, rates = self.quantiles(torch.rand_like(batch.shapes))
        noise = noise[cheapest_pairing(batch.shapes, noise.detach(), batch.condition.kinds)]
        return noise, (noise - batch.shapes).square().mean() - ENTROPY_WEIGHT * rates.log().mean()


def cheapest_pairing(shapes: Tensor, noise: Tensor, kinds: Tensor) -> Tensor:
    """Each shape's row of the noise. Pairing across kinds would leave each kind untrained on most of the noise."""
    order = torch.arange(len(shapes))
    for rows in kinds.cpu().argsort().split(kinds.unique(return_counts=True)[1].tolist()):
        if len(rows) > 1:
            order[rows] = rows[linear_sum_assignment(-shapes[rows].cpu().numpy() @ noise[rows].cpu().numpy().T)[1]]
    return order


def _knots(sizes: Tensor) -> Tensor:
    ends = (softplus(sizes) + 1e-3).cumsum(1)
    return BOUND * (2 * pad(ends / ends[:, -1:], (1, 0)) - 1)
