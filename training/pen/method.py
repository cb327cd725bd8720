"""What every way of generating shapes has in common. Time runs from 1, all noise, to 0."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import torch
from torch import Tensor, nn

from pen.drawings import MAX_STROKES, SHAPE_LENGTH

# Below this time a velocity's error is no longer magnified.
MIN_TIME = 0.2
# Errors in the steps between points are what the eye sees as a shaky line.
STEP_WEIGHT = 3.0
# A shape's points move together, so its form is settled early. This power crowds times near 1.
CROWDING = 0.7


@dataclass(frozen=True)
class Condition:
    """What is to be written, a row a shape."""

    contexts: Tensor
    symbols: Tensor
    forms: Tensor

    def __getitem__(self, rows: Tensor | slice) -> "Condition":
        return Condition(self.contexts[rows], self.symbols[rows], self.forms[rows])

    @property
    def kinds(self) -> Tensor:
        """One number for each symbol in each number of strokes."""
        return self.symbols * MAX_STROKES + self.forms

    def noise(self) -> Tensor:
        return torch.randn(len(self.symbols), SHAPE_LENGTH, device=self.symbols.device)


@dataclass(frozen=True)
class Batch:
    shapes: Tensor
    condition: Condition
    # [shapes, references, SHAPE_LENGTH]: more tries at each by its writer, and NaN for those that are lacking.
    references: Tensor
    # How much of the run is over, from 0 to 1.
    progress: float = 0.0


# From noisy shapes, their times, the lengths of their jumps and the condition, to several shapes' worth of numbers.
Network = Callable[[Tensor, Tensor, Tensor, Condition], Tensor]
# Makes a network that gives so many shapes' worth.
Networks = Callable[[int], Network]
# From shapes at one time, bound for another, to the clean shapes that they head for.
Heading = Callable[[Tensor, float, float], Tensor]
# From noise to shapes, in so many steps.
Sampler = Callable[[Heading, Tensor, int], Tensor]


class Method(nn.Module):
    learning_rate = 3e-3
    writers_per_batch = 64
    references = 0

    def loss(self, batch: Batch) -> Tensor:
        raise NotImplementedError

    def sample(self, condition: Condition, steps: int) -> Tensor:
        raise NotImplementedError


class StraightPaths(Method):
    """A method whose every step goes straight toward a clean shape. The product can run these."""

    def clean(self, shapes: Tensor, now: Tensor, then: Tensor, condition: Condition) -> Tensor:
        raise NotImplementedError

    def heading(self, condition: Condition) -> Heading:
        return lambda shapes, now, then: self.clean(shapes, column(shapes, now), column(shapes, then), condition)

    def sample(self, condition: Condition, steps: int) -> Tensor:
        return euler(self.heading(condition), condition.noise(), steps)


def euler(heading: Heading, shapes: Tensor, steps: int) -> Tensor:
    for now, then in pairwise(sampling_times(steps)):
        shapes = torch.lerp(heading(shapes, now, then), shapes, then / now)
    return shapes


def sampling_times(steps: int) -> list[float]:
    """The same as in `src/synth/pen/schedule.ts`."""
    return [(1 - step / steps) ** CROWDING for step in range(steps + 1)]


def training_times(shapes: Tensor) -> Tensor:
    return torch.rand_like(shapes[:, :1]) ** CROWDING


def column(shapes: Tensor, value: float) -> Tensor:
    return torch.full_like(shapes[:, :1], value)


def squared(error: Tensor) -> Tensor:
    """The mean squared error of the points, and of the steps between them."""
    return error.square().mean() + STEP_WEIGHT * (error[:, 2:] - error[:, :-2]).square().mean()


def velocity_loss(error: Tensor, times: Tensor) -> Tensor:
    return squared(error * times / times.clamp(min=MIN_TIME))
