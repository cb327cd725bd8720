"""Line crops whose letters have been placed by a reader, and the windows of them that the brush learns from."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from brush.condition import MASKED, Condition
from brush.style import Hands
from words.alphabet import ALPHABET, SPACE, encoded
from words.decoding import aligned, likeliest, probabilities_of
from words.line_crops import ROWS, LineCrop, read_line_crops, run_script
from words.network import STRIDE, Reader

WINDOW = 64
# A column further than this from every letter is space.
LETTER_REACH = 10
# A transcript whose letters the reader finds less likely than this is taken to be wrong.
LEAST_AGREEMENT = 0.45

Numbers = NDArray[np.intp]


@dataclass(frozen=True)
class Line:
    line_crop: LineCrop
    letters: Numbers
    # The column of each letter.
    places: Numbers

    def cells(self, start: int, width: int) -> Numbers:
        """For each column, the index of its letter, or -1."""
        distances = np.abs(np.arange(start, start + width)[:, None] + 0.25 - self.places)
        return np.where(distances.min(1) < LETTER_REACH, distances.argmin(1), -1)

    def window(self, start: int, width: int) -> Tensor:
        ink = torch.tensor(self.line_crop.ink[None, None, :, start : start + width]) / 255
        return torch.nn.functional.pad(ink, (0, width - ink.shape[3]))


def place(line_crop: LineCrop, reader: Reader, trust: float = 1) -> Line | None:
    """Without a transcript, the letters that the reader is surer of than `trust` are kept, and the rest are masked."""
    probabilities = probabilities_of(reader, line_crop)
    spelt = encoded(line_crop.text) if line_crop.text else likeliest(probabilities)
    if not spelt or (frames := aligned(probabilities, spelt)) is None:
        return None
    letters, places = np.array(spelt), STRIDE * frames
    agreement = probabilities.numpy()[frames, letters]
    # A reader may tell a space anywhere in its gap.
    inner = 1 + np.flatnonzero(letters[1:-1] == SPACE)
    places[inner] = (places[inner - 1] + places[inner + 1]) // 2
    if not line_crop.text:
        return Line(line_crop, np.where(agreement > trust, letters, MASKED), places)
    return Line(line_crop, letters, places) if agreement.mean() > LEAST_AGREEMENT else None


def placed(line_crops: Sequence[LineCrop], reader: Reader, trust: float = 1) -> list[Line]:
    return [line for line_crop in line_crops if (line := place(line_crop, reader, trust))]


class Guides:
    """Puts the pen's drawings of letters where a line has them, as `src/synth/brush/guide.ts` does."""

    def __init__(self, work: Path) -> None:
        letters = ALPHABET[SPACE + 1 :]
        if not (work / "guides/line-crops.json").exists():
            run_script("make-guides", letters, work / "guides")
        drawings = np.stack([line_crop.ink for line_crop in read_line_crops(work / "guides")])
        self.drawings = drawings.reshape(-1, len(letters), *drawings.shape[1:])

    def condition(self, line: Line, start: int, width: int, style: Tensor) -> Condition:
        side = self.drawings.shape[3]
        guide = np.zeros((ROWS, width + 2 * side), np.uint8)
        hand = self.drawings[int(torch.randint(len(self.drawings), ()))]
        for letter, left in zip(line.letters, line.places - start + side // 2, strict=True):
            if letter > SPACE and 0 <= left <= width + side:
                np.maximum(guide[:, left : left + side], hand[letter - SPACE - 1], out=guide[:, left : left + side])
        letters = np.append(line.letters, SPACE)[line.cells(start, width)]
        return Condition(torch.tensor(letters)[None], torch.tensor(guide[None, None, :, side:-side]) / 255, style[None])


class Windows:
    def __init__(self, sets: Sequence[tuple[Sequence[Line], float]], hands: Hands, guides: Guides) -> None:
        """Each set comes with its share of the windows."""
        self.hands, self.guides = hands, guides
        self.lines = [line for lines, _ in sets for line in lines]
        widths = [(torch.tensor([float(line.line_crop.width) for line in lines]), share) for lines, share in sets]
        self.weights = torch.cat([share * own / own.sum() for own, share in widths])

    def spots(self, count: int) -> list[tuple[Line, int]]:
        lines = [self.lines[index] for index in torch.multinomial(self.weights, count, replacement=True).tolist()]
        # Letters stand at multiples of the stride when the product paints, too.
        return [
            (line, STRIDE * int(torch.randint(max(1, (line.line_crop.width - WINDOW) // STRIDE + 2), ())))
            for line in lines
        ]

    def condition(self, line: Line, start: int, width: int = WINDOW) -> Condition:
        return self.guides.condition(line, start, width, self.hands.draw(line.line_crop.writer))

    def draw(self, count: int) -> tuple[Tensor, Condition]:
        spots = self.spots(count)
        ink = torch.cat([line.window(start, WINDOW) for line, start in spots])
        return ink, Condition.joined([self.condition(line, start) for line, start in spots])


def bearings(lines: Sequence[Line]) -> dict[str, list[float]]:
    """For each letter, the columns that it needs before its place and after it, by least squares."""
    pairs = np.concatenate([np.stack([line.letters[:-1], line.letters[1:], np.diff(line.places)], 1) for line in lines])
    size, usual = len(ALPHABET), pairs[:, 2].mean()
    sides = np.zeros((len(pairs), 2 * size), np.float32)
    sides[np.arange(len(pairs)), pairs[:, 1]] = sides[np.arange(len(pairs)), size + pairs[:, 0]] = 1
    extra = np.linalg.solve(sides.T @ sides + 5 * np.eye(2 * size), sides.T @ (pairs[:, 2] - usual))
    rooms = (usual / 2 + extra).reshape(2, size).T.round(1).tolist()
    return dict(zip(ALPHABET[1:], rooms[1:], strict=True))
