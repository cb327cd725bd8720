"""Moves samples about: scales and bends them, stacks them into lines of working, and adds their neighbours."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from pagenet.camera import resized

from .samples import Floats, Sample


def scaled(sample: Sample, across: float, down: float) -> Sample:
    height, width = sample.darkness.shape
    size = max(4, round(width * across)), max(4, round(height * down))
    method = cv2.INTER_AREA if down < 1 else cv2.INTER_CUBIC
    darkness = resized(sample.darkness, *size, method)
    factors = np.array([size[0] / width, size[1] / height] * 2, np.float32)
    return replace(sample, darkness=darkness, boxes=sample.boxes * factors, digit=sample.digit * down)


def sheared(sample: Sample, slant: float, slope: float) -> Sample:
    """Leans the symbols by `slant`, and runs the line uphill by `slope`."""
    height, width = sample.darkness.shape
    matrix = np.array([[1, slant, max(0, -slant * height)], [slope, 1, max(0, -slope * width)]], np.float32)
    size = round(width + abs(slant) * height), round(height + abs(slope) * width)
    darkness = np.asarray(cv2.warpAffine(sample.darkness, matrix, size, flags=cv2.INTER_LINEAR), np.float32)
    centres = (sample.boxes[:, :2] + sample.boxes[:, 2:]) / 2 @ matrix[:, :2].T + matrix[:, 2]
    halves = (sample.boxes[:, 2:] - sample.boxes[:, :2]) / 2
    # Ink seldom reaches the corners of its box, so the box grows as an ellipse's would.
    halves = np.sqrt(halves**2 @ (matrix[:, :2] ** 2).T)
    return replace(sample, darkness=darkness, boxes=np.hstack([centres - halves, centres + halves]))


def wavy(sample: Sample, random: Generator) -> Sample:
    """Bends each symbol a little differently, so that a real line is never seen twice."""
    height, width = sample.darkness.shape
    cell = 0.7 * sample.digit
    knots = random.normal(0, 0.045 * sample.digit, (int(height / cell) + 2, int(width / cell) + 2, 2))
    shifts = resized(knots.astype(np.float32), width, height, cv2.INTER_CUBIC)
    shifts[..., 0] += np.arange(width, dtype=np.float32)
    shifts[..., 1] += np.arange(height, dtype=np.float32)[:, None]
    bent = cv2.remap(sample.darkness, shifts[..., 0], shifts[..., 1], cv2.INTER_LINEAR)
    return replace(sample, darkness=np.asarray(bent))


def padded(sample: Sample, left: int, top: int, right: int, bottom: int) -> Sample:
    darkness = np.asarray(
        cv2.copyMakeBorder(sample.darkness, top, bottom, left, right, cv2.BORDER_CONSTANT), np.float32
    )
    return replace(sample, darkness=darkness, boxes=sample.boxes + np.array([left, top] * 2, np.float32))


def bare(sample: Sample) -> Sample:
    """Cut down to its own symbols' ink."""
    kept = np.zeros_like(sample.darkness)
    grown = (sample.boxes + np.array([-1, -1, 1, 1]) * 0.12 * sample.digit).clip(0).round().astype(int)
    for left, top, right, bottom in grown:
        kept[top:bottom, left:right] = 1
    (left, top), (right, bottom) = grown[:, :2].min(0), grown[:, 2:].max(0)
    darkness = (sample.darkness.clip(0) * kept)[top:bottom, left:right]
    return replace(sample, darkness=darkness, boxes=sample.boxes - np.array([left, top] * 2, np.float32))


def stacked(upper: Sample, lower: Sample, line_start: int, random: Generator) -> Sample:
    """One below the other, as lines of working. Both have digits of one height."""
    indent = int(upper.digit * random.normal(0, random.choice([0.3, 1, 3])))
    top = max(0, len(upper.darkness) + int(upper.digit * random.uniform(-0.35, 0.9)))
    first, second = padded(upper, max(0, -indent), 0, 0, 0), padded(lower, max(0, indent), top, 0, 0)
    darkness = np.zeros(np.maximum(first.darkness.shape, second.darkness.shape), np.float32)
    for part in (first, second):
        lay(darkness, part.darkness, 0, 0)

    last_line = int(np.argmin(upper.relations))
    while (below := (upper.parents == last_line) & (upper.relations == line_start)).any():
        last_line = int(below.argmax())
    is_root = lower.relations < 0
    return Sample(
        darkness,
        upper.digit,
        np.vstack([first.boxes, second.boxes]),
        np.concatenate([upper.labels, lower.labels]),
        np.concatenate([upper.styles, lower.styles]),
        np.concatenate([upper.parents, np.where(is_root, last_line, lower.parents + len(upper.labels))]),
        np.concatenate([upper.relations, np.where(is_root, line_start, lower.relations)]),
    )


def beside_neighbour(sample: Sample, other: Sample, random: Generator) -> Sample:
    """With an edge of other writing above or below it, as a crop from a page shows."""
    shown = int(min(sample.digit * random.uniform(0.15, 0.5), 0.4 * len(other.darkness)))
    room = max(0, shown + int(sample.digit * random.uniform(-0.1, 0.35)))
    left = int(random.uniform(-0.5, 0.7) * sample.darkness.shape[1])
    if random.random() < 0.5:
        sample = padded(sample, 0, room, 0, 0)
        lay(sample.darkness, other.darkness, left, shown - len(other.darkness))
    else:
        sample = padded(sample, 0, 0, 0, room)
        lay(sample.darkness, other.darkness, left, len(sample.darkness) - shown)
    return sample


def lay(paper: Floats, ink: Floats, left: int, top: int) -> None:
    """Draws `ink` onto `paper`, as far as it fits."""
    ink = ink[max(0, -top) :, max(0, -left) :]
    under = paper[max(0, top) :, max(0, left) :][: ink.shape[0], : ink.shape[1]]
    np.maximum(under, ink[: under.shape[0], : under.shape[1]], out=under)
