"""The trajectory GAN's three ways to unfold one code into a code for each point, WIDTH long."""

from collections.abc import Callable

import torch
from torch import Tensor, nn

from pen.drawings import POINTS

CODE, WIDTH = 128, 48
DOUBLINGS = 3
MOTION_NOISE = 4


class Convolutional(nn.Module):
    """Enlarges and then convolves, since a transposed convolution would leave a zigzag."""

    def __init__(self) -> None:
        super().__init__()
        self.seed = nn.Linear(CODE, WIDTH * (POINTS >> DOUBLINGS))
        self.layers = nn.Sequential()
        for _ in range(DOUBLINGS):
            convolution = nn.Conv1d(WIDTH, WIDTH, 3, padding=1, padding_mode="replicate")
            self.layers += nn.Sequential(nn.LeakyReLU(0.2), nn.Upsample(scale_factor=2), convolution)

    def forward(self, codes: Tensor) -> Tensor:
        points: Tensor = self.layers(self.seed(codes).unflatten(1, (WIDTH, -1)))
        return points.mT


class Recurrent(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.start = nn.Linear(CODE, WIDTH)
        self.cell = nn.GRU(MOTION_NOISE, WIDTH, batch_first=True)

    def forward(self, codes: Tensor) -> Tensor:
        motion = 0.1 * torch.randn(len(codes), POINTS, MOTION_NOISE, device=codes.device)
        points: Tensor = self.cell(motion, self.start(codes).tanh()[None])[0]
        return points


class LatentOde(nn.Module):
    """Solved at every fourth point, and straight in between."""

    def __init__(self) -> None:
        super().__init__()
        self.start = nn.Linear(CODE, WIDTH)
        self.slope = nn.Sequential(nn.Linear(WIDTH, WIDTH), nn.Tanh())

    def forward(self, codes: Tensor) -> Tensor:
        path = runge_kutta(self.slope, self.start(codes), 0.5, POINTS // 4)
        points: Tensor = nn.functional.interpolate(path.mT, POINTS, mode="linear", align_corners=True)
        return points.mT


def runge_kutta(slope: Callable[[Tensor], Tensor], state: Tensor, length: float, steps: int) -> Tensor:
    states = [state]
    for _ in range(steps):
        first = slope(state)
        second = slope(state + length * first / 2)
        third = slope(state + length * second / 2)
        state = state + length * (first + 2 * second + 2 * third + slope(state + length * third)) / 6
        states.append(state)
    return torch.stack(states, 1)
