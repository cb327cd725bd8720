"""Simple diffusion's shifted cosine schedule, its velocity loss, and a DDIM sampler. Time runs from 1, noise, to 0."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import torch
from torch import Tensor

from brush.condition import Condition
from words.alphabet import SPACE
from words.line_crops import ROWS

# A line crop gets the noise that a picture of this many rows would have under the plain schedule.
REFERENCE_ROWS = 16
# Paper is 0, which suits the convolutions' padding, and ink is this.
INK = 2.0
STEPS = 8

# From noisy pictures, their levels, letters, guide and style, to velocities.
Network = Callable[[Tensor, Tensor, Tensor, Tensor, Tensor], Tensor]
Velocity = Callable[[Tensor, float], Tensor]


def level_at(times: Tensor, rows: int = ROWS) -> Tensor:
    first, last = math.atan(math.exp(-7.5)), math.atan(math.exp(7.5))
    angles = first + times.double() * (last - first)
    return (-2 * angles.tan().log() + 2 * math.log(REFERENCE_ROWS / rows)).float()


def sampling_times() -> Tensor:
    return 1 - torch.arange(STEPS) / STEPS


def mixture(levels: Tensor) -> tuple[Tensor, Tensor]:
    """How much signal and how much noise, ready to multiply pictures by."""
    levels = levels.reshape(-1, 1, 1, 1)
    return levels.sigmoid().sqrt(), (-levels).sigmoid().sqrt()


def noised(ink: Tensor, levels: Tensor) -> tuple[Tensor, Tensor]:
    """The noisy pictures, and their true velocities."""
    (alpha, sigma), noise = mixture(levels), torch.randn_like(ink)
    return alpha * INK * ink + sigma * noise, alpha * noise - sigma * INK * ink


def predicted(network: Network, noisy: Tensor, levels: Tensor, condition: Condition) -> Tensor:
    return network(noisy, levels.expand(len(noisy)), condition.letters, condition.guide, condition.style)


def diffusion_loss(network: Network, ink: Tensor, condition: Condition) -> Tensor:
    times = (torch.arange(len(ink)) + torch.rand(())).to(ink.device) / len(ink)
    noisy, velocity = noised(ink, level_at(times))
    return (predicted(network, noisy, level_at(times), condition) - velocity).square().mean()


@dataclass(frozen=True)
class Guided:
    """A network, pushed away from what it paints without the text, and within letters from its untuned self."""

    network: Network
    text_weight: float = 0
    reference: Network | None = None
    regional_weight: float = 1
    # Paints without the text in the network's place, if it is given.
    textless: Network | None = None

    def velocity(self, condition: Condition) -> Velocity:
        def at(noisy: Tensor, level: float) -> Tensor:
            levels = torch.tensor([level], device=noisy.device)
            own = result = predicted(self.network, noisy, levels, condition)
            if self.text_weight:
                textless = predicted(self.textless or self.network, noisy, levels, condition.without(text=True))
                result = result + self.text_weight * (own - textless)
            if self.reference:
                in_letters = (condition.letters > SPACE)[:, None, None]
                before = predicted(self.reference, noisy, levels, condition)
                result = result + (self.regional_weight - 1) * in_letters * (own - before)
            return result

        return at

    def paint(self, condition: Condition, told: Sequence[float] | None = None) -> Tensor:
        return sample(self.velocity(condition), torch.randn_like(condition.guide), told)


@torch.no_grad()
def sample(velocity: Velocity, noisy: Tensor, told: Sequence[float] | None = None) -> Tensor:
    """The same as `src/synth/brush/sampler.ts`. The network may be `told` other levels than the true ones."""
    levels = level_at(sampling_times()).to(noisy.device)
    for step, level in enumerate(told or levels.tolist()):
        alpha, sigma = mixture(levels[step])
        clean = (alpha * noisy - sigma * velocity(noisy, level)).clamp(0, INK)
        next_alpha, next_sigma = mixture(levels[min(step + 1, STEPS - 1)])
        noisy = next_alpha * clean + next_sigma * (noisy - alpha * clean) / sigma
    return clean / INK
