"""HOMO in second order: a shortcut model that also learns the paths' acceleration.

Here `rise` runs from noise at 0 to data at 1.
"""

import torch
from torch import Tensor

from pen.method import Batch, Condition, Method, Networks, column, squared

# The share of a batch that learns the paths' derivatives. The rest learns that two steps are one of twice the length.
MATCHING_SHARE = 0.75
# Steps go down to a half to this power.
HALVINGS = 7


def smoothstep(rise: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The data's share in a path, and its first two derivatives."""
    return 3 * rise**2 - 2 * rise**3, 6 * rise * (1 - rise), 6 - 12 * rise


class HighOrderShortcut(Method):
    def __init__(self, networks: Networks, has_acceleration: bool = True) -> None:
        """Without acceleration it is the plain shortcut model."""
        super().__init__()
        self.network = networks(4)
        self.has_acceleration = has_acceleration

    def derivatives(self, shapes: Tensor, rise: Tensor, length: Tensor, condition: Condition) -> tuple[Tensor, Tensor]:
        # Each is an offset and a gain on the input, since a narrow network is poor at passing noise through.
        offset, gain, second_offset, second_gain = self.network(shapes, 1 - rise, length, condition).chunk(4, -1)
        return offset + gain * shapes, (second_offset + second_gain * shapes) * self.has_acceleration

    def step(self, shapes: Tensor, rise: Tensor, length: Tensor, condition: Condition) -> Tensor:
        velocity, acceleration = self.derivatives(shapes, rise, length * (length > 2**-HALVINGS), condition)
        return shapes + length * velocity + length**2 * acceleration / 2

    def loss(self, batch: Batch) -> Tensor:
        split = int(MATCHING_SHARE * len(batch.shapes))
        matching = self._matching_loss(batch.shapes[:split], batch.condition[:split])
        return matching + self._consistency_loss(batch.shapes[split:], batch.condition[split:])

    def _matching_loss(self, shapes: Tensor, condition: Condition) -> Tensor:
        rise, noise = torch.rand_like(shapes[:, :1]), torch.randn_like(shapes)
        share, slope, bend = smoothstep(rise)
        velocity, acceleration = self.derivatives(torch.lerp(noise, shapes, share), rise, 0 * rise, condition)
        loss = squared(velocity - slope * (shapes - noise))
        return loss + squared(acceleration - bend * (shapes - noise)) if self.has_acceleration else loss

    def _consistency_loss(self, shapes: Tensor, condition: Condition) -> Tensor:
        half = 0.5 ** torch.randint_like(shapes[:, :1], 1, HALVINGS + 1)
        rise = 2 * half * (torch.rand_like(half) / (2 * half)).floor()
        noisy = torch.lerp(torch.randn_like(shapes), shapes, smoothstep(rise)[0])
        with torch.no_grad():
            end = self.step(self.step(noisy, rise, half, condition), rise + half, half, condition)
        # The whole step is matched. The paper matches the velocity alone, which counts the bend twice.
        return squared((self.step(noisy, rise, 2 * half, condition) - end) / (2 * half))

    def sample(self, condition: Condition, steps: int) -> Tensor:
        shapes = condition.noise()
        for step in range(steps):
            shapes = self.step(shapes, column(shapes, step / steps), column(shapes, 1 / steps), condition)
        return shapes
