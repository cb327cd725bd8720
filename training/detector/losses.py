"""Set prediction: each true box is matched to one query of each group."""

import torch
import torch.nn.functional as F
from scipy.optimize import linear_sum_assignment
from torch import Tensor

from .network import COLUMNS, QUERIES, ROWS, Guesses, cell_centres
from .pages import Page

L1_WEIGHT, GIOU_WEIGHT = 5, 2


def overlaps(a: Tensor, b: Tensor) -> tuple[Tensor, Tensor]:
    """IoU and generalised IoU, of boxes that broadcast against each other."""

    def area(low: Tensor, high: Tensor) -> Tensor:
        sides = (high - low).clamp(min=0)
        return sides[..., 0] * sides[..., 1]

    shared = area(a[..., :2].maximum(b[..., :2]), a[..., 2:].minimum(b[..., 2:]))
    union = area(a[..., :2], a[..., 2:]) + area(b[..., :2], b[..., 2:]) - shared + 1e-8
    hull = area(a[..., :2].minimum(b[..., :2]), a[..., 2:].maximum(b[..., 2:])) + 1e-8
    return shared / union, shared / union - 1 + union / hull


def box_cost(guessed: Tensor, true: Tensor) -> Tensor:
    return L1_WEIGHT * (guessed - true).abs().sum(-1) + GIOU_WEIGHT * (1 - overlaps(guessed, true)[1])


def loss_of(guesses: list[Guesses], pages: list[Page]) -> Tensor:
    cells, *layers = (Guesses(logits.cpu(), boxes.cpu()) for logits, boxes in guesses)
    counted = torch.stack([page.labelled for page in pages]).float()[:, None]
    losses = [_cell_loss(cells, pages, counted), *(_set_loss(layer, pages, counted) for layer in layers)]
    return torch.stack(losses).sum() / (1 + sum(len(page.boxes) for page in pages))


def _cell_loss(cells: Guesses, pages: list[Page], counted: Tensor) -> Tensor:
    """Every cell near a box's middle learns that box. Matching one cell to each, as RF-DETR does, learns far slower."""
    heat, loss = torch.zeros_like(cells.logits), torch.zeros(())
    for i, page in enumerate(pages):
        if len(page.boxes) == 0:
            continue
        low, high = page.boxes[:, :2], page.boxes[:, 2:]
        spread = (0.2 * (high - low)).maximum(torch.tensor([0.5 / COLUMNS, 0.5 / ROWS]))
        nearness = (-0.5 * ((cell_centres()[:, None] - (low + high) / 2) / spread).square().sum(2)).exp()
        heat[i].scatter_reduce_(1, page.classes.expand(len(nearness), -1), nearness / nearness.amax(0), "amax")
        cell, box = ((nearness > 0.2) & (nearness == nearness.amax(1, keepdim=True))).nonzero().unbind(1)
        loss = loss + box_cost(cells.boxes[i, cell], page.boxes[box]) @ (nearness / nearness.sum(0))[cell, box]
    weights = counted * (cells.logits.sigmoid() - heat).square()
    return loss + 0.5 * (weights * F.binary_cross_entropy_with_logits(cells.logits, heat, reduction="none")).sum()


def _set_loss(guess: Guesses, pages: list[Page], counted: Tensor) -> Tensor:
    groups = guess.logits.shape[1] // QUERIES
    probabilities = guess.logits.detach().sigmoid()
    matches = []
    for i, page in enumerate(pages):
        costs = box_cost(guess.boxes[i, :, None].detach(), page.boxes) - 2 * probabilities[i][:, page.classes]
        for group, cost in enumerate(torch.split(costs, QUERIES)):
            queries, boxes = (torch.from_numpy(side) for side in linear_sum_assignment(cost.numpy()))
            matches.append(
                (torch.full_like(boxes, i), queries + group * QUERIES, page.classes[boxes], page.boxes[boxes])
            )
    owners, queries, classes, true = (torch.cat(column) for column in zip(*matches, strict=True))

    # IoU-aware: a query should be as sure as its box is good.
    guessed = guess.boxes[owners, queries]
    wanted, weights = torch.zeros_like(probabilities), probabilities.square() * counted
    wanted[owners, queries, classes] = (
        probabilities[owners, queries, classes] ** 0.25 * overlaps(guessed.detach(), true)[0] ** 0.75
    )
    weights[owners, queries, classes] = 1
    classification = F.binary_cross_entropy_with_logits(guess.logits, wanted, weights, reduction="sum")
    return (1.5 * classification + box_cost(guessed, true).sum()) / groups
