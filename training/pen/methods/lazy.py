"""Lazy and point-mass schedules: the state is rescaled so that nothing would move if shapes were standard noise.

Here `rise` runs from noise at 0 to data at 1.
"""

from collections.abc import Callable

import torch
from torch import Tensor

from pen.method import Heading

Drift = Callable[[Tensor, float], Tensor]


def lazy_ode(heading: Heading, noise: Tensor, steps: int) -> Tensor:
    def drift(state: Tensor, rise: float) -> Tensor:
        spread: float = _variance(rise) ** 0.5
        return (1 - 2 * rise) * state / spread**2 + _velocity(heading, spread * state, rise) / spread

    return _predict_and_correct(drift, noise, [torch.zeros_like(noise)] * steps)


def lazy_sde(heading: Heading, noise: Tensor, steps: int) -> Tensor:
    """Starts from the single point 0, so the first step needs no call."""

    def drift(state: Tensor, rise: float) -> Tensor:
        if rise == 0:
            return torch.zeros_like(state)
        velocity = _velocity(heading, _variance(rise) * state / rise, rise)
        return 2 * ((1 - 2 * rise) * state + rise * velocity) / _variance(rise)

    gains = [data_share((step + 1) / steps) - data_share(step / steps) for step in range(steps)]
    return _predict_and_correct(drift, torch.zeros_like(noise), [gain**0.5 * torch.randn_like(noise) for gain in gains])


def data_share(rise: float) -> float:
    return rise**2 / _variance(rise)


def _variance(rise: float) -> float:
    return (1 - rise) ** 2 + rise**2


def _velocity(heading: Heading, shapes: Tensor, rise: float) -> Tensor:
    return (heading(shapes, 1 - rise, 1 - rise) - shapes) / (1 - rise)


def _predict_and_correct(drift: Drift, start: Tensor, kicks: list[Tensor]) -> Tensor:
    """One call a step: the drift at each guess corrects the step before it, and predicts the next."""
    length = 1 / len(kicks)
    corrected, slope = start, drift(start, 0)
    for step, kick in enumerate(kicks[:-1], 1):
        ahead = drift(corrected + length * slope + kick, step * length)
        corrected, slope = corrected + length * (slope + ahead) / 2 + kick, ahead
    return corrected + length * slope + kicks[-1]
