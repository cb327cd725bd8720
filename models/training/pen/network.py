"""The pen's three networks, and the loss that trains them together."""

import torch
from torch import Tensor, nn

from pen.drawings import MAX_STROKES, SHAPE_LENGTH, Episodes
from pen.objective import Objective
from pen.style import CONTEXT_SIZE, Planner, ShapeEncoder, transform

WIDTH = 320
BLOCKS = 4
# How often a symbol is written from the writer's vector alone, though they showed it.
WITHHOLD_SAMPLE = 0.5
FORM_WEIGHT = 0.05
CONSISTENCY_WEIGHT = 0.01


class Block(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(WIDTH, elementwise_affine=False)
        self.modulation = nn.Linear(CONTEXT_SIZE, 2 * WIDTH)
        self.layers = nn.Sequential(nn.Linear(WIDTH, 2 * WIDTH), nn.SiLU(), nn.Linear(2 * WIDTH, WIDTH))

    def forward(self, hidden: Tensor, condition: Tensor) -> Tensor:
        scale, shift = self.modulation(condition).chunk(2, -1)
        change: Tensor = self.layers(self.norm(hidden) * (1 + scale) + shift)
        return hidden + change


class Denoiser(nn.Module):
    """Guesses the clean shape from a noisy one. Time runs from 1, all noise, to 0."""

    def __init__(self, symbols: int) -> None:
        super().__init__()
        self.time = nn.Sequential(nn.Linear(1, CONTEXT_SIZE), nn.SiLU(), nn.Linear(CONTEXT_SIZE, CONTEXT_SIZE))
        self.form = nn.Embedding(symbols * MAX_STROKES, CONTEXT_SIZE)
        nn.init.normal_(self.form.weight, std=0.3)
        self.entry = nn.Linear(SHAPE_LENGTH, WIDTH)
        self.blocks = nn.ModuleList(Block() for _ in range(BLOCKS))
        self.exit = nn.Sequential(nn.LayerNorm(WIDTH), nn.Linear(WIDTH, SHAPE_LENGTH))

    def forward(self, noisy: Tensor, times: Tensor, contexts: Tensor, symbols: Tensor, forms: Tensor) -> Tensor:
        condition = contexts + self.form(symbols * MAX_STROKES + forms) + self.time(6 * times - 3)
        condition = nn.functional.silu(condition)
        hidden = self.entry(noisy)
        for block in self.blocks:
            hidden = block(hidden, condition)
        clean: Tensor = self.exit(hidden)
        return clean


class Pen(nn.Module):
    def __init__(self, symbols: int) -> None:
        super().__init__()
        self.encoder = ShapeEncoder(symbols)
        self.planner = Planner(symbols)
        self.denoiser = Denoiser(symbols)

    def writers_of(self, codes: Tensor, symbols: Tensor) -> Tensor:
        """The writer's vector that each code implies."""
        return transform(torch.linalg.inv(self.planner.matrices()), symbols, codes)

    def loss(self, episodes: Episodes, objective: Objective) -> Tensor:
        samples, targets = episodes.samples, episodes.targets
        codes = self.encoder(samples.shapes, samples.symbols, samples.forms).float()
        estimates = self.writers_of(codes, samples.symbols)
        consistency = (estimates - estimates.mean(1, keepdim=True)).square().mean()

        # A target's writer is judged from other symbols only, as for a symbol that they never showed.
        others = (targets.symbols[:, :, None] != samples.symbols[:, None, :]).float()
        writers = others @ estimates / others.sum(-1, keepdim=True).clamp(min=1)
        shown = episodes.shown & (torch.rand_like(writers[..., 0]) > WITHHOLD_SAMPLE)
        own = nn.functional.pad(codes, (0, 0, 0, shown.shape[1] - codes.shape[1])) * shown[..., None]
        contexts, logits = self.planner(targets.symbols, writers, own)

        def denoise(noisy: Tensor, times: Tensor) -> Tensor:
            clean: Tensor = self.denoiser(noisy, times, contexts, targets.symbols, targets.forms)
            return clean.float()

        form_loss = nn.functional.cross_entropy(logits.float().flatten(0, 1), targets.forms.flatten())
        return objective(denoise, targets.shapes) + FORM_WEIGHT * form_loss + CONSISTENCY_WEIGHT * consistency
