"""Reads the pages that make-samples.js has written, and batches them."""

import json
import random
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

from .network import MASKED

ITEMS_PER_BATCH = 700
NO_TARGET = -1


@dataclass(frozen=True)
class Shape:
    characters: int
    head: int
    tail: int
    measures: int
    roles: list[str]

    @property
    def columns(self) -> list[int]:
        """Of an item's row: characters, measures, box, lists, role and successor."""
        return [self.head + self.tail, self.measures, 4, 4, 1, 1]


def read_shape(folder: Path) -> Shape:
    return Shape(**json.loads((folder / "shape.json").read_text()))


def read_pages(path: Path, shape: Shape) -> list[Tensor]:
    """A file is float32: for each page its count of items, and then their rows."""
    numbers, width = torch.from_numpy(np.memmap(path, np.float32, "c")), sum(shape.columns)
    pages, at = [], 0
    while at < len(numbers):
        end = at + 1 + int(numbers[at]) * width
        pages.append(numbers[at + 1 : end].view(-1, width))
        at = end
    return sorted(pages, key=len)


def some_of(pages: list[Tensor]) -> list[Tensor]:
    """Pages of about one length, so that little is padding."""
    middle = random.randrange(len(pages))
    reach = len(pages) // 50 + 1
    near = pages[max(0, middle - reach) : middle + reach]
    return random.choices(near, k=max(1, ITEMS_PER_BATCH // max(20, len(near[-1]), len(near[-1]) ** 2 // 100)))


def batch_of(pages: list[Tensor], shape: Shape) -> tuple[list[Tensor], Tensor, Tensor]:
    """The network's inputs, the roles and the successors."""
    *inputs, roles, successors = pad_sequence(pages, batch_first=True).split(shape.columns, 2)
    is_padding = torch.arange(roles.shape[1]) >= torch.tensor([len(page) for page in pages])[:, None]
    roles, successors = (target[..., 0].long().masked_fill(is_padding, NO_TARGET) for target in (roles, successors))
    return [*inputs, MASKED * is_padding], roles, successors
