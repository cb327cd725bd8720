"""The endless stream of varied samples that the reader learns from."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.random import Generator

from . import camera, layout
from .borrowing import RealSymbols
from .samples import DIGIT_PIXELS, Sample, Vocabulary, decode, is_held_out, read_lines


@dataclass(frozen=True)
class Kind:
    """The share of all samples that are of this kind, and the share of those that get each treatment."""

    share: float
    photographed: float
    stacked: float
    text_features: float
    slant: float


KINDS = {
    "school": Kind(share=0.42, photographed=0.8, stacked=0.07, text_features=0.65, slant=0.08),
    "tablet": Kind(share=0.1, photographed=0.1, stacked=0.01, text_features=0.5, slant=0.06),
    "print": Kind(share=0.15, photographed=0.25, stacked=0.015, text_features=0, slant=0.015),
    "paper": Kind(share=0.16, photographed=0.85, stacked=0, text_features=0, slant=0.02),
    "aligned": Kind(share=0.17, photographed=0.6, stacked=0.12, text_features=0.65, slant=0.15),
}
# So many of each made kind are only measured on.
HELD_OUT = 120
# The share of samples that are far from the size that is read, since the first pass has only a guess at it.
MISSIZED = 0.08
BLANK = 0.012
# The share of formulas from papers that show where handwriting was lifted off them.
LIFTED = 0.3
# The share of generated pupils' formulas that are rewritten with real symbols.
BORROWED = 0.45
REWEIGHTED = 0.2
MOST_HEIGHT, MOST_WIDTH, MOST_SYMBOLS = 256, 1100, 100


class Feed:
    def __init__(self, folder: Path, without: Collection[str] = ()) -> None:
        self.folder = folder
        self.vocabulary = Vocabulary.read(folder)
        self.training: dict[str, list[bytes]] = {}
        self.held_out: dict[str, list[bytes]] = {}
        self._pages: dict[str, list[bytes]] = defaultdict(list)
        for kind in KINDS:
            lines = [] if kind in without else read_lines(folder, kind)
            if kind == "aligned":
                self.training[kind], self.held_out[kind] = self._split_by_page(lines)
            else:
                held = min(HELD_OUT, len(lines) // 4)
                self.training[kind], self.held_out[kind] = lines[held:], lines[:held]
        if not any(self.training.values()):
            raise SystemExit(f"{folder} holds no samples: see docs/training.md")
        real = map(json.loads, dict.fromkeys(self.training["aligned"]))
        decoded = ((record["source"]["page"], decode(record, self.vocabulary)) for record in real)
        self._real_symbols = RealSymbols(decoded, self.vocabulary)

    def _split_by_page(self, lines: list[bytes]) -> tuple[list[bytes], list[bytes]]:
        training, held_out = list[bytes](), list[bytes]()
        for line in lines:
            page = json.loads(line)["source"]["page"]
            self._pages[page].append(line)
            # Exam scans outnumber the pupils' own notes and photos, which are more like what users send.
            repeats = 2 if "pupil-" in page or page.startswith("photos") else 1
            (held_out if is_held_out(page) else training).extend([line] * (1 if is_held_out(page) else repeats))
        return training, held_out

    def samples(self, random: Generator) -> Iterator[tuple[Sample, bool]]:
        """Each with whether it is to be read with the text recogniser's features."""
        kinds = [kind for kind in KINDS if self.training[kind]]
        shares = np.array([KINDS[kind].share for kind in kinds])
        while True:
            kind = kinds[random.choice(len(kinds), p=shares / shares.sum())]
            sample = self.varied(kind, _pick(self.training[kind], random), random)
            if fits(sample):
                yield sample, random.random() < KINDS[kind].text_features

    def varied(self, name: str, line: bytes, random: Generator) -> Sample:
        kind, record = KINDS[name], json.loads(line)
        digit = DIGIT_PIXELS * np.exp(random.normal(0, 0.3 if random.random() < MISSIZED else 0.11))
        others = self._pages[record["source"]["page"]] if "source" in record else self.training[name]
        is_print, is_photo = name in ("print", "paper"), random.random() < kind.photographed
        is_borrowed = name == "school" and random.random() < BORROWED

        def sized(line: bytes) -> Sample:
            sample = decode(json.loads(line), self.vocabulary)
            if is_borrowed:
                sample = self._real_symbols.rewrite(sample, random)
            down = digit / sample.digit
            return layout.scaled(sample, down * np.exp(random.normal(0, 0.04 if is_print else 0.11)), down)

        sample = sized(line)
        if random.random() < kind.stacked:
            line_start, sample = self.vocabulary.relations.index("line_start"), layout.bare(sample)
            for _ in range(random.integers(1, 4)):
                sample = layout.stacked(sample, layout.bare(sized(_pick(others, random))), line_start, random)
        if name == "aligned" and random.random() < 0.7:
            sample = layout.wavy(sample, random)
        if is_photo or not is_print:
            steepest = (0.15 if is_print else 0.35) * digit / sample.darkness.shape[1] + 0.004
            slope = random.normal(0, min(0.04, steepest) * (3 if random.random() < 0.08 else 1))
            sample = layout.sheared(sample, random.normal(0, kind.slant), slope)
        if is_photo and name != "school" and random.random() < 0.2:
            sample = layout.beside_neighbour(sample, layout.bare(sized(_pick(others, random))), random)
        sample = layout.padded(sample, *random.integers(0, [7, 4, 7, 4]).tolist())
        if name == "paper" and random.random() < LIFTED:
            sample = replace(sample, darkness=camera.lifted_from(sample.darkness, random))
        if is_photo and random.random() < BLANK:
            sample = _blank(sample, random)
        ink = camera.reweighted(sample.darkness, random) if random.random() < REWEIGHTED else sample.darkness
        return replace(sample, darkness=(camera.photograph if is_photo else camera.screenshot)(ink, random))


def fits(sample: Sample) -> bool:
    height, width = sample.darkness.shape
    return height <= MOST_HEIGHT and width <= MOST_WIDTH and len(sample.labels) <= MOST_SYMBOLS


def _pick(lines: list[bytes], random: Generator) -> bytes:
    return lines[random.integers(len(lines))]


def _blank(sample: Sample, random: Generator) -> Sample:
    none = sample.labels[:0]
    return Sample(camera.clutter(sample.darkness.shape, random), sample.digit, sample.boxes[:0], none, none, none, none)
