"""Pixel MeanFlow: the network gives a clean shape, from which follows the mean velocity over a whole jump."""

import torch
from torch import Tensor
from torch.func import jvp

from pen.method import Batch, Condition, Networks, StraightPaths, velocity_loss

LEAST_TIME = 0.05
# The shares of a batch whose jump has no length, and whose times are uniform.
INSTANT_SHARE, UNIFORM_SHARE = 0.5, 0.1


class MeanFlow(StraightPaths):
    def __init__(self, networks: Networks) -> None:
        super().__init__()
        self.network = networks(1)

    def clean(self, shapes: Tensor, now: Tensor, then: Tensor, condition: Condition) -> Tensor:
        return self.network(shapes, now, now - then, condition)

    def implied_velocity(self, shapes: Tensor, now: Tensor, then: Tensor, condition: Condition) -> Tensor:
        """The velocity at the jump's start, toward the noise, as the mean velocity and its rate of change imply it."""

        def mean_velocity(at: Tensor, start: Tensor, end: Tensor = then) -> Tensor:
            return (at - self.clean(at, start, end, condition)) / start

        with torch.no_grad():
            along_flow = (mean_velocity(shapes, now, now), torch.ones_like(now))
            change: Tensor = jvp(mean_velocity, (shapes, now), along_flow)[1]
        return mean_velocity(shapes, now) + (now - then) * change

    def loss(self, batch: Batch) -> Tensor:
        shapes, pair = batch.shapes, torch.empty_like(batch.shapes[:, :2])
        is_uniform, is_instant = (torch.rand_like(pair[:, :1]) < share for share in (UNIFORM_SHARE, INSTANT_SHARE))
        times = torch.where(is_uniform, torch.rand_like(pair), pair.normal_(0.8, 0.8).sigmoid())
        now = times.amax(1, keepdim=True).clamp(min=LEAST_TIME)
        then = torch.where(is_instant, now, times.amin(1, keepdim=True))
        noise = torch.randn_like(shapes)
        velocity = self.implied_velocity(torch.lerp(shapes, noise, now), now, then, batch.condition)
        return velocity_loss(velocity - (noise - shapes), now)
