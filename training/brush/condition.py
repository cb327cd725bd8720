"""What is to be painted: which letter in each column, the pen's drawing of them, and in whose hand."""

from dataclasses import dataclass
from typing import Self

import torch
import torch.nn.functional as F
from torch import Tensor

from words.alphabet import BLANK

# In place of a letter that is not told.
MASKED = BLANK


@dataclass(frozen=True)
class Condition:
    # [pictures, columns], [pictures, 1, rows, columns] and [pictures, STYLE_SIZE].
    letters: Tensor
    guide: Tensor
    style: Tensor

    def __getitem__(self, rows: Tensor | slice) -> "Condition":
        return Condition(self.letters[rows], self.guide[rows], self.style[rows])

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*(torch.cat([getattr(part, name) for part in parts]) for name in ("letters", "guide", "style")))

    def to(self, device: torch.device) -> "Condition":
        return Condition(self.letters.to(device), self.guide.to(device), self.style.to(device))

    def halved(self) -> "Condition":
        return Condition(self.letters[:, ::2], F.avg_pool2d(self.guide, 2), self.style)

    def without(self, text: Tensor | bool = False, style: Tensor | bool = False) -> "Condition":
        """Each is true or false for all pictures, or for each."""
        no_text, no_style = (torch.as_tensor(drop, device=self.style.device).reshape(-1, 1) for drop in (text, style))
        guide = self.guide * ~no_text[..., None, None]
        return Condition(self.letters.masked_fill(no_text, MASKED), guide, self.style * ~no_style)

    def thinned(self, share: float) -> "Condition":
        """Drops text and style independently, so that the network learns to do without."""
        text, style = torch.rand(2, len(self.style)) < share
        return self.without(text, style)
