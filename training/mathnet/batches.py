"""Packs examples of like size into padded tensors."""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from mathnet.examples import UNKNOWN, Example

# The CPU's matrix kernels are compiled anew for each shape, so lengths are rounded up to a few.
LENGTHS = (2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 23, 26, 30, 34, 40, 48, 56, 64, 80, 96, 128)
PATCH_MULTIPLE = 32
REPLAY_MEMORY = 100_000
# In points along a stroke.
JOIN_SPREAD = 1.3


@dataclass(frozen=True)
class Batch:
    """The fields of `Example` with a leading batch axis. Lists are padded with `UNKNOWN`."""

    points: Tensor
    patches: Tensor  # the real groups of all examples, one after another, and then some blanks
    traced: Tensor
    owners: Tensor
    joins: Tensor  # [batch, strokes, points]: peaks where a stroke should be cut; negative where that is unknown
    groups: Tensor
    labels: Tensor
    parents: Tensor
    relations: Tensor

    def to(self, device: torch.device) -> Self:
        return type(self)(*(getattr(self, field.name).to(device) for field in fields(self)))


def rounded(length: int) -> int:
    return next((step for step in LENGTHS if step >= length), length)


def padded(rows: Sequence[list[int]]) -> Tensor:
    length = rounded(max(map(len, rows)))
    return torch.tensor([row + [UNKNOWN] * (length - len(row)) for row in rows])


def peaks_at(shares: list[float], count: int) -> NDArray[np.float64]:
    distances = np.abs(np.arange(count) - (count - 1) * np.array(shares)[:, None]).min(0)
    return np.asarray(np.exp(-0.5 * (distances / JOIN_SPREAD) ** 2))


def collate(examples: Sequence[Example]) -> Batch:
    owners = padded([example.owners for example in examples])
    points = np.zeros((*owners.shape, *examples[0].points.shape[1:]), np.float32)
    for row, example in zip(points, examples, strict=True):
        row[: len(example.points)] = example.points
    joins = np.full(points.shape[:3], -1, np.float32)
    for row, example in zip(joins, examples, strict=True):
        for peaks, shares in zip(row, example.joins or [], strict=False):
            peaks[:] = peaks_at(shares, len(peaks)) if shares else 0
    patches = [example.patches for example in examples]
    blanks = np.zeros((-sum(map(len, patches)) % PATCH_MULTIPLE, *patches[0].shape[1:]), np.uint8)
    return Batch(
        points=torch.from_numpy(points),
        patches=torch.from_numpy(np.concatenate([*patches, blanks])),
        traced=torch.tensor([float(example.traced) for example in examples]),
        owners=owners,
        joins=torch.from_numpy(joins),
        groups=padded([example.groups for example in examples]),
        labels=padded([example.labels for example in examples]),
        parents=padded([example.parents for example in examples]),
        relations=padded([example.relations for example in examples]),
    )


def bundles(examples: Iterable[Example], strokes: int) -> Iterator[list[Example]]:
    """Lists of examples with about `strokes` strokes in all, alike in size so that little is padding."""
    waiting: defaultdict[tuple[int, int], list[Example]] = defaultdict(list)
    for example in examples:
        shape = rounded(len(example.owners)), rounded(len(example.labels))
        waiting[shape].append(example)
        if len(waiting[shape]) * max(shape[0], 8) >= strokes:
            yield waiting.pop(shape)
    yield from waiting.values()


def with_replay(examples: Iterable[Example], repeats: int) -> Iterator[Example]:
    """Follows each new example with earlier ones: making an example costs more than learning from it."""
    memory: list[Example] = []
    for count, example in enumerate(examples):
        memory[count % REPLAY_MEMORY : count % REPLAY_MEMORY + 1] = [example]
        yield example
        if count > REPLAY_MEMORY // 30:
            yield from random.choices(memory, k=repeats)
