"""Building blocks shared by the networks."""

import torch
from torch import Tensor, nn

HEADS = 4
PAIR_WIDTH = 32
# Added to a score to rule it out. Finite, so that a row of padding does not turn into NaN.
NEVER = -1e4


def mlp(inputs: int, hidden: int, outputs: int) -> nn.Sequential:
    return nn.Sequential(nn.Linear(inputs, hidden), nn.ReLU(inplace=True), nn.Linear(hidden, outputs))


def split_heads(x: Tensor) -> Tensor:
    """[batch, n, width] to [batch, heads, n, width / heads]."""
    return x.reshape(x.shape[0], x.shape[1], HEADS, -1).transpose(1, 2)


def join_heads(x: Tensor) -> Tensor:
    return x.transpose(1, 2).flatten(2)


def padding_bias(present: Tensor) -> Tensor:
    """[batch, n] of 0 or 1 to an attention bias that hides the absent."""
    return (1 - present[:, None, None]) * NEVER


class FeedForward(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(width)
        self.mlp = mlp(width, 2 * width, width)

    def forward(self, x: Tensor) -> Tensor:
        update: Tensor = self.mlp(self.norm(x))
        return x + update


class Attention(nn.Module):
    """Residual multi-head attention: to `memory`, or without one to `x` itself."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(width)
        self.query = nn.Linear(width, width)
        self.key_value = nn.Linear(width, 2 * width, bias=False)
        self.out = nn.Linear(width, width)
        self.scale = (width // HEADS) ** -0.5

    def energies_and_values(self, x: Tensor, memory: Tensor | None) -> tuple[Tensor, Tensor]:
        normal = self.norm(x)
        keys, values = self.key_value(normal if memory is None else memory).chunk(2, -1)
        return split_heads(self.query(normal)) @ split_heads(keys).transpose(2, 3) * self.scale, split_heads(values)

    def forward(self, x: Tensor, bias: Tensor, memory: Tensor | None = None) -> Tensor:
        energies, values = self.energies_and_values(x, memory)
        update: Tensor = self.out(join_heads((energies + bias).softmax(-1) @ values))
        return x + update


class GeometricLayer(nn.Module):
    """A Transformer layer in which the geometry of a pair both steers attention and is gathered by it."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.attention = Attention(width)
        self.pair_bias = nn.Linear(PAIR_WIDTH, HEADS, bias=False)
        self.pair_out = nn.Linear(HEADS * PAIR_WIDTH, width, bias=False)
        self.feed_forward = FeedForward(width)

    def forward(self, x: Tensor, pairs: Tensor, bias: Tensor) -> Tensor:
        energies, values = self.attention.energies_and_values(x, None)
        weights = (energies + self.pair_bias(pairs).permute(0, 3, 1, 2) + bias).softmax(-1)
        places = (weights.transpose(1, 2) @ pairs).flatten(2)
        x = x + self.attention.out(join_heads(weights @ values)) + self.pair_out(places)
        out: Tensor = self.feed_forward(x)
        return out


class PairScorer(nn.Module):
    """An MLP on [a; b; a * b; geometry] for every pair. Its first layer is split, so that little is done n² times."""

    def __init__(self, width: int, hidden: int, outputs: int) -> None:
        super().__init__()
        self.states = nn.Linear(width, 4 * hidden)
        self.geometry = nn.Linear(PAIR_WIDTH, hidden, bias=False)
        self.out = mlp(hidden, hidden, outputs)

    def forward(self, x: Tensor, pairs: Tensor) -> Tensor:
        row, column, row_factor, column_factor = self.states(x).chunk(4, -1)
        hidden = row[:, :, None] + column[:, None] + row_factor[:, :, None] * column_factor[:, None]
        scores: Tensor = self.out(torch.relu(hidden + self.geometry(pairs)))
        return scores
