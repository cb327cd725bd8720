"""Trains the reader on the feed."""

import threading
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import torch
from torch.utils.data import DataLoader, IterableDataset

from trainkit.fitting import Schedule, fit

from .batches import Batch, batches
from .feed import KINDS, Feed, fits
from .reader import Reader
from .text_features import TextFeatures

# A batch holds formulas of one height, so a step adds up several.
BATCHES_PER_STEP = 4


class Batches(IterableDataset[Batch]):
    def __init__(self, feed: Feed) -> None:
        self.feed = feed

    def __iter__(self) -> Iterator[Batch]:
        cv2.setNumThreads(1)
        # Seeded by the clock, so that a resumed run does not meet the same samples again.
        random = np.random.default_rng(time.time_ns())
        return batches(self.feed.samples(random), self.feed.vocabulary, TextFeatures(self.feed.folder), random)


def held_out_batches(feed: Feed) -> dict[str, list[Batch]]:
    random, features = np.random.default_rng(0), TextFeatures(feed.folder)
    held_out = {}
    for kind, lines in feed.held_out.items():
        samples = [feed.varied(kind, line, random) for line in lines[:200]]
        usable = [(one, KINDS[kind].text_features > 0) for one in samples if fits(one) and len(one.labels) > 0]
        held_out[kind] = list(batches(usable, feed.vocabulary, features, random))
    return held_out


def describe(reader: Reader, held_out: dict[str, list[Batch]]) -> str:
    def shares(some: list[Batch]) -> str:
        right = torch.cat([reader.exact(batch) for batch in some])
        return f"{right.all(1).float().mean():.0%} ({'/'.join(f'{share:.0%}' for share in right.float().mean(0))})"

    kinds = ", ".join(f"{kind} {shares(some)}" for kind, some in held_out.items() if some)
    return f"held-out exact (found/named/hung): {kinds}"


def train(reader: Reader, feed: Feed, schedule: Schedule, workers: int, checkpoint: Path) -> None:
    # A second process makes the batches, which takes about a third as long as learning from them.
    stream = iter(DataLoader(Batches(feed), batch_size=None, num_workers=1, prefetch_factor=6))
    held_out = held_out_batches(feed)
    for part in (reader.adapter, reader.detector):
        part.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    turn = threading.Lock()

    def next_loss() -> torch.Tensor:
        with turn:
            batch = next(stream)
        return reader.loss(batch)

    schedule = replace(schedule, losses_per_step=BATCHES_PER_STEP)
    fit(reader, next_loss, schedule, checkpoint, lambda: describe(reader, held_out), workers=workers)
