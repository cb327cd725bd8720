"""The files that `training/pixelnet/data/make-samples.ts` writes."""

import base64
import json
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]

# The height of a digit at which the network reads.
DIGIT_PIXELS = 22
# One page of real lines in so many is kept out of training, to calibrate on.
HELD_OUT_ONE_IN = 7


@dataclass(frozen=True)
class Vocabulary:
    labels: list[str]
    styles: list[str]
    relations: list[str]

    @staticmethod
    def read(folder: Path) -> "Vocabulary":
        stored = json.loads((folder / "vocabulary.json").read_text("utf-8"))
        return Vocabulary(stored["labels"], stored["styles"], stored["relations"])


@dataclass(frozen=True)
class Sample:
    darkness: Floats  # [height, width]: 0 for paper, about 1 for ink
    digit: float  # the height of a digit, in pixels
    boxes: Floats  # [symbols, 4]
    labels: Integers
    styles: Integers
    parents: Integers  # the root is its own parent
    relations: Integers  # -1 for the root


def darkness_of(grey: NDArray[Any]) -> Floats:
    """As `src/recognition/formula/pixels/picture.ts` does it. The floor on contrast keeps grain from being ink."""
    counts = np.bincount(grey.ravel(), minlength=256).cumsum()
    ink, paper = np.searchsorted(counts, [0.003 * grey.size, 0.6 * grey.size])
    darkness: Floats = (np.float32(paper) - grey) / np.float32(max(paper - ink, 24))
    return darkness.clip(-1, 1.5)


def grey_of(record: dict[str, Any]) -> NDArray[np.uint8]:
    grey = np.frombuffer(zlib.decompress(base64.b64decode(record["grey"])), np.uint8)
    return grey.reshape(record["height"], record["width"])


def decode(record: dict[str, Any], vocabulary: Vocabulary) -> Sample:
    """A real line that is not yet aligned has no boxes, and no height of its digits."""
    count = len(record["labels"])
    parents, relations = np.arange(count), np.full(count, -1)
    for parent, child, relation in record["edges"]:
        parents[child], relations[child] = parent, vocabulary.relations.index(relation)
    grey = grey_of(record)
    return Sample(
        darkness_of(grey) if "source" in record else (1 - grey / 255).astype(np.float32),
        record.get("digit", 0),
        np.array(record.get("boxes", []), np.float32).reshape(-1, 4),
        np.array([vocabulary.labels.index(label) for label in record["labels"]]),
        np.array([vocabulary.styles.index(style) for style in record["styles"]]),
        parents,
        relations,
    )


def is_held_out(page: str) -> bool:
    """As `training/pixelnet/data/real-lines.ts` decides it."""
    return sum(page.encode()) % HELD_OUT_ONE_IN == 0


def read_lines(folder: Path, kind: str) -> list[bytes]:
    """The records of one kind, still encoded. A file may be in the making, so an unfinished line is dropped."""
    return [line for path in sorted(folder.glob(f"{kind}-*.jsonl")) for line in path.read_bytes().split(b"\n")[:-1]]
