"""What the denoiser is asked to learn."""

from collections.abc import Callable
from dataclasses import dataclass

from torch import Tensor

from pen.noise import Noise, gaussian_noise
from pen.schedule import TimeSchedule, noisy_times

# From noisy shapes and their times to clean shapes.
Denoise = Callable[[Tensor, Tensor], Tensor]
Objective = Callable[[Denoise, Tensor], Tensor]

# Below this time the velocity's error is no longer magnified.
MIN_TIME = 0.2
# Errors in the steps between points are what the eye sees as a shaky line.
STEP_WEIGHT = 3.0


@dataclass(frozen=True)
class FlowMatching:
    """Matches the velocity along straight paths from shapes to noise: `(noisy - clean) / time`."""

    noise: Noise = gaussian_noise
    times: TimeSchedule = noisy_times

    def __call__(self, denoise: Denoise, shapes: Tensor) -> Tensor:
        times = self.times(shapes)
        noisy = (1 - times) * shapes + times * self.noise(shapes)
        error = (denoise(noisy, times) - shapes) / times.clamp(min=MIN_TIME)
        return error.square().mean() + STEP_WEIGHT * (error[..., 2:] - error[..., :-2]).square().mean()
