"""
Finds where each symbol of a labelled real line is, by forced alignment with a trained reader. A better reader aligns
more lines, so run it again as training goes on: it tries those that are left.
"""

import argparse
import base64
import json
import re
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor

from trainkit.device import keep_kernels
from trainkit.fitting import mixed_precision

from .batches import CELL, MARGIN, framed, make_batch
from .detector import Maps, boxes_from, peaks
from .layout import scaled
from .model_folder import load_reader
from .reader import Reader
from .samples import DIGIT_PIXELS, Floats, Sample, Vocabulary, decode, grey_of, read_lines
from .text_features import TextFeatures

# Lower than in reading: a faint symbol that the label names must be among the proposals.
LEAST_SCORE = 0.05
# Logarithms of probabilities: what one misread symbol can cost, and the worst that an alignment may be at any one edge
# and on average.
WORST_LABEL, WORST_EDGE, WORST_MEAN = -6.0, -7.0, -2.0
SURE_LOGIT = 1.5
# Commands whose symbols the detector may propose in pieces.
IN_PIECES = ("sin", "cos", "tan", "log", "lim", "pi", "text{□}")
# In heights of a digit.
ROW_PITCH = 1.5
# Aligned lines are stored with digits this high, as drawn samples are.
STORED_DIGIT = 30


def best_places(sample: Sample, nodes: Tensor, edges: Tensor) -> list[int]:
    """
    The proposal for each symbol that scores the tree best, by dynamic programming from the leaves.
    `nodes` is [symbols, proposals], and `edges` [child, parent, relation] over proposals.
    """
    order = [int(np.argmin(sample.relations))]
    for parent in order:
        order += [int(child) for child in np.flatnonzero(sample.parents == parent) if child != parent]
    totals, choices = nodes.clone(), {}
    for child in reversed(order[1:]):
        best, choices[child] = (totals[child][:, None] + edges[:, :, sample.relations[child]]).max(0)
        totals[sample.parents[child]] += best
    places = [int(totals[order[0]].argmax())] * len(order)
    for child in order[1:]:
        places[child] = int(choices[child][places[sample.parents[child]]])
    return places


def with_leftovers(box: Floats, leftovers: Floats, reach: float) -> Floats:
    """The box grown over the unused proposals that lie level with it and within reach, or right on it."""
    for piece in leftovers[np.argsort(np.abs(leftovers[:, 0] - box[0]))]:
        shared = np.minimum(box[2:], piece[2:]) - np.maximum(box[:2], piece[:2])
        is_in_column, is_level = shared > 0.5 * np.minimum(box[2:] - box[:2], piece[2:] - piece[:2])
        if (is_level and shared[0] > -reach) or (is_in_column and shared[1] > 0):
            box = np.concatenate([np.minimum(box[:2], piece[:2]), np.maximum(box[2:], piece[2:])])
    return box


def is_unexplained(box: Floats, found: Floats) -> bool:
    """A symbol in the midst of a line that is none of the label's shows that the alignment has slipped."""
    centre = (box[:2] + box[2:]) / 2
    is_within = (found[:, :2] < centre) & (centre < found[:, 2:])
    return bool(is_within[:, 1].sum() >= 2 and not is_within.all(1).any())


def digit_in(line: Sample, vocabulary: Vocabulary) -> float:
    """The height of a digit, from the taller of the symbols that show it: the others may be scripts."""
    heights = []
    for label, (_, top, _, bottom) in zip(line.labels, line.boxes, strict=True):
        if re.fullmatch(r"[\dA-Zbdhk]", vocabulary.labels[label]):
            heights.append(bottom - top)
        elif re.fullmatch("[acemnrsuvwxz]", vocabulary.labels[label]):
            heights.append(1.35 * (bottom - top))
    return float(np.quantile(heights, 0.7)) if heights else line.digit


