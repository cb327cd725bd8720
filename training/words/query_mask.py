"""Q-Mask's mask decoder: each frame of a line attends to a query's letters, and says whether it belongs to them."""

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from words.alphabet import ALPHABET, BLANK
from words.network import FEATURES

WIDTH = 96


class QueryMask(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.letters, self.neighbours = nn.Embedding(len(ALPHABET), WIDTH), nn.Conv1d(WIDTH, WIDTH, 3, padding=1)
        self.query = nn.Sequential(nn.LayerNorm(FEATURES), nn.Linear(FEATURES, WIDTH))
        self.key, self.value = nn.Linear(WIDTH, WIDTH), nn.Linear(WIDTH, WIDTH)
        self.mlp = nn.Sequential(nn.Linear(WIDTH, WIDTH), nn.ReLU(), nn.Linear(WIDTH, WIDTH // 2))
        self.spread = nn.Sequential(
            *(nn.Conv1d(WIDTH // 2, WIDTH // 2, 7, padding=3), nn.ReLU()),
            *(nn.Conv1d(WIDTH // 2, WIDTH // 2, 7, padding=9, dilation=3), nn.ReLU()),
            nn.Conv1d(WIDTH // 2, 1, 7, padding=3),
        )

    def forward(self, frames: Tensor, letters: Tensor) -> Tensor:
        """[lines, frames] of logits. Queries are padded with blanks, at which a frame with no match may look."""
        own = self.letters(F.pad(letters, (1, 1), value=BLANK))
        own = own + self.neighbours(own.transpose(1, 2)).transpose(1, 2)
        seen = F.scaled_dot_product_attention(self.query(frames), self.key(own), self.value(own))
        logits: Tensor = self.spread(self.mlp(seen).transpose(1, 2))
        return logits[:, 0].float()


def dice_loss(probabilities: Tensor, mask: Tensor) -> Tensor:
    return 1 - (2 * (probabilities * mask).sum() + 1e-6) / (probabilities.sum() + mask.sum() + 1e-6)


def mask_loss(logits: Tensor, mask: Tensor) -> Tensor:
    return dice_loss(logits.sigmoid(), mask) + F.binary_cross_entropy_with_logits(logits, mask)


def spans_of(mask: Tensor) -> list[tuple[int, int]]:
    """The first frame of each run, and the one after its last."""
    edges = torch.diff(F.pad(mask.int(), (1, 1))).nonzero()[:, 0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
