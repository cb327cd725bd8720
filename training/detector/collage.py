"""More figures and more handwriting than the labelled pages hold, by pasting them in."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import torch
from numpy.random import Generator
from numpy.typing import NDArray

from .pages import CLASSES, KEPT_SIDE, Page

Grey = NDArray[Any]
FIGURE, TABLE = CLASSES.index("figure"), CLASSES.index("table")
INK_LEVEL = 200


def read_pictures(folder: Path, side: int) -> list[Grey]:
    """Each cut to its ink, on paper that is made white, and at most `side` pixels long."""
    pictures = []
    for path in sorted(folder.rglob("*")):
        grey = cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) if path.suffix in (".png", ".jpg") else None
        if grey is None:
            continue
        scale = min(1, side / max(grey.shape))
        grey = cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        grey = cv2.convertScaleAbs(grey, alpha=255 / max(1, float(np.quantile(grey, 0.7))))
        x, y, width, height = cv2.boundingRect((grey < INK_LEVEL).astype(np.uint8))
        if min(width, height) >= 16:
            pictures.append(grey[y : y + height, x : x + width])
    return pictures


def figures_on(page: Page) -> list[Grey]:
    boxes = (page.boxes[page.classes == FIGURE].clamp(0, 1) * KEPT_SIDE).int().tolist()
    crops = [
        page.grey[top:bottom, left:right] for left, top, right, bottom in boxes if min(right - left, bottom - top) > 16
    ]
    return [cv2.convertScaleAbs(crop, alpha=255 / max(1, float(np.quantile(crop, 0.95)))) for crop in crops]


def with_figures(page: Page, figures: list[Grey], random: Generator) -> Page:
    """Clears a patch, and sets a figure in it, or a row of them as options stand."""
    count = int(random.choice([1, 1, 1, 1, 1, 2, 2, 3, 4, 5]))
    height, gap = int(random.uniform(0.05, 0.2) * KEPT_SIDE), int(random.uniform(0.02, 0.07) * KEPT_SIDE)
    chosen = [figures[i] for i in random.integers(len(figures), size=count)]
    most = (KEPT_SIDE - gap) // count - gap - 1
    widths = [int(np.clip(random.uniform(0.8, 1.6) * height * one.shape[1] / one.shape[0], 16, most)) for one in chosen]
    margin = int(random.integers(2, 10))
    size = np.array([sum(widths) + (count - 1) * gap + 2 * margin, height + 2 * margin])
    corner = random.integers(np.maximum(1, KEPT_SIDE - size))
    patch = torch.tensor([*corner, *(corner + size)]) / KEPT_SIDE
    is_hit = (page.boxes[:, :2] < patch[2:]).all(1) & (page.boxes[:, 2:] > patch[:2]).all(1)
    if size[0] >= KEPT_SIDE or (is_hit & ((page.classes == FIGURE) | (page.classes == TABLE))).any():
        return page
    grey = page.grey.copy()
    # The paper goes on under the figures, with its own light.
    paper = cv2.blur(cv2.dilate(grey, np.ones((13, 13), np.uint8)), (13, 13))
    area = np.s_[corner[1] : corner[1] + size[1], corner[0] : corner[0] + size[0]]
    grey[area] = paper[area]
    boxes, (left, top) = [], corner + margin
    for figure, width in zip(chosen, widths, strict=True):
        ink = (cv2.resize(figure, (width, height), interpolation=cv2.INTER_AREA) / 255) ** random.uniform(0.8, 1.8)
        grey[top : top + height, left : left + width] = grey[top : top + height, left : left + width] * ink
        boxes.append([left, top, left + width, top + height])
        left += width + gap
    is_kept = ~((page.boxes[:, :2] > patch[:2]).all(1) & (page.boxes[:, 2:] < patch[2:]).all(1))
    return replace(
        page,
        grey=grey,
        boxes=torch.cat([page.boxes[is_kept], torch.tensor(boxes) / KEPT_SIDE]),
        classes=torch.cat([page.classes[is_kept], torch.full((count,), FIGURE)]),
    )


def written_over(page: Page, writings: list[Grey], random: Generator) -> Page:
    grey = page.grey.astype(np.float32)
    for _ in range(random.integers(1, 8)):
        writing = writings[random.integers(len(writings))]
        rows, columns = (max(8, int(side * random.uniform(0.15, 0.7))) for side in writing.shape)
        top, left = random.integers(np.array(writing.shape) - [rows, columns] + 1)
        scale = min(random.uniform(0.4, 2), (KEPT_SIDE - 2) / max(rows, columns))
        part = cv2.resize(
            writing[top : top + rows, left : left + columns], None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA
        )
        ink = np.clip(part / (0.92 * cv2.dilate(part, np.ones((7, 7), np.uint8)) + 1), 0, 1) ** random.uniform(1, 4)
        top, left = random.integers(KEPT_SIDE - np.array(ink.shape))
        grey[top : top + ink.shape[0], left : left + ink.shape[1]] *= ink
    return replace(page, grey=grey.astype(np.uint8))


def side_by_side(left: Page, right: Page) -> Page:
    halved = torch.tensor([0.5, 1, 0.5, 1])
    return replace(
        left,
        grey=cv2.resize(np.hstack([left.grey, right.grey]), (KEPT_SIDE, KEPT_SIDE), interpolation=cv2.INTER_AREA),
        boxes=torch.cat([left.boxes * halved, right.boxes * halved + torch.tensor([0.5, 0, 0.5, 0])]),
        classes=torch.cat([left.classes, right.classes]),
    )
