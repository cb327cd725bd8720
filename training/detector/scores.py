"""COCO's mean average precision, over IoU from 0.5 to 0.95."""

import numpy as np
import torch

from .losses import overlaps
from .network import Guesses
from .pages import Page

THRESHOLDS = np.arange(0.5, 0.96, 0.05)


def average_precision(guesses: Guesses, pages: list[Page], wanted: int) -> float:
    """Of one class, in percent; NaN if the pages hold none of it."""
    scores, hits = [], []
    for logits, boxes, page in zip(guesses.logits[..., wanted], guesses.boxes, pages, strict=True):
        order = logits.argsort(descending=True)
        ious = overlaps(boxes[order, None], page.boxes[page.classes == wanted])[0].numpy()
        scores.append(logits[order])
        hits.append(np.stack([_hits(ious, threshold) for threshold in THRESHOLDS], 1))
    total = sum(int((page.classes == wanted).sum()) for page in pages)
    if total == 0:
        return float("nan")
    found = np.concatenate(hits)[torch.cat(scores).argsort(descending=True).numpy()].cumsum(0)
    precision = found / np.arange(1, len(found) + 1)[:, None]
    return 100 * float(np.mean([(precision * (found >= recall * total)).max(0) for recall in np.linspace(0, 1, 101)]))


def _hits(ious: np.ndarray, threshold: float) -> np.ndarray:
    """Which guesses, surest first, take a true box that is still free."""
    hits, free = np.zeros(len(ious), bool), np.ones(ious.shape[1], bool)
    for guess in np.flatnonzero((ious >= threshold).any(1)):
        best = (ious[guess] * free).argmax()
        if free[best] and ious[guess, best] >= threshold:
            hits[guess], free[best] = True, False
    return hits