class Aligner:
    def __init__(self, reader: Reader, vocabulary: Vocabulary, features: TextFeatures) -> None:
        self.reader, self.vocabulary, self.features = reader, vocabulary, features

    def align(self, line: Sample) -> Sample | None:
        """The line with its boxes, or None if its label does not fit what the reader sees."""
        guess = len(line.darkness) / (ROW_PITCH * self._rows_in(line))
        for digit in (guess, guess / 1.35):
            if aligned := self._align_at_size(replace(line, digit=digit)):
                return replace(aligned, digit=digit_in(aligned, self.vocabulary))
        return None

    def _rows_in(self, line: Sample) -> float:
        """How many lines of writing high it is. A rule takes none, and a fraction less than two."""
        relations = [self.vocabulary.relations[relation] for relation in line.relations if relation >= 0]
        rules = [self.vocabulary.labels[label] for label in line.labels].count("\\hline")
        return (1 + relations.count("line_start") - rules) * (1.6 if "over" in relations else 1)

    def _detect(self, line: Sample) -> Maps:
        none = line.labels[:0]
        scale = DIGIT_PIXELS / line.digit
        picture = scaled(Sample(line.darkness, line.digit, line.boxes, none, none, none, none), scale, scale)
        height = -(-(len(picture.darkness) + MARGIN) // CELL) * CELL
        return self.reader.detect(make_batch([framed(picture, height, MARGIN)], self.vocabulary, self.features))

    def _align_at_size(self, line: Sample) -> Sample | None:
        maps = self._detect(line)
        all_boxes = boxes_from(maps.reaches)
        scores, cells = peaks(maps.logits, all_boxes).flatten().topk(2 * len(line.labels) + 12)
        scores, boxes = scores[scores > LEAST_SCORE], all_boxes.flatten(1)[:, cells[scores > LEAST_SCORE]].T
        if len(scores) < len(line.labels):
            return None
        parsed, _ = self.reader.parse(maps, boxes[None], scores[None], torch.ones(1, len(scores), dtype=torch.bool))
        objectness, labels, _, parents, relations = (one[0].float() for one in parsed)
        exists = F.logsigmoid(objectness)
        likelihoods = labels.log_softmax(-1).clamp(min=WORST_LABEL)[:, line.labels].T
        # To take a proposal is also not to leave it out, hence the odds.
        nodes = likelihoods + 0.7 * objectness.clamp(-6, 3)
        edges = (parents + 0.5 * exists).log_softmax(-1)[..., None] + relations.log_softmax(-1)
        edges[range(len(scores)), range(len(scores))] = -1e4
        places = best_places(line, nodes, edges)

        hung = edges[places, [places[parent] for parent in line.parents], line.relations][
            torch.tensor(line.relations >= 0)
        ]
        score = likelihoods[range(len(places)), places].sum() + hung.sum()
        if len(set(places)) < len(places) or (hung < WORST_EDGE).any() or score < WORST_MEAN * len(places):
            return None
        found, unused = boxes[places].numpy(), [at for at in range(len(scores)) if at not in places]
        leftovers = boxes[[at for at in unused if objectness[at] > -0.5]].numpy()
        for symbol, label in enumerate(line.labels):
            if self.vocabulary.labels[label][1:] in IN_PIECES:
                found[symbol] = with_leftovers(found[symbol], leftovers, 0.3 * DIGIT_PIXELS)
        if any(is_unexplained(boxes[at].numpy(), found) for at in unused if objectness[at] > SURE_LOGIT):
            return None
        return replace(line, boxes=(found - MARGIN) * line.digit / DIGIT_PIXELS)


def encode(record: dict[str, Any], aligned: Sample) -> str:
    scale = min(1, STORED_DIGIT / aligned.digit)
    grey = cv2.resize(grey_of(record), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    boxes = (aligned.boxes.astype(float) * scale).round(1).tolist()
    stored = base64.b64encode(zlib.compress(grey.tobytes(), 1)).decode()
    size = {"width": grey.shape[1], "height": grey.shape[0], "digit": aligned.digit * scale}
    return json.dumps({**record, **size, "boxes": boxes, "grey": stored}) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser("python -m pixelnet.align", description=__doc__)
    parser.add_argument("samples", type=Path, help="a folder of samples, whose aligned-1.jsonl is added to")
    parser.add_argument("model", type=Path, help="a pixel reader's folder, or a trainer's checkpoint")
    options = parser.parse_args()
    keep_kernels()
    torch.set_num_threads(1)
    vocabulary = Vocabulary.read(options.samples)
    reader = Reader(vocabulary).eval()
    if options.model.is_dir():
        load_reader(reader, options.model)
    else:
        reader.load_state_dict(torch.load(options.model)["model"])
    aligner = Aligner(reader, vocabulary, TextFeatures(options.samples))
    done = [json.loads(line)["source"] for line in read_lines(options.samples, "aligned")]
    records = [one for one in map(json.loads, read_lines(options.samples, "lines")) if one["source"] not in done]
    with torch.no_grad(), mixed_precision():
        found = [(record, aligner.align(decode(record, vocabulary))) for record in records]
    lines = [encode(record, aligned) for record, aligned in found if aligned]
    with (options.samples / "aligned-1.jsonl").open("a", encoding="utf-8") as file:
        file.writelines(lines)
    print(f"{len(lines)} more lines were aligned, and {len(records) - len(lines)} are left")


if __name__ == "__main__":
    main()
