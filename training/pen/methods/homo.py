"""HOMO in second order: a shortcut model that also learns the paths' acceleration.

Here `rise` runs from noise at 0 to data at 1.
"""

import torch
from torch import Tensor

from pen.method import Batch, Condition, Method, Networks, column, velocity_loss

# The share of a batch that learns the paths' derivatives. The rest learns that two steps are one of twice the length.
MATCHING_SHARE = 0.75
# Steps go down to a half to this power.
HALVINGS = 7
LEAST_NOISE = 1e-4


def smoothstep(rise: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The data's share in a path, and its first two derivatives."""
    return 3 * rise**2 - 2 * rise**3, 6 * rise * (1 - rise), 6 - 12 * rise


class HighOrderShortcut(Method):
    def __init__(self, networks: Networks, has_acceleration: bool = True) -> None:
        """Without acceleration it is the plain shortcut model."""
        super().__init__()
        self.network = networks(2)
        self.has_acceleration = has_acceleration

    def headings(self, shapes: Tensor, rise: Tensor, length: Tensor, condition: Condition) -> tuple[Tensor, Tensor]:
        """The ways from noise to data that the velocity and the acceleration follow."""
        share, later = smoothstep(rise)[0], smoothstep(rise + length * (length > 2**-HALVINGS))[0]
        clean, bend = self.network(shapes, 1 - share, later - share, condition).chunk(2, -1)
        noise_share = (1 - share).clamp(min=LEAST_NOISE)
        return (clean - shapes) / noise_share, (clean + bend - shapes) / noise_share

    def step(self, shapes: Tensor, rise: Tensor, length: Tensor, condition: Condition) -> Tensor:
        first, second = self.headings(shapes, rise, length, condition)
        share, _, bend = smoothstep(rise)
        accelerated = length**2 * bend / 2 * self.has_acceleration
        # The velocity covers what the acceleration leaves, so that the last step takes out all of the noise.
        return shapes + (smoothstep(rise + length)[0] - share - accelerated) * first + accelerated * second

    def loss(self, batch: Batch) -> Tensor:
        split = int(MATCHING_SHARE * len(batch.shapes))
        matching = self._matching_loss(batch.shapes[:split], batch.condition[:split])
        return matching + self._consistency_loss(batch.shapes[split:], batch.condition[split:])

    def _matching_loss(self, shapes: Tensor, condition: Condition) -> Tensor:
        rise, noise = torch.rand_like(shapes[:, :1]), torch.randn_like(shapes)
        share = smoothstep(rise)[0]
        headings = self.headings(torch.lerp(noise, shapes, share), rise, 0 * rise, condition)
        first, second = (velocity_loss(heading - (shapes - noise), 1 - share) for heading in headings)
        return (first + second) / 2 if self.has_acceleration else first

    def _consistency_loss(self, shapes: Tensor, condition: Condition) -> Tensor:
        half = 0.5 ** torch.randint_like(shapes[:, :1], 1, HALVINGS + 1)
        rise = 2 * half * (torch.rand_like(half) / (2 * half)).floor()
        share, later = smoothstep(rise)[0], smoothstep(rise + 2 * half)[0]
        noisy = torch.lerp(torch.randn_like(shapes), shapes, share)
        with torch.no_grad():
            end = self.step(self.step(noisy, rise, half, condition), rise + half, half, condition)
        # The whole step is matched. The paper matches the velocity alone, which counts the bend twice.
        return velocity_loss((self.step(noisy, rise, 2 * half, condition) - end) / (later - share), 1 - share)

    def sample(self, condition: Condition, steps: int) -> Tensor:
        shapes = condition.noise()
        for step in range(steps):
            shapes = self.step(shapes, column(shapes, step / steps), column(shapes, 1 / steps), condition)
        return shapes
