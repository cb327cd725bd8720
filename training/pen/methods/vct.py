"""Consistency training with variational noise coupling: an encoder picks each shape's noise."""

import math

import torch
from torch import Tensor, nn

from pen.drawings import SHAPE_LENGTH
from pen.method import Batch, Condition, Method, Networks, column
from pen.methods.levels import LEAST_LEVEL, LEVEL_MEAN, MOST_LEVEL, level_grid
from pen.style import CONTEXT_SIZE

# The grid doubles from the first size to the last. The paper's short run also ends at 80.
FIRST_GRID, LAST_GRID = 10, 80
KL_WEIGHT = 0.3
# Below this level a shape is plain to see, and is its own target. Without that anchor all levels drift together.
CLEAN_LEVEL = 0.2
SOFTNESS = 0.00054 * math.sqrt(SHAPE_LENGTH)
SECOND_LEVEL = 0.821
ENCODER_WIDTH = 192


def grid_size(progress: float) -> int:
    stages = math.log2(LAST_GRID / FIRST_GRID) + 1
    return min(FIRST_GRID << int(progress * stages), LAST_GRID) + 1


def divergence(mean: Tensor, log_scale: Tensor) -> Tensor:
    """From the standard normal, for each row."""
    return (mean**2 + (2 * log_scale).exp() - 1 - 2 * log_scale).sum(-1) / 2


def noised(shapes: Tensor, noise: Tensor, levels: Tensor) -> Tensor:
    """By the linear kernel."""
    return (1 - levels / MOST_LEVEL) * shapes + levels * noise


class CoupledConsistency(Method):
    def __init__(self, networks: Networks) -> None:
        super().__init__()
        self.network = networks(1)
        last = nn.Linear(ENCODER_WIDTH, 2 * SHAPE_LENGTH)
        for weights in last.parameters():
            nn.init.zeros_(weights)
        self.encoder = nn.Sequential(nn.Linear(SHAPE_LENGTH + CONTEXT_SIZE, ENCODER_WIDTH), nn.SiLU(), last)

    def denoise(self, noisy: Tensor, levels: Tensor, condition: Condition) -> Tensor:
        scale = 1 - levels / MOST_LEVEL + levels
        clean = self.network(noisy / scale, levels / scale, 0 * levels, condition)
        return torch.lerp(clean, noisy, LEAST_LEVEL / levels)

    def noise_for(self, shapes: Tensor, condition: Condition) -> tuple[Tensor, Tensor]:
        """The noise, and how far its distribution is from the standard one."""
        mean, log_scale = self.encoder(torch.cat([shapes, condition.contexts.detach()], -1)).float().chunk(2, -1)
        return mean + log_scale.exp() * torch.randn_like(shapes), divergence(mean, log_scale)

    def loss(self, batch: Batch) -> Tensor:
        shapes, condition = batch.shapes, batch.condition
        grid = level_grid(grid_size(batch.progress)).to(shapes.device)
        probabilities = torch.erf((grid.log() - LEVEL_MEAN) / (2 * math.sqrt(2))).diff()
        rungs = torch.multinomial(probabilities, len(shapes), replacement=True)[:, None]
        low, high = grid[rungs], grid[rungs + 1]
        noise, strayed = self.noise_for(shapes, condition)
        with torch.no_grad():
            target = self.denoise(noised(shapes, noise, low), low, condition)
        target = torch.where(low < CLEAN_LEVEL, shapes, target)
        error = (self.denoise(noised(shapes, noise, high), high, condition) - target).square().sum(1, keepdim=True)
        distance = (error + SOFTNESS**2).sqrt() - SOFTNESS
        return (distance / high.clamp(CLEAN_LEVEL, 1)).mean() + KL_WEIGHT * strayed.mean()

    def sample(self, condition: Condition, steps: int) -> Tensor:
        noise = condition.noise()
        shapes = self.denoise(MOST_LEVEL * noise, column(noise, MOST_LEVEL), condition)
        for step in range(1, steps):
            levels = column(shapes, SECOND_LEVEL / step)
            shapes = self.denoise(noised(shapes, self.noise_for(shapes, condition)[0], levels), levels, condition)
        return shapes
