"""Which times a flow is trained at. Time runs from 1, all noise, to 0."""

from collections.abc import Callable

import torch
from torch import Tensor

TimeSchedule = Callable[[Tensor], Tensor]


def noisy_times(shapes: Tensor) -> Tensor:
    """One time a shape, more often near 1: a shape's points move together, so its form is settled early."""
    return torch.rand_like(shapes[..., :1]) ** 0.7
