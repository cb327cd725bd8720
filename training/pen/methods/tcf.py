"""Trajectory-Consistent Flows, in second order: one more head corrects a long jump, to land on the flow's path."""

import torch
from torch import Tensor

from pen.method import Batch, Condition, Network, Networks, StraightPaths, training_times, velocity_loss

CONSISTENCY_WEIGHT = 5.0
LEAST_TIME, LEAST_JUMP = 0.02, 1e-3
# Samplers start at 1 and end at 0, so these shares of the jumps do too.
FROM_NOISE, TO_DATA = 0.35, 0.5
# How often, and how far, the noise leans toward a drawing. The product leans it toward a writer's own.
LEANING_SHARE, LEAN = 0.25, 0.5


class TrajectoryConsistentFlow(StraightPaths):
    def __init__(self, networks: Networks, teacher: Network | None = None) -> None:
        """With a `teacher`, a trained flow's network, its velocity is learnt in place of the data's."""
        super().__init__()
        self.network = networks(2)
        self.teacher = teacher

    def velocities(self, shapes: Tensor, now: Tensor, then: Tensor, condition: Condition) -> tuple[Tensor, Tensor]:
        """Toward the data: at the start of a jump, and over the whole of it."""
        clean, bend = self.network(shapes, now, now - then, condition).chunk(2, -1)
        start = (clean - shapes) / now
        # An error in a clean shape counts twice in two jumps, so it would grow if the jumps could pull on it.
        return start, start.detach() + (now - then) * bend / 2

    def clean(self, shapes: Tensor, now: Tensor, then: Tensor, condition: Condition) -> Tensor:
        return shapes + now * self.velocities(shapes, now, then, condition)[1]

    def loss(self, batch: Batch) -> Tensor:
        shapes, condition = batch.shapes, batch.condition
        now, middle, then = draw_times(shapes)
        noise = torch.randn_like(shapes)
        if self.teacher:
            noise = noise + LEAN * shapes * (torch.rand_like(now) < LEANING_SHARE)
        noisy = torch.lerp(shapes, noise, now)
        start, whole = self.velocities(noisy, now, then, condition)
        with torch.no_grad():
            clean = self.teacher(noisy, now, torch.zeros_like(now), condition) if self.teacher else shapes
            first = self.velocities(noisy, now, middle, condition)[1]
            second = self.velocities(noisy + (now - middle) * first, middle, then, condition)[1]
            in_two = torch.lerp(second, first, (now - middle) / (now - then))
        matching = velocity_loss(start - (clean - noisy) / now, now)
        return matching + CONSISTENCY_WEIGHT * velocity_loss(whole - in_two, now)


def draw_times(shapes: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The start of a jump, a stop on its way, and its end."""
    from_noise, to_data, end, stop = torch.rand_like(shapes[:, :4]).split(1, 1)
    now = torch.where(from_noise < FROM_NOISE, 1, training_times(shapes).clamp(min=LEAST_TIME))
    then = torch.where(to_data < TO_DATA, 0, (end * (now - LEAST_JUMP)) ** 1.5)
    return now, torch.lerp(then, now, stop).clamp(min=LEAST_TIME), then
