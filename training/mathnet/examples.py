"""Reads the examples that the TypeScript side draws, traces and augments."""

import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self

import numpy as np
from numpy.typing import NDArray

from trainkit.paths import BUILD

UNKNOWN = -100
# The owner, and the group, of a stroke that is part of no symbol.
STRAY = -1
# Room for the feed to work ahead, on another core.
PIPE_BYTES = 1 << 20


@dataclass(frozen=True)
class Layout:
    """The vocabulary and tensor sizes, which TypeScript decides."""

    labels: list[str]
    relations: list[str]
    modifier_count: int
    points_per_stroke: int
    patch_side: int


@dataclass(frozen=True)
class Example:
    """One formula. A group is a set of strokes offered as a symbol; some groups are wrong on purpose."""

    points: NDArray[np.float32]  # [strokes, points, 2]
    patches: NDArray[np.uint8]  # [groups, 2, side, side]
    traced: bool
    owners: list[int]  # a stroke's true symbol
    joins: list[list[float]] | None  # where a stroke passes to another symbol, as shares of its length; None if cut
    groups: list[int]  # a stroke's group
    labels: list[int]  # a group's label, 0 if it is no symbol
    parents: list[int]  # a group's parent: itself for the root
    relations: list[int]
    symbols: list[int]  # the true formula, as symbol-aware tokens
    modifiers: list[int]


class Feed:
    """A running `feed.js`: endless training examples, or each held-out one once."""

    def __init__(self, data: Path, seed: int = 0, held_out: bool = False) -> None:
        command = ["node", str(BUILD / "training/mathnet/data/feed.js"), f"--data={data}", f"--seed={seed}"]
        self._process = subprocess.Popen(
            [*command, *["--held-out"] * held_out], stdout=subprocess.PIPE, pipesize=PIPE_BYTES
        )
        assert self._process.stdout is not None
        self._stream: IO[bytes] = self._process.stdout
        first_line = self._stream.readline()
        if not first_line:
            raise SystemExit(f"No examples came from {data}. Is it a training folder, and has `npm run build` run?")
        self.layout = Layout(**json.loads(first_line))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stream.close()
        self._process.wait()

    def __iter__(self) -> Iterator[Example]:
        count, side = self.layout.points_per_stroke, self.layout.patch_side
        while line := self._stream.readline():
            header = json.loads(line)
            points = np.frombuffer(self._stream.read(len(header["owners"]) * count * 8), np.float32)
            patches = np.frombuffer(self._stream.read(len(header["labels"]) * 2 * side * side), np.uint8)
            yield Example(points.reshape(-1, count, 2), patches.reshape(-1, 2, side, side), **header)
