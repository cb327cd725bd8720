"""Samples of one height are laid end to end in a batch, which wastes less than padding and keeps shapes few."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from .detector import STRIDE, pooled
from .layout import padded
from .samples import Floats, Sample, Vocabulary
from .text_features import TextFeatures

BATCH_PIXELS = 170_000
HEIGHTS = [32, 48, 64, 80, 96, 128, 160, 208, 256]
# The side of the network's coarsest cell, and the blank paper at each end of a picture.
CELL, MARGIN = 16, 4
# The cells around an anchor that can belong to its symbol.
WINDOW = np.stack(np.meshgrid(np.arange(-3, 4), np.arange(-3, 4)), -1).reshape(-1, 2)


@dataclass(frozen=True)
class Batch:
    darkness: Tensor  # [1, 1, height, width]
    text_features: list[Tensor] | None
    columns: Tensor  # [samples + 1]: where each sample starts, and the last ends
    heat: Tensor  # [rows, columns] of cells: 1 at a symbol's anchor, and falling off around it
    owners: Tensor  # [rows, columns]: the symbol that a cell belongs to, or -1
    # The rest have a row for each symbol of the batch.
    samples: Tensor
    anchors: Tensor  # the flat index of its cell
    boxes: Tensor
    labels: Tensor
    styles: Tensor
    parents: Tensor
    relations: Tensor


def framed(sample: Sample, height: int, top: int) -> Sample:
    rows, columns = sample.darkness.shape
    return padded(sample, MARGIN, top, MARGIN + -(columns + 2 * MARGIN) % CELL, height - rows - top)


def anchors_of(sample: Sample, vocabulary: Vocabulary) -> Floats:
    """
    The point at which each symbol is found: its centre, or near its start if it is long, since the middle of a long
    bar looks like any other part of it. A root or a frame is found at its left edge, clear of what it holds.
    """
    holders = [vocabulary.labels.index(label) for label in ("\\sqrt", "\\square")]
    reach = np.minimum((sample.boxes[:, 2:] - sample.boxes[:, :2]) / 2, 1.1 * sample.digit)
    reach[np.isin(sample.labels, holders), 0] = 0.15 * sample.digit
    anchors: Floats = sample.boxes[:, :2] + reach
    return anchors


def batches(
    samples: Iterable[tuple[Sample, bool]], vocabulary: Vocabulary, features: TextFeatures, random: Generator
) -> Iterator[Batch]:
    waiting: dict[tuple[int, bool], list[Sample]] = defaultdict(list)

    def finished(height: int, has_features: bool) -> Batch:
        return make_batch(waiting.pop((height, has_features)), vocabulary, features if has_features else None)

    for sample, has_features in samples:
        rows = len(sample.darkness)
        height = next(height for height in HEIGHTS if height >= rows)
        sample = framed(sample, height, int(random.integers(height - rows + 1)))
        before = waiting[height, has_features]
        if before and sum(one.darkness.size for one in [*before, sample]) > BATCH_PIXELS:
            yield finished(height, has_features)
        waiting[height, has_features].append(sample)
    yield from [finished(*key) for key in list(waiting)]


def make_batch(samples: list[Sample], vocabulary: Vocabulary, features: TextFeatures | None) -> Batch:
    pictures = [sample.darkness for sample in samples]
    columns = np.cumsum([0, *(picture.shape[1] for picture in pictures)])
    # Each new shape costs the convolutions a compilation, so widths are rounded up.
    spare = -columns[-1] % (8 * CELL)
    darkness = np.pad(np.hstack(pictures), ((0, 0), (0, spare)))
    counts = [len(sample.labels) for sample in samples]
    shifts = np.repeat(columns[:-1], counts)[:, None] * np.array([1, 0], np.float32)
    boxes = np.vstack([sample.boxes for sample in samples]) + np.tile(shifts, 2)
    anchors = np.vstack([anchors_of(sample, vocabulary) for sample in samples]) + shifts
    heat, owners, cells = _targets(anchors, boxes, len(darkness) // STRIDE, darkness.shape[1] // STRIDE)
    return Batch(
        torch.from_numpy(darkness).float()[None, None],
        _joined([features(picture) for picture in pictures], spare) if features else None,
        torch.from_numpy(columns),
        heat,
        owners,
        torch.from_numpy(np.repeat(np.arange(len(samples)), counts)),
        cells,
        torch.from_numpy(boxes).float(),
        torch.from_numpy(np.concatenate([sample.labels for sample in samples])),
        torch.from_numpy(np.concatenate([sample.styles for sample in samples])),
        torch.from_numpy(np.concatenate([one.parents + sum(counts[:at]) for at, one in enumerate(samples)])),
        torch.from_numpy(np.concatenate([sample.relations for sample in samples])),
    )


def _joined(features: list[list[Floats]], spare: int) -> list[Tensor]:
    small = [pooled([torch.from_numpy(maps)[None] for maps in own]) for own in features]
    joined = [torch.cat(maps, 3).bfloat16() for maps in zip(*small, strict=True)]
    wide = [torch.nn.functional.pad(maps, (0, spare // (2 * STRIDE))) for maps in joined]
    return [maps.contiguous(memory_format=torch.channels_last) for maps in wide]


def _targets(anchors: Floats, boxes: Floats, rows: int, columns: int) -> tuple[Tensor, Tensor, Tensor]:
    last = np.array([columns - 1, rows - 1])
    own = (anchors // STRIDE).astype(int).clip(0, last)
    cells = (own[:, None] + WINDOW).clip(0, last)
    spreads = ((boxes[:, 2:] - boxes[:, :2]) / 6).clip(1.8, 4.5)
    distances = ((((cells + 0.5) * STRIDE - anchors[:, None]) / spreads[:, None]) ** 2).sum(-1)
    values = np.exp((distances.min(1, keepdims=True) - distances) / 2).ravel()
    flat = (cells[..., 1] * columns + cells[..., 0]).ravel()
    # Written in rising order, so that each cell ends with its nearest symbol.
    order = np.argsort(values)
    order = order[values[order] > 0.03]
    heat, owners = np.zeros(rows * columns, np.float32), np.full(rows * columns, -1)
    heat[flat[order]], owners[flat[order]] = values[order], order // len(WINDOW)
    maps = (torch.from_numpy(one).view(rows, columns) for one in (heat, owners))
    return next(maps), next(maps), torch.from_numpy(own[:, 1] * columns + own[:, 0])
