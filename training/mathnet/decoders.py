"""Two decoders of symbol-aware tokens: masked diffusion, and left to right with coverage.

Both write on a canvas a little longer than the memory, so they are free to add and drop symbols.
Label 0 fills the canvas past the end of the formula.
"""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from mathnet.encoder import summed_entropy
from mathnet.examples import UNKNOWN, Layout
from mathnet.layers import HEADS, NEVER, Attention, FeedForward, join_heads, mlp, padding_bias
from mathnet.memory import memory_width
from mathnet.stroke_net import WIDTH as STATE_WIDTH

WIDTH = 128
LAYERS = 2
MAX_OFFSET = 8
# In `labels` and `modifiers`: a masked position, or the start for the left-to-right decoder.
MASK = -1


class Canvas(NamedTuple):
    """Memory, padded with rows of zeros to the length of the tokens."""

    memory: Tensor  # [batch, length, memory width]
    labels: Tensor  # [batch, length]; UNKNOWN past the end of an example's own canvas
    modifiers: Tensor


class OffsetBias(nn.Module):
    """A learned attention bias for each distance between two positions. It starts out favouring the near."""

    def __init__(self) -> None:
        super().__init__()
        distances = torch.arange(-MAX_OFFSET, MAX_OFFSET + 1).abs()
        self.table = nn.Parameter(-distances[:, None] * torch.linspace(0, 0.2, HEADS))

    def forward(self, offsets: Tensor) -> Tensor:
        return 5 * functional.embedding(offsets.clamp(-MAX_OFFSET, MAX_OFFSET) + MAX_OFFSET, self.table).permute(
            2, 0, 1
        )


class CoverageAttention(Attention):
    """The energy at a memory position gets a learned multiple of the attention that earlier steps paid it."""

    def __init__(self, width: int) -> None:
        super().__init__(width)
        self.coverage = nn.Parameter(-torch.ones(HEADS, 1, 1))

    def forward(self, x: Tensor, bias: Tensor, memory: Tensor | None = None) -> Tensor:
        energies, values = self.energies_and_values(x, memory)
        plain = (energies + bias).softmax(-1)
        weights = (energies + bias + self.coverage * (plain.cumsum(2) - plain)).softmax(-1)
        update: Tensor = self.out(join_heads(weights @ values))
        return x + update


class DecoderLayer(nn.Module):
    def __init__(self, cross: Attention) -> None:
        super().__init__()
        self.own_offsets, self.cross_offsets = OffsetBias(), OffsetBias()
        self.own, self.cross, self.feed_forward = Attention(WIDTH), cross, FeedForward(WIDTH)

    def forward(self, x: Tensor, memory: Tensor, offsets: Tensor, own_bias: Tensor, cross_bias: Tensor) -> Tensor:
        x = self.own(x, own_bias + self.own_offsets(offsets))
        out: Tensor = self.feed_forward(self.cross(x, cross_bias + self.cross_offsets(offsets), memory))
        return out


class Decoder(nn.Module):
    def __init__(self, layout: Layout, causal: bool) -> None:
        super().__init__()
        self.causal = causal
        self.states = nn.Linear(STATE_WIDTH, WIDTH)
        self.structure = mlp(memory_width(layout) - STATE_WIDTH + 1, 64, WIDTH)
        self.label_in = nn.Embedding(len(layout.labels) + 1, WIDTH)
        self.modifier_in = nn.Embedding(layout.modifier_count + 1, WIDTH)
        for embedding in (self.label_in, self.modifier_in):
            nn.init.normal_(embedding.weight, std=0.3)
        attention = CoverageAttention if causal else Attention
        self.layers = nn.ModuleList(DecoderLayer(attention(WIDTH)) for _ in range(LAYERS))
        self.norm = nn.LayerNorm(WIDTH)
        self.label_out = nn.Linear(WIDTH, len(layout.labels))
        self.modifier_out = nn.Linear(WIDTH, layout.modifier_count)

    def forward(self, rows: Tensor, labels: Tensor, modifiers: Tensor) -> tuple[Tensor, Tensor]:
        """Log-probabilities of the label and of the modifier at every position. `rows` may have a batch of 1."""
        depth = rows[..., -1:]
        rise = depth - torch.cat([depth[:, :1], depth[:, :-1]], 1)
        memory = self.states(rows[..., :STATE_WIDTH]) + self.structure(torch.cat([rows[..., STATE_WIDTH:], rise], -1))
        x = memory + self.label_in(labels.clamp(min=MASK) + 1) + self.modifier_in(modifiers.clamp(min=MASK) + 1)
        index = torch.arange(labels.shape[1], device=labels.device)
        offsets = index - index[:, None]
        cross_bias = padding_bias((labels != UNKNOWN).float())
        own_bias = cross_bias + (offsets > 0) * NEVER if self.causal else cross_bias
        for layer in self.layers:
            x = layer(x, memory, offsets, own_bias, cross_bias)
        x = self.norm(x)
        return self.label_out(x).float().log_softmax(-1), self.modifier_out(x).float().log_softmax(-1)


def coverage_loss(decoder: Decoder, canvas: Canvas) -> Tensor:
    def previous(tokens: Tensor) -> Tensor:
        return torch.where(tokens == UNKNOWN, UNKNOWN, functional.pad(tokens[:, :-1], (1, 0), value=MASK))

    labels, modifiers = decoder(canvas.memory, previous(canvas.labels), previous(canvas.modifiers))
    return summed_entropy(labels, canvas.labels) + summed_entropy(modifiers, canvas.modifiers)


def diffusion_loss(decoder: Decoder, canvas: Canvas, mutual_weight: float) -> Tensor:
    """Masks each formula twice, independently. Mutual learning pulls the two predictions towards each other."""
    memory, labels, modifiers = (torch.cat([tensor, tensor]) for tensor in canvas)
    real = labels != UNKNOWN
    rate = torch.rand(len(labels), 1, device=labels.device)
    masked = (torch.rand(labels.shape, device=labels.device) < rate) & real
    # Some visible tokens are wrong, as they are in the middle of decoding, so that the decoder learns to revise.
    misled = (torch.rand(labels.shape, device=labels.device) < 0.03) & real
    shown = torch.where(misled, labels.roll(1, 0).clamp(min=0), labels)
    predictions = decoder(memory, shown.masked_fill(masked, MASK), modifiers.masked_fill(masked, MASK))
    loss = torch.zeros((), device=labels.device)
    for predicted, truth in zip(predictions, (labels, modifiers), strict=True):
        first, second = predicted.chunk(2)
        both_ways = ((first.exp() - second.exp()) * (first - second)).sum(-1)
        loss = loss + summed_entropy(predicted, truth) + mutual_weight * (both_ways * real[: len(first)]).sum()
    return loss / 2
