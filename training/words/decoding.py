"""From a reader's chances to text, and from text to the frames at which its letters stand."""

from collections.abc import Iterable, Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from words.alphabet import ALPHABET, BLANK
from words.line_crops import LineCrop
from words.network import Reader

Frames = NDArray[np.intp]


@torch.no_grad()
def probabilities_of(reader: Reader, line_crop: LineCrop) -> Tensor:
    probabilities: Tensor = reader(line_crop.tensor()[None].to(next(reader.parameters()).device))
    return probabilities[0].cpu()


def likeliest(probabilities: Tensor) -> list[int]:
    letters: list[int] = probabilities.argmax(-1).unique_consecutive().tolist()
    return [letter for letter in letters if letter != BLANK]


def text_of(probabilities: Tensor) -> str:
    return " ".join("".join(ALPHABET[letter] for letter in likeliest(probabilities)).split())


def aligned(probabilities: Tensor, letters: Sequence[int]) -> Frames | None:
    """Each letter's likeliest frame on the likeliest path that spells them all. None if there are too few frames."""
    states = np.full(2 * len(letters) + 1, BLANK)
    states[1::2] = letters
    scores = probabilities.clamp(min=1e-12).log().numpy()[:, states]
    may_skip = np.where(states != np.roll(states, 2), 0, -np.inf)
    best = np.full((len(scores) + 1, len(states) + 2), -np.inf)
    best[0, 2] = 0
    for frame, score in enumerate(scores):
        before = best[frame]
        best[frame + 1, 2:] = score + np.maximum(np.maximum(before[2:], before[1:-1]), before[:-2] + may_skip)
    state = len(states) - 1 - int(best[-1, -2] > best[-1, -1])
    if best[-1, state + 2] == -np.inf:
        return None
    frames = np.full(len(states), -1)
    for frame in reversed(range(len(scores))):
        if frames[state] < 0 or scores[frame, state] > scores[frames[state], state]:
            frames[state] = frame
        stay, step, skip = best[frame, state : state + 3][::-1]
        state -= int(np.argmax([stay, step, skip + may_skip[state]]))
    return frames[1::2]


def probabilities_near(probabilities: Tensor, letters: Frames, frames: Frames) -> Tensor:
    """Each letter's best chance within a frame of its own."""
    near = torch.nn.functional.max_pool1d(probabilities.T, 3, 1, 1)
    return near[torch.tensor(letters), torch.tensor(frames).clamp(0, len(probabilities) - 1)]


def edit_distance(first: str, second: str) -> int:
    row = list(range(len(second) + 1))
    for i, one in enumerate(first, 1):
        diagonal, row[0] = row[0], i
        for j, other in enumerate(second, 1):
            diagonal, row[j] = row[j], min(row[j] + 1, row[j - 1] + 1, diagonal + (one != other))
    return row[-1]


def character_error(reader: Reader, line_crops: Iterable[LineCrop]) -> float:
    """In percent."""
    counts = [
        (edit_distance(text_of(probabilities_of(reader, line_crop)), line_crop.text), len(line_crop.text))
        for line_crop in line_crops
    ]
    return 100 * sum(errors for errors, _ in counts) / sum(length for _, length in counts)
