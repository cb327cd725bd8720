"""FOCUS while sampling: each step is pushed down the gradient of a cost.

Ours keeps neighbours apart and in their boxes.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import torch
from torch import Tensor
from torch.special import entr

from pen.method import Heading, Sampler, sampling_times

Cost = Callable[[Tensor], Tensor]

STRENGTH = 2.0
# Rows 0 and 1, 2 and 3 and so on are neighbours, with centres this far apart. A shape's longer side is 2.
PITCH = 1.6
BLUR, GRID = 0.15, 16


def guided(cost: Cost, strength: float = STRENGTH) -> Sampler:
    def sample(heading: Heading, shapes: Tensor, steps: int) -> Tensor:
        for now, then in pairwise(sampling_times(steps)):
            clean = heading(shapes, now, then)
            with torch.enable_grad():
                estimate = clean.detach().requires_grad_()
                (gradient,) = torch.autograd.grad(cost(estimate), estimate)
            shapes = torch.lerp(clean, shapes, then / now) - (now - then) * strength * push(now, steps) * gradient
        return shapes

    return sample


def push(time: float, steps: int) -> float:
    """The memoryless noise's variance, times the time that is left."""
    return 2 * time**2 / max(1 - time, 1 / steps)


def side_by_side(shapes: Tensor) -> Tensor:
    """[pairs, 2, points, 2]"""
    centres = shapes.new_tensor([[-PITCH / 2, 0], [PITCH / 2, 0]])
    return shapes.reshape(len(shapes) // 2, 2, -1, 2) + centres[:, None]


def overlap(maps: Tensor) -> Tensor:
    """One less the Jensen-Shannon divergence of [..., maps, places]: 1 if they are all alike, and 0 if apart."""
    divergence: Tensor = entr(maps.mean(-2)).sum(-1) - entr(maps).sum(-1).mean(-1)
    return 1 - divergence / math.log(maps.shape[-2])


def crowding(shapes: Tensor) -> Tensor:
    """How much the neighbours' blurred ink overlaps, and how far each reaches out of its square."""
    places = torch.linspace(-1, 1, GRID, device=shapes.device)
    x, y = side_by_side(shapes)[..., None].unbind(-2)
    across, down = ((-((offset / BLUR) ** 2) / 2).exp() for offset in (x - (1 + PITCH / 2) * places, y - places))
    maps = (down.mT @ across).flatten(2) + 1e-6
    return overlap(maps / maps.sum(-1, keepdim=True)).sum() + (shapes.abs() - 1).relu().square().mean(1).sum()
