"""Lazy and point-mass schedules: the state is rescaled so that nothing would move if shapes were standard noise.

Here `rise` runs from noise at 0 to data at 1.
"""

from itertools import pairwise

import torch
from torch import Tensor

from pen.method import Heading


def lazy_ode(heading: Heading, noise: Tensor, steps: int) -> Tensor:
    """One call a step: the drift at each guess corrects the step before it, and predicts the next."""

    def clean_and_drift(state: Tensor, rise: float) -> tuple[Tensor, Tensor]:
        spread = _variance(rise) ** 0.5
        clean = heading(spread * state, 1 - rise, 1 - rise)
        return clean, (1 - 2 * rise) * state / spread**2 + (clean / spread - state) / (1 - rise)

    state, (clean, slope) = noise, clean_and_drift(noise, 0)
    for step in range(1, steps):
        clean, ahead = clean_and_drift(state + slope / steps, step / steps)
        state, slope = state + (slope + ahead) / (2 * steps), ahead
    # A last step along the drift would leave some of the noise in the line.
    return clean


def lazy_sde(heading: Heading, noise: Tensor, steps: int) -> Tensor:
    """
    Starts from the single point 0, so the first step needs no call. The state is a Brownian bridge to the shape, and
    each step is the bridge's own: the drift is too stiff near the end for the paper's Euler steps.
    """
    state = clean = torch.zeros_like(noise)
    for rise, later in pairwise(step / steps for step in range(steps + 1)):
        if rise > 0:
            clean = heading(_variance(rise) * state / rise, 1 - rise, 1 - rise)
        covered = (data_share(later) - data_share(rise)) / (1 - data_share(rise))
        state = torch.lerp(state, clean, covered) + (covered * (1 - data_share(later))) ** 0.5 * torch.randn_like(noise)
    return state


def data_share(rise: float) -> float:
    return rise**2 / _variance(rise)


def _variance(rise: float) -> float:
    return (1 - rise) ** 2 + rise**2
