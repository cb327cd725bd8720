"""The noise that a flow starts from. `src/synth/pen/noise.ts` must draw the same kind."""

from collections.abc import Callable

import torch
from torch import Tensor

Noise = Callable[[Tensor], Tensor]


def gaussian_noise(shapes: Tensor) -> Tensor:
    return torch.randn_like(shapes)
