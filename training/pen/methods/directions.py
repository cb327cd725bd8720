"""Attribute directions, as in InterFaceGAN: how to move a writer's vector to change one trait and no other."""

from collections.abc import Callable

import torch
from torch import Tensor
from torch.nn.functional import normalize

from pen.drawings import POINTS
from pen.method import StraightPaths, euler
from pen.network import Pen
from pen.recognisers import is_pen_down

TRAITS = ["slant", "width", "roundness"]
PROBES = "abdeghmnpuvwyz2356"
WRITERS, STEPS = 600, 2
# The share of the writers, at each end of a trait, that the boundary is fitted to.
EXTREMES = 0.2


def traits_of(shapes: Tensor, forms: Tensor) -> Tensor:
    points = shapes.unflatten(1, (POINTS, 2))
    x, y = (points - points.mean(1, keepdim=True)).unbind(-1)
    headings, is_down = normalize(points.diff(dim=1), dim=-1), is_pen_down(forms)
    # A turn costs more in one corner than spread over a curve.
    corners = (headings.diff(dim=1).square().sum(-1) * is_down[:, 1:] * is_down[:, :-1]).sum(1)
    return torch.stack([-(x * y).sum(1) / y.square().sum(1), (x.std(1) / y.std(1)).log(), -corners.log1p()], 1)


def trait_meter(pen: Pen, labels: list[str]) -> Callable[[Tensor], Tensor]:
    """From writers' vectors to their traits, each from the same symbols and the same noise."""
    method = pen.method
    assert isinstance(method, StraightPaths)
    symbols = torch.tensor([labels.index(label) for label in PROBES if label in labels] or [0])

    def measure(writers: Tensor) -> Tensor:
        torch.manual_seed(0)
        condition = pen.plan(symbols.repeat(len(writers)), writers.repeat_interleave(len(symbols), 0))
        noise = condition[: len(symbols)].noise().repeat(len(writers), 1)
        shapes = euler(method.heading(condition), noise, STEPS)
        return traits_of(shapes, condition.forms).view(len(writers), len(symbols), -1).mean(1)

    return measure


def boundary_normal(codes: Tensor, scores: Tensor) -> Tensor:
    """Of a linear SVM between the codes with the lowest scores and those with the highest."""
    count, order = int(EXTREMES * len(codes)), scores.argsort()
    signed = torch.cat([-codes[order[:count]], codes[order[-count:]]])
    normal = torch.zeros(codes.shape[1])
    for step in range(1, 1000):
        normal += ((signed * (signed @ normal < 1)[:, None]).mean(0) / 0.1 - normal) / step
    return normalize(normal, dim=0)


def holding(direction: Tensor, held: Tensor) -> Tensor:
    """The direction, less its projection on the span of the rows of `held`."""
    basis = torch.linalg.qr(held.T).Q
    rest = direction - basis @ (basis.T @ direction)
    if rest.norm() < 1e-3:
        raise ValueError("the trait cannot change while the others are held")
    return normalize(rest, dim=0)


def find_directions(measure: Callable[[Tensor], Tensor], size: int) -> tuple[Tensor, Tensor]:
    """`measure` takes standard normal codes. Gives a row a trait: as fitted, and with the other traits held."""
    codes = torch.randn(WRITERS, size)
    normals = torch.stack([boundary_normal(codes, scores) for scores in measure(codes).T])
    others = ~torch.eye(len(normals), dtype=torch.bool)
    return normals, torch.stack([holding(normal, normals[rows]) for normal, rows in zip(normals, others, strict=True)])
