"""FlowBP: raises a reward by sampling without gradients, and then redoing a few of the steps with them."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import pairwise

import torch
from torch import Tensor

from pen.method import Batch, Condition, Heading, StraightPaths, sampling_times

# From shapes and what they should be, to a value from 0 to 1 for each.
Reward = Callable[[Tensor, Condition], Tensor]

# Beyond this, a reward earns nothing more. It keeps legible shapes as varied as they are.
ENOUGH = 0.9
ACTIVE_STEPS = 2
SHAPES_PER_STEP = 512


@dataclass(frozen=True)
class RewardTuning:
    reward: Reward
    steps: int
    # It joins the method's own loss after this share of a run.
    start: float = 0.7
    weight: float = 0.4

    def loss(self, method: StraightPaths, batch: Batch) -> Tensor | float:
        if batch.progress < self.start:
            return 0.0
        condition = batch.condition[:SHAPES_PER_STEP]
        # Later steps, with less noise, are likelier to be chosen.
        active = torch.multinomial(torch.arange(1.0, self.steps + 1) ** 2, min(ACTIVE_STEPS, self.steps)).tolist()
        shapes = rebuilt(method.heading(condition), condition.noise(), sampling_times(self.steps), active, max(active))
        return self.weight * (ENOUGH - self.reward(shapes, condition)).relu().mean()


def rebuilt(heading: Heading, noise: Tensor, times: list[float], active: Collection[int], bridge: int = -1) -> Tensor:
    """The sampled shapes, with gradients through the `active` steps. Only the step `bridge` passes any to its input."""
    shapes = noise
    for step, (now, then) in enumerate(pairwise(times)):
        with torch.set_grad_enabled(step in active):
            given = shapes if step == bridge else shapes.detach()
            velocity = (given - heading(given, now, then)) / now
        shapes = shapes - (now - then) * velocity
    return shapes
