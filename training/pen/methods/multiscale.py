"""Non-uniform diffusion: a path's fine wobbles turn to noise sooner than its outline. One network serves all bands."""

from itertools import pairwise

import torch
from torch import Tensor

from pen.drawings import SHAPE_LENGTH
from pen.method import MIN_TIME, Batch, Condition, Method, Networks, column, squared

# A third level would pair points of different strokes.
LEVELS = 2
# Logarithms of the signal-to-noise ratio.
CLEANEST, NOISIEST = 8.0, -6.0


def haar(shapes: Tensor) -> Tensor:
    """The coarse band, and then the details from coarse to fine."""
    coarse, details = shapes, list[Tensor]()
    for _ in range(LEVELS):
        first, second = coarse.unflatten(1, (-1, 2, 2)).unbind(2)
        coarse = (first + second).flatten(1) / 2**0.5
        details.insert(0, (first - second).flatten(1) / 2**0.5)
    return torch.cat([coarse, *details], 1)


def unhaar(bands: Tensor) -> Tensor:
    shapes = bands[:, : SHAPE_LENGTH >> LEVELS]
    for _ in range(LEVELS):
        width = shapes.shape[1]
        coarse, detail = (band.unflatten(1, (-1, 2)) for band in (shapes, bands[:, width : 2 * width]))
        shapes = torch.stack([coarse + detail, coarse - detail], 2).flatten(1) / 2**0.5
    return shapes


def lifetimes(like: Tensor) -> Tensor:
    """For each coefficient, the time by which it is pure noise."""
    widths = [SHAPE_LENGTH >> LEVELS, *(SHAPE_LENGTH >> level for level in range(LEVELS, 0, -1))]
    return like.new_tensor([1 - band / len(widths) for band, width in enumerate(widths) for _ in range(width)])


def log_ratio(times: Tensor) -> Tensor:
    return CLEANEST + (NOISIEST - CLEANEST) * (times / lifetimes(times)).clamp(max=1)


def signal_and_noise(times: Tensor) -> tuple[Tensor, Tensor]:
    return log_ratio(times).sigmoid().sqrt(), (-log_ratio(times)).sigmoid().sqrt()


class MultiScaleDiffusion(Method):
    def __init__(self, networks: Networks) -> None:
        super().__init__()
        self.network = networks(1)

    def denoise(self, noisy: Tensor, times: Tensor, condition: Condition) -> Tensor:
        signal, noise = signal_and_noise(times)
        straight = unhaar(noisy * (times <= lifetimes(times)) / (signal + noise))
        # The network is told the time at which a straight path is as noisy as the outline.
        return haar(self.network(straight, (noise / (signal + noise))[:, :1], 0 * times, condition))

    def loss(self, batch: Batch) -> Tensor:
        bands, times = haar(batch.shapes), torch.rand_like(batch.shapes[:, :1])
        signal, noise = signal_and_noise(times)
        clean = self.denoise(signal * bands + noise * torch.randn_like(bands), times, batch.condition)
        # The paper's error, that of the noise, would give the outline no weight where it is decided.
        return squared(unhaar((clean - bands) / (noise / (signal + noise)).clamp(min=MIN_TIME)))

    def sample(self, condition: Condition, steps: int) -> Tensor:
        """Each step draws from the exact reverse transition, which needs far fewer steps than the paper's 256."""
        bands = condition.noise()
        for start, end in pairwise(torch.linspace(1, 0, steps + 1).tolist()):
            now, then = column(bands, start), column(bands, end)
            clean = self.denoise(bands, now, condition)
            (signal_now, _), (signal, noise) = signal_and_noise(now), signal_and_noise(then)
            kept = (log_ratio(now) - log_ratio(then)).exp()
            mean = signal * (kept * bands / signal_now + (1 - kept) * clean)
            bands = mean + noise * (1 - kept).sqrt() * torch.randn_like(bands)
        return unhaar(clean)
