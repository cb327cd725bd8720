"""The pen: what makes a condition of a writer's drawings, and the network that most methods generate with."""

import torch
from torch import Tensor, nn

from pen.drawings import MAX_STROKES, SHAPE_LENGTH, Episodes, Glyphs
from pen.method import Batch, Condition, Method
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


def _silent(layer: nn.Linear) -> nn.Linear:
    """It starts at zero, so that a network that is given a plain flow's weights starts as that flow."""
    for weights in layer.parameters():
        nn.init.zeros_(weights)
    return layer


class Denoiser(nn.Module):
    """A `Network`. Its first head is usually a guess at the clean shape."""

    def __init__(self, symbols: int, heads: int = 1) -> None:
        super().__init__()
        self.time = nn.Sequential(nn.Linear(1, CONTEXT_SIZE), nn.SiLU(), nn.Linear(CONTEXT_SIZE, CONTEXT_SIZE))
        self.jump = nn.Sequential(nn.Linear(2, CONTEXT_SIZE), nn.SiLU(), _silent(nn.Linear(CONTEXT_SIZE, CONTEXT_SIZE)))
        self.form = nn.Embedding(symbols * MAX_STROKES, CONTEXT_SIZE)
        nn.init.normal_(self.form.weight, std=0.3)
        self.entry = nn.Linear(SHAPE_LENGTH, WIDTH)
        self.blocks = nn.ModuleList(Block() for _ in range(BLOCKS))
        self.exit = nn.Sequential(nn.LayerNorm(WIDTH), nn.Linear(WIDTH, SHAPE_LENGTH))
        self.other_heads = nn.ModuleList(_silent(nn.Linear(WIDTH, SHAPE_LENGTH)) for _ in range(heads - 1))

    def forward(self, noisy: Tensor, times: Tensor, lengths: Tensor, condition: Condition) -> Tensor:
        when = self.time(6 * times - 3) + self.jump(6 * torch.cat([times, lengths], -1) - 3)
        steering = nn.functional.silu(condition.contexts + self.form(condition.kinds) + when)
        hidden = self.entry(noisy)
        for block in self.blocks:
            hidden = block(hidden, steering)
        hidden = self.exit[0](hidden)
        return torch.cat([head(hidden) for head in (self.exit[1], *self.other_heads)], -1).float()


class Pen(nn.Module):
    def __init__(self, symbols: int, method: Method, style_space: nn.Module | None = None) -> None:
        super().__init__()
        self.encoder = ShapeEncoder(symbols)
        self.planner = Planner(symbols)
        self.style_space = style_space or nn.Identity()
        self.method = method

    def enrol(self, glyphs: Glyphs) -> tuple[Tensor, Tensor]:
        """Each drawing's code, and the writer's vector that it implies."""
        codes = self.encoder(glyphs.shapes, glyphs.symbols, glyphs.forms).float()
        return codes, transform(torch.linalg.inv(self.planner.matrices()), glyphs.symbols, codes)

    def plan(self, symbols: Tensor, writers: Tensor) -> Condition:
        """For writers who did not show these symbols."""
        contexts, logits = self.planner(symbols, self.style_space(writers), torch.zeros_like(writers))
        return Condition(contexts, symbols, torch.multinomial(logits.softmax(-1), 1)[:, 0])

    def batch_of(self, episodes: Episodes, progress: float = 0) -> tuple[Batch, Tensor]:
        """What the method learns from, and the loss of the style and of the number of strokes."""
        samples, targets = episodes.samples, episodes.targets
        codes, estimates = self.enrol(samples)
        consistency = (estimates - estimates.mean(1, keepdim=True)).square().mean()

        # A target's writer is judged from other symbols only, as for a symbol that they never showed.
        others = (targets.symbols[:, :, None] != samples.symbols[:, None, :]).float()
        writers = self.style_space(others @ estimates / others.sum(-1, keepdim=True).clamp(min=1))
        shown = episodes.shown & (torch.rand_like(writers[..., 0]) > WITHHOLD_SAMPLE)
        own = nn.functional.pad(codes, (0, 0, 0, shown.shape[1] - codes.shape[1])) * shown[..., None]
        contexts, logits = self.planner(targets.symbols, writers, own)
        form_loss = nn.functional.cross_entropy(logits.float().flatten(0, 1), targets.forms.flatten())

        condition = Condition(contexts.flatten(0, 1), targets.symbols.flatten(), targets.forms.flatten())
        batch = Batch(targets.shapes.flatten(0, 1), condition, episodes.references.flatten(0, 1), progress)
        return batch, FORM_WEIGHT * form_loss + CONSISTENCY_WEIGHT * consistency
