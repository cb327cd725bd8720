"""Pages with boxes, from COCO files."""

import json
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import torch
from numpy.random import Generator
from numpy.typing import NDArray
from torch import Tensor

CLASSES = ["multiple-choice", "short-answer", "long-answer", "figure", "partial", "table", "formula"]
INSETS = ["figure", "table", "formula"]
SIDE = 384
KEPT_SIDE = 480
# HiLEx has no types. Its whole question is multiple-choice if it holds a block of answers.
QUESTION, ANSWERS = "Question_Answer_Block", "Answer_Block"


@dataclass(frozen=True)
class Page:
    """Boxes are left, top, right and bottom, as shares of the picture."""

    grey: NDArray[Any]
    boxes: Tensor
    classes: Tensor
    occluded: bool
    # For each class, whether its set labels it. Where it does not, finding one is no mistake.
    labelled: Tensor


def read_coco(path: Path) -> list[Page]:
    coco = json.loads(path.read_text("utf-8"))
    names = {category["id"]: category["name"] for category in coco["categories"]}
    objects = defaultdict(list)
    for annotation in coco["annotations"]:
        objects[annotation["image_id"]].append((names[annotation["category_id"]], annotation["bbox"]))
    pages = []
    for image in coco["images"]:
        grey = cv2.imread(str(path.parent / image["file_name"]), cv2.IMREAD_GRAYSCALE)
        if grey is None:
            raise FileNotFoundError(f"{path} names {image['file_name']}, which cannot be read")
        named = [(_class_of(name, box, objects[image["id"]]), box) for name, box in objects[image["id"]]]
        known = [(CLASSES.index(name), box) for name, box in named if name in CLASSES and min(box[2:]) > 1]
        boxes = torch.tensor([[x, y, x + w, y + h] for _, (x, y, w, h) in known]).reshape(-1, 4)
        pages.append(
            Page(
                cv2.resize(grey, (KEPT_SIDE, KEPT_SIDE), interpolation=cv2.INTER_AREA),
                boxes / torch.tensor([image["width"], image["height"]] * 2),
                torch.tensor([index for index, _ in known], dtype=torch.long),
                image.get("occluded", False),
                torch.tensor([name in names.values() or name not in INSETS for name in CLASSES]),
            )
        )
    return pages


def _class_of(name: str, box: list[float], others: list[tuple[str, list[float]]]) -> str:
    if name != QUESTION:
        return name
    middles = [(x + w / 2, y + h / 2) for other, (x, y, w, h) in others if other == ANSWERS]
    has_answers = any(0 < x - box[0] < box[2] and 0 < y - box[1] < box[3] for x, y in middles)
    return "multiple-choice" if has_answers else "long-answer"


def as_seen(page: Page) -> Page:
    return replace(page, grey=cv2.resize(page.grey, (SIDE, SIDE), interpolation=cv2.INTER_AREA) / np.float32(255))


def augmented(page: Page, random: Generator) -> Page:
    """Framed otherwise, in other light, and with other weight of ink. Every box stays in the picture."""
    corners = page.boxes.numpy().reshape(-1, 2) if len(page.boxes) else np.array([[0.0, 0], [1, 1]])
    low = np.maximum(corners.min(0) - random.uniform(0.005, 0.3, 2), -0.05)
    high = np.minimum(corners.max(0) + random.uniform(0.005, 0.3, 2), 1.05)
    scale = 1 / np.maximum(high - low, 0.45)
    move = np.column_stack([np.diag(scale * SIDE / KEPT_SIDE), -low * scale * SIDE])
    grey = cv2.warpAffine(page.grey, move, (SIDE, SIDE), borderMode=cv2.BORDER_REPLICATE) / np.float32(255)
    light = cv2.resize(random.uniform(random.uniform(0.6, 1), 1, (3, 3)).astype(np.float32), (SIDE, SIDE))
    boxes = (page.boxes - torch.tensor(low).repeat(2)) * torch.tensor(scale).repeat(2)
    if random.random() < 0.3:
        cv2.GaussianBlur(grey, (3, 3), random.uniform(0.3, 0.9), dst=grey)
    return replace(page, grey=cv2.pow(grey, random.uniform(0.6, 1.8)) * light, boxes=boxes.float())
