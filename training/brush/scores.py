"""How well something paints the texts of unseen writers in their hands, by a reader that did not help to train it."""

import time
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor

from brush.lines import Line
from brush.painting import Calligrapher, Paint
from pen.measuring.scores import frechet_distance
from words.alphabet import SPACE, encoded
from words.decoding import character_error, probabilities_near, probabilities_of
from words.line_crops import LineCrop
from words.network import STRIDE, Reader

LETTERS = 3000
# A letter that the scorer finds less likely than this, where it should stand, is malformed.
WELL_FORMED = 0.5


def some_of(line_crops: Sequence[LineCrop]) -> list[LineCrop]:
    usable = [line_crop for line_crop in line_crops if encoded(line_crop.text)]
    return usable[:: max(1, sum(len(line_crop.text) for line_crop in usable) // LETTERS)]


@torch.no_grad()
def scores_of(paint: Paint, real: Sequence[LineCrop], calligrapher: Calligrapher, scorer: Reader) -> dict[str, float]:
    """The starting noise is the same every time."""
    torch.manual_seed(0)
    started = time.process_time()
    lines = [calligrapher.write(encoded(line_crop.text) or [], line_crop.writer, paint) for line_crop in real]
    seconds = time.process_time() - started
    painted = [line.line_crop for line in lines]
    probabilities = torch.cat([_letter_probabilities(line, scorer) for line in lines])
    return {
        "character error": character_error(scorer, painted),
        "of the real": character_error(scorer, real),
        "malformed": 100 * float((probabilities < WELL_FORMED).float().mean()),
        "feature distance": frechet_distance(_features(painted, scorer), _features(real, scorer)),
        "variety": _variety(lines),
        "letters a second": len(probabilities) / seconds,
    }


def print_scores(name: str, scores: dict[str, float]) -> None:
    print(f"{name}: " + ", ".join(f"{measure} {value:.1f}" for measure, value in scores.items()), flush=True)


def _letter_probabilities(line: Line, scorer: Reader) -> Tensor:
    shown = line.letters > SPACE
    return probabilities_near(
        probabilities_of(scorer, line.line_crop), line.letters[shown], line.places[shown] // STRIDE
    )


def _features(line_crops: Sequence[LineCrop], scorer: Reader) -> Tensor:
    return torch.cat([scorer.glimpses(line_crop.tensor()[None])[0] for line_crop in line_crops])


def _variety(lines: Sequence[Line]) -> float:
    """The pixels' variance among the paintings of one letter, in thousandths. It falls if the guide is copied."""
    cells = defaultdict(list)
    for line in lines:
        for letter, place in zip(line.letters, line.places, strict=True):
            cells[letter].append(line.line_crop.ink[:, place - STRIDE : place + STRIDE] / 255)
    spreads = [len(own) * np.var(own, 0).mean() for own in cells.values()]
    return 1000 * float(sum(spreads)) / sum(map(len, cells.values()))
