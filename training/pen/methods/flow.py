"""The baseline: conditional flow matching along straight paths from shapes to noise."""

import torch
from torch import Tensor, nn

from pen.method import (
    MIN_TIME,
    Batch,
    Condition,
    Networks,
    Sampler,
    StraightPaths,
    euler,
    squared,
    training_times,
)


class GaussianNoise(nn.Module):
    def forward(self, condition: Condition) -> Tensor:
        return condition.noise()

    def paired_with(self, batch: Batch) -> tuple[Tensor, Tensor | float]:
        """A noise for each shape, and the loss that the noise itself learns from."""
        return torch.randn_like(batch.shapes), 0.0


class Flow(StraightPaths):
    def __init__(self, networks: Networks, noise: GaussianNoise | None = None, sampler: Sampler = euler) -> None:
        super().__init__()
        self.network = networks(1)
        self.noise = noise or GaussianNoise()
        self.sampler = sampler

    def clean(self, shapes: Tensor, now: Tensor, then: Tensor, condition: Condition) -> Tensor:
        return self.network(shapes, now, torch.zeros_like(then), condition)

    def target(self, batch: Batch, noisy: Tensor, times: Tensor) -> Tensor:
        return batch.shapes

    def loss(self, batch: Batch) -> Tensor:
        times = training_times(batch.shapes)
        noise, noise_loss = self.noise.paired_with(batch)
        noisy = torch.lerp(batch.shapes, noise, times)
        # The true velocity passes no gradient to a learned noise. The network's own, (noisy - clean) / time, does.
        target = self.target(batch, noisy, times) + (noisy - noisy.detach())
        error = self.clean(noisy, times, times, batch.condition) - target
        return squared(error / times.clamp(min=MIN_TIME)) + noise_loss

    def sample(self, condition: Condition, steps: int) -> Tensor:
        return self.sampler(self.heading(condition), self.noise(condition), steps)
