"""Rewrites a generated formula with symbols cut from real lines, so that a few lines give endless writing."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.random import Generator

from pagenet.camera import resized

from .layout import lay
from .samples import Floats, Sample, Vocabulary

# A symbol is cut out only if its neighbours' boxes cover less than this share of its own.
MOST_COVERED = 0.12
# Anything paler is the paper's shading, which would show as a patch around the symbol.
PAPER = 0.25
# How far a symbol may be stretched or shrunk along either side to fill a box, as a ratio.
MOST_STRETCH = 1.45
# How often a symbol comes from the same page as the formula's others, if that page has it.
SAME_PAGE = 0.75
TRIES = 6
# Added to a box's sides before they are compared, in heights of a digit: bars and dots have next to no thickness.
THICKNESS = 0.15


@dataclass(frozen=True)
class Cutout:
    ink: Floats
    sides: Floats  # width and height, in heights of a digit


class RealSymbols:
    def __init__(self, lines: Iterable[tuple[str, Sample]], vocabulary: Vocabulary) -> None:
        """`lines` are aligned, each with the name of its page."""
        self._by_label: dict[int, list[Cutout]] = defaultdict(list)
        by_page: dict[str, dict[int, list[Cutout]]] = defaultdict(lambda: defaultdict(list))
        self._root = vocabulary.labels.index("\\sqrt")
        handwritten = vocabulary.styles.index("handwritten")
        for page, line in lines:
            for symbol in np.flatnonzero((_covered(line.boxes) < MOST_COVERED) & (line.styles == handwritten)):
                if cutout := _cut(line, line.boxes[symbol]):
                    self._by_label[line.labels[symbol]].append(cutout)
                    by_page[page][line.labels[symbol]].append(cutout)
        self._pages = list(by_page.values()) or [{}]

    def rewrite(self, sample: Sample, random: Generator) -> Sample:
        """A symbol that nobody wrote in a like shape stays as it was drawn."""
        page = self._pages[random.integers(len(self._pages))]
        boxes = sample.boxes.clip(0).round().astype(int)
        cutouts = [
            self._pick(page, label, (box[2:] - box[:2]) / sample.digit, random)
            for label, box in zip(sample.labels, boxes, strict=True)
        ]
        kept = np.ones_like(sample.darkness)
        for (left, top, right, bottom), cutout in zip(boxes, cutouts, strict=True):
            if cutout:
                kept[max(0, top - 1) : bottom + 1, max(0, left - 1) : right + 1] = 0
        for (left, top, right, bottom), cutout, label in zip(boxes, cutouts, sample.labels, strict=True):
            if not cutout and label != self._root:
                kept[top:bottom, left:right] = 1
        darkness = sample.darkness * kept
        for (left, top, right, bottom), cutout in zip(boxes, cutouts, strict=True):
            if cutout:
                size = right - left + 2, bottom - top + 2
                lay(darkness, resized(cutout.ink, *size, cv2.INTER_LINEAR), left - 1, top - 1)
        return replace(sample, darkness=darkness)

    def _pick(self, page: dict[int, list[Cutout]], label: int, sides: Floats, random: Generator) -> Cutout | None:
        def stretch(cutout: Cutout) -> float:
            return float(np.exp(np.abs(np.log((cutout.sides + THICKNESS) / (sides + THICKNESS))).max()))

        own = page.get(label) if random.random() < SAME_PAGE else None
        for cutouts in filter(None, [own, self._by_label.get(label)]):
            best: Cutout = min((cutouts[at] for at in random.integers(len(cutouts), size=TRIES)), key=stretch)
            if stretch(best) < MOST_STRETCH:
                return best
        return None


def _covered(boxes: Floats) -> Floats:
    """For each box, the share of it that lies in the others."""
    sides = (np.minimum(boxes[:, None, 2:], boxes[:, 2:]) - np.maximum(boxes[:, None, :2], boxes[:, :2])).clip(0)
    areas = sides.prod(-1)
    return np.asarray(areas.sum(1) / areas.diagonal().clip(1) - 1)


def _cut(line: Sample, box: Floats) -> Cutout | None:
    left, top, right, bottom = (box + np.array([-1, -1, 1, 1])).clip(0).round().astype(int)
    ink = line.darkness[top:bottom, left:right]
    if ink.size == 0 or ink.max() < 2 * PAPER:
        return None
    # The camera will blur it again, so the blur that it came with is taken off.
    sharp = ((ink / ink.max() - PAPER) / (0.85 - PAPER)).clip(0, 1) ** 1.3
    return Cutout(sharp, (box[2:] - box[:2]) / line.digit)
