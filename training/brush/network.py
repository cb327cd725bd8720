"""A small U-Net that takes pictures of any size. It computes at half their resolution and below."""

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from brush.style import STYLE_SIZE
from trainkit.convolutions import convolution
from words.alphabet import ALPHABET

FINE, MIDDLE, COARSE, STEERING = 32, 64, 96, 96


class Block(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.first, self.second = convolution(width, width), convolution(width, width)
        self.steer = nn.Linear(STEERING, 2 * width)
        nn.init.zeros_(self.second.weight)

    def forward(self, x: Tensor, steering: Tensor) -> Tensor:
        scale, shift = self.steer(steering)[..., None, None].chunk(2, 1)
        change: Tensor = self.second(F.relu(torch.addcmul(shift, self.first(F.relu(x)), 1 + scale), True))
        return x + change


def entry_of(*pictures: Tensor) -> Tensor:
    """Each 2 by 2 pixels as channels, with their height on the line."""
    cells = F.pixel_unshuffle(torch.cat(pictures, 1), 2)
    ones = torch.ones_like(cells[:, :1])
    heights = 4 * (ones.cumsum(2) - 0.5) / ones.sum(2, keepdim=True) - 2
    return torch.cat([cells, heights], 1).contiguous(memory_format=torch.channels_last)


def doubled(x: Tensor) -> Tensor:
    return F.interpolate(x, scale_factor=2.0)


class Denoiser(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.level = nn.Sequential(nn.Linear(1, STEERING), nn.SiLU(), nn.Linear(STEERING, STEERING))
        self.style = nn.Linear(STYLE_SIZE, STEERING)
        self.steering = nn.Sequential(nn.SiLU(), nn.Linear(STEERING, STEERING), nn.SiLU())
        self.letters = nn.Embedding(len(ALPHABET), MIDDLE)
        nn.init.normal_(self.letters.weight, std=0.3)
        self.entry, self.exit = nn.Conv2d(9, FINE, 3, padding=1), nn.Conv2d(FINE, 4, 3, padding=1)
        self.downs = nn.ModuleList([nn.Conv2d(FINE, MIDDLE, 2, 2), nn.Conv2d(MIDDLE, COARSE, 2, 2)])
        self.ups = nn.ModuleList([nn.Conv2d(COARSE, MIDDLE, 1), nn.Conv2d(MIDDLE, FINE, 1)])
        self.blocks = nn.ModuleList(map(Block, [FINE, MIDDLE, COARSE, COARSE, MIDDLE, FINE]))
        nn.init.zeros_(self.exit.weight)

    def forward(self, noisy: Tensor, levels: Tensor, letters: Tensor, guide: Tensor, style: Tensor) -> Tensor:
        """The velocity. A level is the logarithm of the ratio of signal to noise."""
        steering = self.steering(self.level(levels[:, None].clamp(-10, 10) / 3) + self.style(style))
        text = F.avg_pool2d(self.letters(letters)[:, None].permute(0, 3, 1, 2), (1, 4))
        fine = self.blocks[0](self.entry(entry_of(noisy, 2 * guide)), steering)
        middle = self.blocks[1](self.downs[0](fine) + text, steering)
        coarse = self.blocks[3](self.blocks[2](self.downs[1](middle), steering), steering)
        middle = self.blocks[4](middle + doubled(self.ups[0](coarse)), steering)
        fine = self.blocks[5](fine + doubled(self.ups[1](middle)), steering)
        return F.pixel_shuffle(self.exit(fine), 2).float()
