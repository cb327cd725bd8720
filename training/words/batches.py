"""Batches of line crops, each bent and inked afresh."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from words.alphabet import encoded
from words.line_crops import ROWS, LineCrop
from words.network import STRIDE

COLUMNS, WIDEST, GAP = 4096, 1500, 10

Ink = NDArray[np.float32]


@dataclass(frozen=True)
class Batch:
    """The line crops lie end to end in one picture, which wastes nothing on padding."""

    ink: Tensor
    frames: list[slice]
    letters: list[list[int]]


class Batches:
    def __init__(self, sets: Sequence[tuple[Sequence[LineCrop], float]], seed: int = 0) -> None:
        """Each set comes with its share of the columns."""
        self.random = np.random.default_rng(seed)
        self.line_crops: list[tuple[LineCrop, list[int]]] = []
        weights: list[float] = []
        for line_crops, share in sets:
            usable = [
                (line_crop, letters)
                for line_crop in line_crops
                if line_crop.width < WIDEST and (letters := encoded(line_crop.text))
            ]
            self.line_crops += usable
            weights += [share / sum(line_crop.width for line_crop, _ in usable)] * len(usable) if usable else []
        if not weights:
            raise SystemExit("no line is short enough, and in the reader's alphabet")
        self.probabilities = np.array(weights) / sum(weights)
        self.waiting = self.draw()

    def draw(self) -> tuple[Ink, list[int]]:
        line_crop, letters = self.line_crops[self.random.choice(len(self.line_crops), p=self.probabilities)]
        return bent(line_crop, self.random), letters

    def next(self) -> Batch:
        ink = np.zeros((ROWS, COLUMNS), np.float32)
        batch, column = Batch(torch.from_numpy(ink)[None, None], [], []), 0
        while (end := column + self.waiting[0].shape[1]) <= COLUMNS:
            (ink[:, column:end], letters), self.waiting = self.waiting, self.draw()
            batch.frames.append(slice(column // STRIDE, end // STRIDE))
            batch.letters.append(letters)
            column = end + GAP
        return batch


def bent(line_crop: LineCrop, random: np.random.Generator) -> Ink:
    size = np.exp(random.normal(0, 0.09))
    width = min(COLUMNS, round(line_crop.width * size * np.exp(random.normal(-0.05, 0.1))))

    def wobble(reach: float, rows: int, every: int) -> Ink:
        coarse = random.normal(0, reach, (rows, 2 + width // every)).astype(np.float32)
        return np.asarray(cv2.resize(coarse, (width, ROWS), interpolation=cv2.INTER_CUBIC), np.float32)

    ys, xs = np.mgrid[:ROWS, :width].astype(np.float32)
    across = xs * line_crop.width / width + random.normal(0, 0.2) * (ys - ROWS / 2) + wobble(0.7, 4, 9)
    down = (ys - ROWS / 2) / size + ROWS / 2 + wobble(0.55, 4, 9) + wobble(1, 1, 90)
    maps = across.astype(np.float32), down.astype(np.float32)
    ink = cv2.remap(line_crop.ink.astype(np.float32) / 255, *maps, cv2.INTER_LINEAR) ** np.exp(random.normal(0, 0.3))
    return np.asarray(np.clip(ink * (random.uniform(0.85, 1.25) + wobble(0.12, 3, 7)), 0, 1), np.float32)
