"""Whole lines from their text, laid out as `src/synth/brush/layout.ts` lays out a word."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import torch
from torch import Tensor

from brush.condition import Condition
from brush.lines import Guides, Line, Numbers
from brush.style import Hands
from words.alphabet import ALPHABET
from words.line_crops import ROWS, LineCrop
from words.network import STRIDE

MARGIN, UNEVENNESS = 12, 0.1
LEAST_PITCH, MOST_PITCH = 0.8, 1.6

# Gives ink from 0 to 1, in the shape of the guide.
Paint = Callable[[Condition], Tensor]


class Calligrapher:
    """Knows the hands of some lines: their styles, and how far apart they set their letters."""

    def __init__(self, lines: Sequence[Line], hands: Hands, guides: Guides, bearings: dict[str, list[float]]) -> None:
        self.hands, self.guides = hands, guides
        self.rooms = np.array([[0, 0], *(bearings[letter] for letter in ALPHABET[1:])])
        spans: dict[str, list[tuple[float, float]]] = defaultdict(list)
        for line in lines:
            spans[line.line_crop.writer].append(
                (float(np.ptp(line.places)) + MARGIN, self.gaps(line.letters).sum() + MARGIN)
            )
        self.pitches = {
            writer: np.divide(*np.sum(own, 0)).clip(LEAST_PITCH, MOST_PITCH) for writer, own in spans.items()
        }

    def gaps(self, letters: Numbers) -> np.ndarray:
        gaps: np.ndarray = self.rooms[letters[:-1], 1] + self.rooms[letters[1:], 0]
        return gaps

    def write(self, letters: Sequence[int], writer: str, paint: Paint) -> Line:
        gaps = self.pitches.get(writer, 1) * self.gaps(np.array(letters))
        gaps = (gaps * torch.randn(len(gaps)).mul(UNEVENNESS).exp().numpy()).clip(STRIDE)
        places = STRIDE * np.round((MARGIN + np.cumsum([0, *gaps])) / STRIDE).astype(np.intp)
        width = 8 * int(np.ceil((places[-1] + MARGIN) / 8))
        text = "".join(ALPHABET[letter] for letter in letters)
        blank = Line(LineCrop(np.zeros((ROWS, width), np.uint8), text, writer), np.array(letters), places)
        ink = paint(self.guides.condition(blank, 0, width, self.hands.draw(writer)))
        return replace(blank, line_crop=replace(blank.line_crop, ink=(255 * ink[0, 0]).byte().numpy()))
