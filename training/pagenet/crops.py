"""Training examples: a piece of a page, written over with loose handwriting crops, and photographed."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from .camera import HANDWRITING, MARKS, NOISE, PRINT, Layer, blurred, photograph, resized, smooth_noise
from .samples import (
    AXIS,
    BY_HAND,
    CHOICE,
    DIGIT,
    HEIGHT,
    LABEL,
    PATH,
    STYLE,
    UNKNOWN,
    WIDTH,
    Floats,
    Sample,
    X,
    Y,
    read_samples,
)

SIZE = (192, 320)
HEAT_STRIDE, AREA_STRIDE = 2, 4
PEAK_REACH = 12
# Making a crop costs a third of learning from it, so each is kept for a while and used about twice.
KEPT_CROPS = 400
# One page in this many is kept out of training.
HELD_OUT_EVERY = 40
# The share of crops that are enlarged, to stand for titles, or tilted, as where a page bends into its spine.
ODD_SHARE = 0.12
PAGE_KINDS = ("page", "paper")


@dataclass(frozen=True)
class Batch:
    """Pictures are [batch, channels, height, width]. `glyphs` has a sample's columns, and `owners` each one's crop."""

    photos: Tensor
    # The share of each pixel's darkness that is print, handwriting and marks, and how much the pixel counts.
    soft_masks: Tensor
    mask_weights: Tensor
    # Peaks at the centres of printed and of handwritten glyphs; -1 where that is unknown.
    heat: Tensor
    # Blanks to fill in, and figures; -1 on a real page.
    areas: Tensor
    glyphs: Tensor
    owners: Tensor


class Crops:
    """An endless run of batches."""

    def __init__(self, folder: Path, batch_size: int) -> None:
        samples = read_samples(folder)
        self.all_pages = [sample for sample in samples if sample.kind in PAGE_KINDS and len(sample.glyphs)]
        self.pages = [page for i, page in enumerate(self.all_pages) if i % HELD_OUT_EVERY] or self.all_pages
        self.handwriting_crops = [sample for sample in samples if sample.kind not in PAGE_KINDS]
        counts = np.bincount(np.concatenate([page.glyphs[:, LABEL] for page in self.all_pages]).astype(int))
        self.rarity = np.clip(np.sqrt(counts.sum() / 100 / (counts + 1)), 0.5, 12)
        self.batch_size = batch_size
        self.seed: int | None = None

    def held_out(self) -> "Crops":
        """The same batches each time, from pages that are not trained on. The handwriting crops are shared."""
        crops = copy(self)
        crops.pages, crops.seed = self.all_pages[::HELD_OUT_EVERY], 0
        return crops

    def __iter__(self) -> Iterator[Batch]:
        cv2.setNumThreads(1)
        random = np.random.default_rng(self.seed)
        kept: list[tuple[Floats, ...]] = []
        while True:
            reused = [
                kept.pop(random.integers(len(kept))) for _ in range(self.batch_size // 2) if len(kept) > KEPT_CROPS
            ]
            fresh = [self._crop(random) for _ in range(self.batch_size - len(reused))]
            kept += fresh
            *pictures, glyphs = zip(*fresh, *reused, strict=True)
            photos, soft_masks, weights, heat, areas = (
                torch.from_numpy(np.stack(p)).permute(0, 3, 1, 2) for p in pictures
            )
            owners = np.concatenate([np.full(len(own), i) for i, own in enumerate(glyphs)])
            yield Batch(
                photos,
                soft_masks,
                weights,
                heat,
                areas,
                torch.from_numpy(np.concatenate(glyphs)),
                torch.from_numpy(owners),
            )

    def _crop(self, random: Generator) -> tuple[Floats, ...]:
        page = self.pages[random.integers(len(self.pages))]
        left, top = _corner(page, self.rarity, random)
        covers = page.layers[:, top : top + SIZE[0], left : left + SIZE[1]].astype(np.float32) / 255
        glyphs, areas = _moved(page.glyphs, -left, -top), _areas(page, left, top)
        unknown = np.zeros((*SIZE, 2), np.float32)
        for box in np.concatenate([page.figures, page.unknown]) - [left, top, left, top]:
            cv2.rectangle(unknown, box[:2].astype(int), box[2:].astype(int), (1, 0), -1)
        if random.random() < ODD_SHARE and areas.max() <= 0 and not unknown.any():
            degrees, zoom = (0, random.uniform(1.3, 2.3)) if random.random() < 0.35 else (random.normal(0, 6), 1.05)
            turn = _turn((SIZE[1] / 2, SIZE[0] / 2), degrees, zoom)
            covers = np.stack([cv2.warpAffine(cover, turn, SIZE[::-1]) for cover in covers])
            glyphs = _turned(glyphs, turn)
        layers = [Layer(covers[PRINT], PRINT)]
        if page.kind == "page" and random.random() < 0.65:
            layers += [Layer(covers[kind], kind) for kind in (HANDWRITING, MARKS) if covers[kind].any()]
        else:
            glyphs = glyphs[glyphs[:, BY_HAND] == 0]

        for _ in range(random.choice([0, 1, 1, 1, 1, 2, 2])):
            glyphs = np.concatenate([glyphs, *self._scatter(layers, unknown, random)])
        if random.random() < 0.5:
            layers.append(Layer(self._show_through(random), NOISE))

        photo, darkness = photograph(layers, random)
        total = 1 - np.prod(1 - darkness, 0)
        soft_masks = np.asarray(cv2.merge(list(darkness[:NOISE] / (total + 0.015))))
        weights = np.maximum(total, photo[..., 1])[..., None]
        glyphs = glyphs[(glyphs[:, :2] >= 0).all(1) & (glyphs[:, X] < SIZE[1]) & (glyphs[:, Y] < SIZE[0])]
        return photo, soft_masks, weights, _heat(glyphs, unknown), areas, glyphs

    def _scatter(self, layers: list[Layer], unknown: Floats, random: Generator) -> list[Floats]:
        """Adds a few handwriting crops in one hand. People mostly write where there is room."""
        covers = {kind: np.zeros(SIZE, np.float32) for kind in (HANDWRITING, MARKS)}
        below = sum(layer.cover[::4, ::4] for layer in layers)
        # On a tablet, people write larger and with a thicker line. Between printed lines, they write small and narrow.
        size = random.uniform(1.3, 2.2) if random.random() < 0.07 else random.uniform(0.72, 1.15)
        narrowness, tilt = min(1, random.uniform(0.55, 1.15)), random.choice([1, 2, 5])
        glyphs = []
        for _ in range(random.integers(1, 5)):
            handwriting_crop = self.handwriting_crops[random.integers(len(self.handwriting_crops))]
            is_choice = len(handwriting_crop.glyphs) > 0 and handwriting_crop.glyphs[0, STYLE] == CHOICE
            scale = random.uniform(0.8, 1.35) if is_choice else size * random.uniform(0.92, 1.08)
            half = np.array(handwriting_crop.layers.shape[:0:-1]) / 2
            turn = _turn((0, 0), random.normal(0, 7 if is_choice else tilt), scale)
            turn[:, 0] *= narrowness
            turn[:, 1] += turn[:, 0] * random.normal(0, 0.1)
            tries = (
                1
                if len(handwriting_crop.glyphs) == 0 and handwriting_crop.kind != "scan"
                else random.choice([1, 4, 12, 30])
            )
            centre = _emptiest(below + covers[HANDWRITING][::4, ::4], half * turn.diagonal(), tries, random)
            turn[:, 2] = centre - turn[:, :2] @ half
            cover = cv2.warpAffine(handwriting_crop.layers[0], turn, SIZE[::-1]).astype(np.float32) / 255
            kind = MARKS if handwriting_crop.kind == "marks" else HANDWRITING
            covers[kind] = np.maximum(covers[kind], cover)
            glyphs.append(_turned(handwriting_crop.glyphs, turn))
            if handwriting_crop.kind == "scan":
                unknown[..., 1] += cv2.dilate(cover, np.ones((13, 13), np.uint8)) > 0.2
        layers += [Layer(cover, kind) for kind, cover in covers.items() if cover.any()]
        return glyphs

    def _show_through(self, random: Generator) -> Floats:
        """The back of the sheet, and now and then a crease, the paper's edge or its fibres."""
        page = self.pages[random.integers(len(self.pages))]
        left, top = _corner(page, self.rarity, random)
        back = page.layers[:2, top : top + SIZE[0], left : left + SIZE[1]].max(0)[:, ::-1].astype(np.float32) / 255
        if random.random() < 0.3:
            ends = random.integers(-100, 400, (2, 2))
            cv2.line(back, ends[0], ends[1], (random.uniform(0.5, 2),), int(random.integers(1, 5)))
        softness = random.uniform(0.8, 2)
        faint = blurred(back, softness, softness) * random.uniform(0.04, 0.3)
        if random.random() < 0.15:
            streaks = resized(smooth_noise((SIZE[0], SIZE[1] // 6), 2.5, random), SIZE[1], SIZE[0], cv2.INTER_LINEAR)
            faint += np.maximum(0, streaks * smooth_noise(SIZE, 40, random)) * random.uniform(0.05, 0.16)
        return np.asarray(np.minimum(faint, 1))


def _corner(page: Sample, rarity: Floats, random: Generator) -> tuple[int, int]:
    """Of a crop that holds a glyph, more often a rare one or one in a formula's structure, or that holds a figure."""
    probabilities = 1 + 2 * (page.glyphs[:, STYLE] > 0) + 3 * (page.glyphs[:, PATH] > 0)
    probabilities = probabilities * np.where(
        page.glyphs[:, BY_HAND] == 1, 0.6, rarity[page.glyphs[:, LABEL].astype(int)]
    )
    x, y = page.glyphs[random.choice(len(probabilities), p=probabilities / probabilities.sum()), :2]
    if len(page.figures) and random.random() < 0.15:
        box = page.figures[random.integers(len(page.figures))]
        x, y = random.uniform(box[:2], box[2:])
    _, height, width = page.layers.shape
    left, top = np.array([x, y]) - random.uniform(0.1, 0.9, 2) * SIZE[::-1]
    return int(np.clip(left, 0, width - SIZE[1])), int(np.clip(top, 0, height - SIZE[0]))


def _moved(glyphs: Floats, dx: float, dy: float) -> Floats:
    moved = glyphs.copy()
    moved[:, [X, Y, AXIS]] += [dx, dy, dy]
    return moved


def _turn(centre: tuple[float, float], degrees: float, scale: float) -> Floats:
    return np.asarray(cv2.getRotationMatrix2D(centre, degrees, scale), np.float32)


def _turned(glyphs: Floats, turn: Floats) -> Floats:
    across, down = turn.diagonal()
    turned = glyphs.copy()
    turned[:, :2] = glyphs[:, :2] @ turn[:, :2].T + turn[:, 2]
    turned[:, AXIS] = turned[:, Y] + down * (glyphs[:, AXIS] - glyphs[:, Y])
    turned[:, [WIDTH, HEIGHT, DIGIT]] *= [across, down, down]
    return turned


def _emptiest(ink: Floats, half: Floats, tries: int, random: Generator) -> Floats:
    """The centre, of some at random, at which a box covers least of the ink. That is given at stride 4."""
    taken = cv2.integral(ink)
    centres = random.uniform(0.05, 0.95, (tries, 2)) * SIZE[::-1]
    (x0, y0), (x1, y1) = (np.clip(centres + side * half, 0, SIZE[::-1]).astype(int).T // 4 for side in (-1, 1))
    crowding = (taken[y1, x1] - taken[y0, x1] - taken[y1, x0] + taken[y0, x0]) / ((x1 - x0) * (y1 - y0) + 1)
    return np.asarray(centres[crowding.argmin()])


def _heat(glyphs: Floats, unknown: Floats) -> Floats:
    peaks = np.zeros_like(unknown[::HEAT_STRIDE, ::HEAT_STRIDE])
    rows, columns = ((np.arange(side, dtype=np.float32) + 0.5) * HEAT_STRIDE for side in peaks.shape[:2])
    across = np.exp(-0.5 * ((columns - glyphs[:, [X]]) / np.maximum(1.5, 0.13 * glyphs[:, [WIDTH]])).clip(-5, 5) ** 2)
    down = np.exp(-0.5 * ((rows - glyphs[:, [Y]]) / np.maximum(2, 0.13 * glyphs[:, [HEIGHT]])).clip(-5, 5) ** 2)
    for i, (x, y, by_hand) in enumerate((glyphs[:, [X, Y, BY_HAND]] // [HEAT_STRIDE, HEAT_STRIDE, 1]).astype(int)):
        ys, xs = (slice(max(0, middle - PEAK_REACH), middle + PEAK_REACH) for middle in (y, x))
        peaks[ys, xs, by_hand] = np.maximum(peaks[ys, xs, by_hand], down[i, ys, None] * across[i, xs])
    return np.where((unknown[::HEAT_STRIDE, ::HEAT_STRIDE] > 0) & (peaks < 0.1), UNKNOWN, peaks)


def _areas(page: Sample, left: int, top: int) -> Floats:
    blanks, figures = np.full((2, *SIZE), UNKNOWN if page.kind == "paper" else 0, np.float32)
    for blank in page.blanks:
        cv2.polylines(blanks, [(blank - [left, top]).astype(np.int32)], False, (1,), 7)
    for box in page.figures - [left, top, left, top]:
        cv2.rectangle(figures, box[:2].astype(int), box[2:].astype(int), (1,), -1)
    size = (SIZE[1] // AREA_STRIDE, SIZE[0] // AREA_STRIDE)
    return np.asarray(cv2.resize(cv2.merge([blanks, figures]), size, interpolation=cv2.INTER_AREA))
