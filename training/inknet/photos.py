"""Reads the photos that `training/inknet/data/make-photos.ts` writes, and cuts batches from them."""

import json
import random
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from .network import ENLARGEMENT

# A photo's darkness, and its lines.
Photo = tuple[NDArray[np.uint8], NDArray[np.uint8]]

HEIGHTS, WIDTH = (24, 28, 32, 40, 48, 64), 112
PIXELS_PER_BATCH = 100_000


def read_photos(path: Path) -> list[Photo]:
    photos = []
    with path.open("rb") as file:
        while line := file.readline():
            size = json.loads(line)
            shapes = [(scale * size["height"], scale * size["width"]) for scale in (1, ENLARGEMENT)]
            darkness, lines = (np.frombuffer(file.read(h * w), np.uint8).reshape(h, w) for h, w in shapes)
            photos.append((darkness, lines))
    return photos


def batch_of(photos: list[Photo]) -> tuple[Tensor, Tensor]:
    """Windows that often lie against an edge of their photo, where the borders are."""
    height = random.choice(HEIGHTS)
    count = PIXELS_PER_BATCH // (height * WIDTH)
    batch = [np.zeros((count, 1, scale * height, scale * WIDTH), np.float32) for scale in (1, ENLARGEMENT)]
    for index in range(count):
        photo = min(random.choices(photos, k=2), key=lambda photo: abs(len(photo[0]) - height))
        top, left = (_start(side, window) for side, window in zip(photo[0].shape, (height, WIDTH), strict=True))
        for whole, windows, scale in zip(photo, batch, (1, ENLARGEMENT), strict=True):
            part = whole[scale * top : scale * (top + height), scale * left : scale * (left + WIDTH)]
            windows[index, 0, : part.shape[0], : part.shape[1]] = part
    return torch.from_numpy(batch[0]), torch.from_numpy(batch[1]) / 255


def _start(side: int, window: int) -> int:
    return max(0, min(side - window, random.randint(-window // 4, max(0, side - 3 * window // 4))))
