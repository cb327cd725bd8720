"""Real drawings of symbols, as the TypeScript side prepares them, and batches of them by writer."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

POINTS = 48
SHAPE_LENGTH = 2 * POINTS
MAX_STROKES = 4
# A symbol's share of the batches grows with this power of its number of drawings.
BALANCE = 0.45


@dataclass(frozen=True)
class Glyphs:
    shapes: Tensor  # [..., SHAPE_LENGTH], the longer side from -1 to 1
    symbols: Tensor
    forms: Tensor  # the number of strokes, less one

    def __getitem__(self, rows: Tensor) -> "Glyphs":
        return Glyphs(self.shapes[rows], self.symbols[rows], self.forms[rows])

    def to(self, device: torch.device) -> "Glyphs":
        return Glyphs(self.shapes.to(device), self.symbols.to(device), self.forms.to(device))


@dataclass(frozen=True)
class Episodes:
    """A row a writer. Target i is to be written; sample i is the same symbol, drawn another time where `shown`.

    A row has more targets than samples: the last are by unknown writers, bent as the row's own are.
    """

    samples: Glyphs
    targets: Glyphs
    shown: Tensor
    # [rows, targets, references, SHAPE_LENGTH]: more tries at each target. NaN for one in another number of strokes.
    references: Tensor

    def to(self, device: torch.device) -> "Episodes":
        return Episodes(
            self.samples.to(device), self.targets.to(device), self.shown.to(device), self.references.to(device)
        )


class Drawings:
    def __init__(self, folder: Path, labels: list[str] | None = None) -> None:
        index = json.loads((folder / "drawings.json").read_text())
        self.labels: list[str] = labels or sorted(set(index["labels"]))
        symbols = np.searchsorted(self.labels, index["labels"])
        # Writer 0 stands for all the unknown ones.
        writers = np.unique(["", *(writer or "" for writer in index["writers"])], return_inverse=True)[1][1:]
        order = np.lexsort((symbols, writers))
        shapes = np.fromfile(folder / "shapes.f32", np.float32).reshape(-1, SHAPE_LENGTH)
        forms = np.array(index["stroke_counts"]) - 1
        self.glyphs = Glyphs(*(torch.from_numpy(column[order]) for column in (shapes, symbols, forms)))
        self.writers = torch.from_numpy(writers[order])

        weights = self.glyphs.symbols.bincount().double()[self.glyphs.symbols] ** (BALANCE - 1)
        self._cumulative = torch.cat([torch.zeros(1), weights.cumsum(0)])
        self._writer_span = _spans(self.writers)
        self._symbol_span = _spans(self.writers * len(self.labels) + self.glyphs.symbols)
        self._unknown = int((self.writers == 0).sum())

    def episodes(self, writers: int, own: int = 16, unknown: int = 6, references: int = 0) -> Episodes:
        anchors = self._pick(torch.tensor(self._unknown), torch.tensor(len(self.writers)), (writers, 1))
        first, end = self._writer_span
        targets = self._pick(first[anchors], end[anchors], (writers, own))
        guests = self._pick(torch.tensor(0), torch.tensor(self._unknown or len(self.writers)), (writers, unknown))
        samples = self._another_of(targets)
        shown = torch.cat([samples != targets, torch.zeros_like(guests, dtype=torch.bool)], 1)

        habit = torch.randn(writers, 1, 2, 2) * torch.tensor([[0.08, 0.12], [0.03, 0.08]])
        wobble = torch.tensor([0.02] * own + [0.07] * unknown)[:, None, None]
        targets = torch.cat([targets, guests], 1)
        tries = torch.empty(*targets.shape, references, SHAPE_LENGTH)
        for column in tries.unbind(2):
            other = self._bent(self._another_of(targets), habit, wobble)
            column.copy_(other.shapes.where((other.forms == self.glyphs.forms[targets])[..., None], torch.nan))
        return Episodes(self._bent(samples, habit, wobble[:own]), self._bent(targets, habit, wobble), shown, tries)

    def any_of(self, symbols: Tensor) -> Tensor:
        """A drawing of each symbol, by anyone."""
        known, order = self.glyphs.symbols.sort()
        first, end = torch.searchsorted(known, symbols), torch.searchsorted(known, symbols, right=True)
        return order[first + (torch.rand(symbols.shape) * (end - first)).long()]

    def _pick(self, first: Tensor, end: Tensor, size: tuple[int, int]) -> Tensor:
        """Drawings from `first` up to `end`, each as often as its weight says."""
        low, high = self._cumulative[first], self._cumulative[end]
        places = low + torch.rand(size, dtype=torch.double) * (high - low)
        return torch.searchsorted(self._cumulative, places, right=True) - 1

    def _another_of(self, drawings: Tensor) -> Tensor:
        """Another drawing of each symbol by its writer, or the same one if there is no other."""
        first, end = (edge[drawings] for edge in self._symbol_span)
        step = 1 + (torch.rand(drawings.shape) * (end - first - 1)).long()
        return first + (drawings - first + step) % (end - first)

    def _bent(self, drawings: Tensor, habit: Tensor, wobble: Tensor) -> Glyphs:
        """Slants and stretches a row alike, which makes a new writer of it, and bends each drawing its own way."""
        points = self.glyphs.shapes[drawings].view(*drawings.shape, POINTS, 2)
        x, y = points.unbind(-1)
        terms = torch.stack([x, y, x * y, x * x, y * y], -1)
        # Scaled by each side's extent, so that a straight bar stays straight.
        extent = points.amax(-2, keepdim=True).clamp(min=0.3)
        points = points + points @ habit.mT + extent * (terms @ (torch.randn(*drawings.shape, 5, 2) * wobble))
        low, high = points.amin(-2, keepdim=True), points.amax(-2, keepdim=True)
        points = (2 * points - low - high) / (high - low).amax(-1, keepdim=True).clamp(min=1e-3)
        return Glyphs(points.flatten(-2), self.glyphs.symbols[drawings], self.glyphs.forms[drawings])


def _spans(keys: Tensor) -> tuple[Tensor, Tensor]:
    """For each of some sorted keys, where its run begins and ends."""
    return torch.searchsorted(keys, keys), torch.searchsorted(keys, keys, right=True)
