"""Scores generated symbols against those of writers whom no network was trained on."""

from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor

from pen.drawings import Drawings, Glyphs
from pen.methods.focus import side_by_side
from pen.recognisers import PictureReader, is_pen_down

SHOWN_PER_WRITER, TESTS_PER_WRITER = 48, 300
# Neighbours nearer than this touch. A shape's longer side is 2.
TOUCHING = 0.1


@dataclass(frozen=True)
class Scores:
    """All but the distance are in percent."""

    legibility: float
    feature_distance: float
    # How far apart two tries at one symbol are, against two real drawings of it by different writers.
    variety: float
    # How often a symbol is nearer to its writer's real one than to another writer's. Chance is 50.
    likeness: float
    # The line's roughness, against that of real ink.
    shake: float
    # Of pairs that are set close together, those that do not touch and are both legible.
    apart: float

    def cells(self) -> list[str]:
        shares = [f"{share:.0f}" for share in (self.variety, self.likeness, self.shake, self.apart)]
        return [f"{self.legibility:.1f}", f"{self.feature_distance:.2f}", *shares]


class Judge:
    """Each held-out writer has `shown` drawings, [writers, drawings], and `tests` that a pen is asked to write."""

    def __init__(self, drawings: Drawings, work: Path) -> None:
        torch.manual_seed(0)
        self.reader = PictureReader(len(drawings.labels))
        self.reader.learn(drawings, work / "judge.pt")
        self.reader.cpu()
        held_out = Drawings(work / "held-out", drawings.labels)
        torch.manual_seed(0)
        order = torch.randperm(len(held_out.writers))
        own = [order[held_out.writers[order] == writer] for writer in range(1, int(held_out.writers.max()) + 1)]
        tests = torch.cat([rows[SHOWN_PER_WRITER:][:TESTS_PER_WRITER] for rows in own])
        tests = tests[torch.randperm(len(tests))][: len(tests) // 2 * 2]
        self.shown = held_out.glyphs[torch.stack([rows[:SHOWN_PER_WRITER] for rows in own])]
        self.tests, self.writers = held_out.glyphs[tests], held_out.writers[tests] - 1
        self._real = self.features(self.tests)
        is_rival = (self.tests.symbols[:, None] == self.tests.symbols) & (self.writers[:, None] != self.writers)
        self._rivals = self._real[(is_rival * torch.rand(is_rival.shape)).argmax(1)]

    def features(self, glyphs: Glyphs) -> Tensor:
        parts = zip(glyphs.shapes.split(512), glyphs.forms.split(512), strict=True)
        return torch.cat([self.reader.features(shapes, forms) for shapes, forms in parts])

    def is_legible(self, glyphs: Glyphs) -> Tensor:
        is_right: Tensor = self.reader.verdict(self.features(glyphs)).argmax(1) == glyphs.symbols
        return is_right

    def score(self, first: Glyphs, second: Glyphs) -> Scores:
        """Of two tries at all the tests."""
        features, is_legible = self.features(first), self.is_legible(first)
        left, right = side_by_side(first.shapes).unbind(1)
        is_apart = torch.cdist(left, right).amin((1, 2)) > TOUCHING
        variety = _apart(features, self.features(second)).mean() / _apart(self._real, self._rivals).mean()
        return Scores(
            legibility=percent(is_legible),
            feature_distance=frechet_distance(features, self._real),
            variety=percent(variety),
            likeness=percent(_apart(features, self._real) < _apart(features, self._rivals)),
            shake=percent(_roughness(first) / _roughness(self.tests)),
            apart=percent(is_apart & is_legible.view(-1, 2).all(1)),
        )


def row(*cells: object) -> str:
    """Of a Markdown table."""
    return f"| {' | '.join(map(str, cells))} |"


def percent(shares: Tensor) -> float:
    return 100 * shares.float().mean().item()


def frechet_distance(first: Tensor, second: Tensor) -> float:
    """Between the Gaussians that fit two sets of rows."""
    a, b = first.double().T.cov(), second.double().T.cov()
    shared = torch.linalg.eigvals(a @ b).real.clamp(min=0).sqrt().sum()
    return float((first.mean(0) - second.mean(0)).square().sum() + a.trace() + b.trace() - 2 * shared)


def _apart(first: Tensor, second: Tensor) -> Tensor:
    return (first - second).square().sum(1).sqrt()


def _roughness(glyphs: Glyphs) -> Tensor:
    """The median change of a line's bend from point to point."""
    changes = glyphs.shapes.view(len(glyphs.shapes), -1, 2).diff(n=3, dim=1).square().sum(-1).sqrt()
    return changes[is_pen_down(glyphs.forms).unfold(1, 3, 1).all(-1)].median()
