"""Trajectory-Consistent Flows, in third order: two more heads correct a long jump, to land on the flow's path."""

from dataclasses import dataclass

import torch
from torch import Tensor

from pen.method import Batch, Condition, Network, Networks, StraightPaths, training_times, velocity_loss

CONSISTENCY_WEIGHT = 5.0
LEAST_TIME, LEAST_JUMP = 0.02, 1e-3
# Samplers start at 1 and end at 0, so these shares of the jumps do too.
FROM_NOISE, TO_DATA = 0.35, 0.5
# How often, and how far, the noise leans toward a drawing. The product leans it toward a writer's own.
LEANING_SHARE, LEAN = 0.25, 0.5


@dataclass(frozen=True)
class Jump:
    """Velocities toward the data: at the start, over the whole jump, and on arrival."""

    start: Tensor
    mean: Tensor
    arrival: Tensor


class TrajectoryConsistentFlow(StraightPaths):
    def __init__(self, networks: Networks, teacher: Network | None = None) -> None:
        """With a `teacher`, a trained flow's network, its velocity is learnt in place of the data's."""
        super().__init__()
        self.network = networks(3)
        self.teacher = teacher

    def jump(self, shapes: Tensor, now: Tensor, then: Tensor, condition: Condition) -> Jump:
        length = now - then
        clean, second, third = self.network(shapes, now, length, condition).chunk(3, -1)
        start = (clean - shapes) / now
        return Jump(start, start + length * second / 2 + length**2 * third / 6, start + length * second)

    def clean(self, shapes: Tensor, now: Tensor, then: Tensor, condition: Condition) -> Tensor:
        return shapes + now * self.jump(shapes, now, then, condition).mean

    def loss(self, batch: Batch) -> Tensor:
        shapes, condition = batch.shapes, batch.condition
        now, middle, then = draw_times(shapes)
        noise = torch.randn_like(shapes)
        if self.teacher:
            noise = noise + LEAN * shapes * (torch.rand_like(now) < LEANING_SHARE)
        noisy = torch.lerp(shapes, noise, now)
        whole = self.jump(noisy, now, then, condition)
        with torch.no_grad():
            clean = self.teacher(noisy, now, torch.zeros_like(now), condition) if self.teacher else shapes
            first = self.jump(noisy, now, middle, condition)
            second = self.jump(noisy + (now - middle) * first.mean, middle, then, condition)
            mean = torch.lerp(second.mean, first.mean, (now - middle) / (now - then))
        return (
            velocity_loss(whole.start - (clean - noisy) / now, now)
            + CONSISTENCY_WEIGHT * velocity_loss(whole.mean - mean, now)
            + velocity_loss(whole.arrival - second.arrival, middle)
        )


def draw_times(shapes: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The start of a jump, a stop on its way, and its end."""
    from_noise, to_data, end, stop = torch.rand_like(shapes[:, :4]).split(1, 1)
    now = torch.where(from_noise < FROM_NOISE, 1, training_times(shapes).clamp(min=LEAST_TIME))
    then = torch.where(to_data < TO_DATA, 0, (end * (now - LEAST_JUMP)) ** 1.5)
    return now, torch.lerp(then, now, stop).clamp(min=LEAST_TIME), then
