"""Reads the samples that `training/pagenet/data/make-samples.ts` writes."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

# The columns of a glyph's numbers. Its path's steps follow its style.
X, Y, WIDTH, HEIGHT, AXIS, DIGIT, BY_HAND, LABEL, STYLE, PATH = range(10)
# The style of a letter that is a pupil's answer.
CHOICE = 3
# In place of a style, a step or a map's value that a real page does not give.
UNKNOWN = -1


@dataclass(frozen=True)
class Vocabulary:
    labels: list[str]
    styles: list[str]
    steps: list[str]
    depth: int

    @staticmethod
    def read(folder: Path) -> "Vocabulary":
        return Vocabulary(**json.loads((folder / "vocabulary.json").read_text("utf-8")))

    @property
    def class_counts(self) -> list[int]:
        """For the label, the style and each step of the path."""
        return [len(self.labels), len(self.styles)] + [len(self.steps) + 1] * self.depth


@dataclass(frozen=True)
class Sample:
    kind: str
    layers: NDArray[np.uint8]
    glyphs: Floats
    blanks: list[Floats]
    figures: Floats
    unknown: Floats


def read_samples(folder: Path) -> list[Sample]:
    """Pixels stay on the disk until they are used."""
    columns = PATH + Vocabulary.read(folder).depth
    samples = []
    for labels in sorted(folder.glob("*.jsonl")):
        lines = labels.read_text("utf-8").split("\n")[:-1]
        pixels, start = np.asarray(np.memmap(labels.with_suffix(".u8"), np.uint8, "r")), 0
        for record in map(json.loads, lines):
            end = start + int(np.prod(record["shape"]))
            samples.append(
                Sample(
                    record["kind"],
                    pixels[start:end].reshape(record["shape"]),
                    np.array(record["glyphs"], np.float32).reshape(-1, columns),
                    [np.array(blank, np.float32) for blank in record.get("blanks", [])],
                    np.array(record.get("figures", []), np.float32).reshape(-1, 4),
                    np.array(record.get("unknown", []), np.float32).reshape(-1, 4),
                )
            )
            start = end
    return samples
