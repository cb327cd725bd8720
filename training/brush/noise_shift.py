"""NoiseShift: the levels to tell a network when it paints at another size, found step by step from real pictures."""

from collections.abc import Callable

import torch
from torch import Tensor

from brush.diffusion import Velocity, level_at, noised, sampling_times

# The reach and the spacing of the coarse search, and then of the fine one.
SEARCHES = ((0.1, 0.02), (0.01, 0.005))


def best_time(cost: Callable[[float], float], usual: float, latest: float) -> float:
    """The usual time stands unless another is strictly better."""
    best = min(usual, latest)
    for reach, spacing in SEARCHES:
        count = round(reach / spacing)
        others = [best + spacing * shift for shift in range(-count, count + 1)]
        best = min([best, *(time for time in others if 0 <= time <= latest)], key=cost)
    return best


@torch.no_grad()
def shifted_levels(velocity: Velocity, ink: Tensor) -> list[float]:
    def cost_at(usual: Tensor) -> Callable[[float], float]:
        noisy, wanted = noised(ink, level_at(usual))
        return lambda time: float((velocity(noisy, float(level_at(torch.tensor(time)))) - wanted).square().mean())

    times = [1.0]
    for usual in sampling_times():
        times.append(best_time(cost_at(usual), float(usual), times[-1]))
    return [float(level) for level in level_at(torch.tensor(times[1:]))]
