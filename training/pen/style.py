"""Decoupled Style Descriptors: the code of a writer's symbol is the symbol's matrix times the writer's vector."""

import torch
from torch import Tensor, nn

from pen.drawings import MAX_STROKES, SHAPE_LENGTH

STYLE_SIZE = 32
CONTEXT_SIZE = 128
ENCODER_WIDTH = 256
# Keeps every matrix near enough to the identity to have an inverse.
MATRIX_SPREAD = 0.12


class SymbolMatrices(nn.Module):
    def __init__(self, symbols: int) -> None:
        super().__init__()
        self.offsets = nn.Parameter(torch.zeros(symbols, STYLE_SIZE, STYLE_SIZE))

    def forward(self) -> Tensor:
        return torch.eye(STYLE_SIZE, device=self.offsets.device) + MATRIX_SPREAD * self.offsets.tanh()


def transform(matrices: Tensor, symbols: Tensor, vectors: Tensor) -> Tensor:
    """Each vector times its symbol's matrix."""
    chosen = nn.functional.embedding(symbols, matrices.flatten(1)).view(*symbols.shape, STYLE_SIZE, STYLE_SIZE)
    return (chosen * vectors.unsqueeze(-2)).sum(-1)


class ShapeEncoder(nn.Module):
    """A drawing of a symbol to its code."""

    def __init__(self, symbols: int) -> None:
        super().__init__()
        self.shape = nn.Linear(SHAPE_LENGTH, ENCODER_WIDTH)
        self.form = nn.Embedding(symbols * MAX_STROKES, ENCODER_WIDTH)
        nn.init.normal_(self.form.weight, std=0.2)
        self.layers = nn.Sequential(
            nn.SiLU(),
            nn.Linear(ENCODER_WIDTH, ENCODER_WIDTH),
            nn.SiLU(),
            nn.Linear(ENCODER_WIDTH, ENCODER_WIDTH),
            nn.SiLU(),
            nn.Linear(ENCODER_WIDTH, STYLE_SIZE),
            # Without a fixed length, shrinking every code would satisfy the consistency loss.
            nn.LayerNorm(STYLE_SIZE, elementwise_affine=False),
        )

    def forward(self, shapes: Tensor, symbols: Tensor, forms: Tensor) -> Tensor:
        codes: Tensor = self.layers(self.shape(shapes) + self.form(symbols * MAX_STROKES + forms))
        return codes


class Planner(nn.Module):
    """What a writer will make of a symbol: the context that steers the flow, and logits for the number of strokes."""

    known_forms: Tensor

    def __init__(self, symbols: int) -> None:
        super().__init__()
        self.matrices = SymbolMatrices(symbols)
        self.symbol = nn.Embedding(symbols, 2 * CONTEXT_SIZE)
        nn.init.normal_(self.symbol.weight, std=0.3)
        self.codes = nn.Linear(2 * STYLE_SIZE, 2 * CONTEXT_SIZE)
        self.context = nn.Sequential(nn.SiLU(), nn.Linear(2 * CONTEXT_SIZE, CONTEXT_SIZE))
        self.form = nn.Sequential(nn.SiLU(), nn.Linear(2 * CONTEXT_SIZE, MAX_STROKES))
        self.register_buffer("known_forms", torch.ones(symbols, MAX_STROKES))

    def forward(self, symbols: Tensor, writers: Tensor, samples: Tensor) -> tuple[Tensor, Tensor]:
        """`samples` holds the code of the writer's own drawing of each symbol, or zeros if they showed none."""
        expected = transform(self.matrices(), symbols, writers)
        hidden = self.symbol(symbols) + self.codes(torch.cat([expected, samples], -1))
        unknown = 1 - nn.functional.embedding(symbols, self.known_forms)
        return self.context(hidden), self.form(hidden) - 100 * unknown
