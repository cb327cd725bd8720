"""
Finds where each symbol of a labelled real line is, by forced alignment with a trained reader. A better reader aligns
more lines, so run it again as training goes on.
"""

import argparse
import base64
import json
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor

from trainkit.fitting import mixed_precision

from .detector import Maps, boxes_from, peaks
from .layout import scaled
from .model_folder import load_reader
from .reader import Reader
from .samples import DIGIT_PIXELS, Floats, Sample, Vocabulary, decode, grey_of, read_lines
from .strips import CELL, MARGIN, framed, make_strip
from .text_features import TextFeatures

# Lower than in reading: a faint symbol that the label names must be among the proposals.
LEAST_SCORE = 0.05
# Logarithms of probabilities: what one misread symbol can cost, and the worst that an alignment may be at any one edge
# and on average.
WORST_LABEL, WORST_EDGE, WORST_MEAN = -6.0, -7.0, -2.2
# Aligned lines are stored with digits this high, as drawn samples are.
STORED_DIGIT = 30


def best_places(sample: Sample, nodes: Tensor, edges: Tensor) -> tuple[list[int], float]:
    """
    The proposal for each symbol that scores the tree best, and that score, by dynamic programming from the leaves.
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
    return places, float(totals[order[0]].max())


def with_leftovers(box: Floats, leftovers: Floats, reach: float) -> Floats:
    """A function's name or a Chinese character may have been proposed in pieces."""
    for piece in leftovers[np.argsort(np.abs(leftovers[:, 0] - box[0]))]:
        shared = np.minimum(box[2:], piece[2:]) - np.maximum(box[:2], piece[:2])
        if shared[0] > -reach and shared[1] > 0.5 * min(box[3] - box[1], piece[3] - piece[1]):
            box = np.concatenate([np.minimum(box[:2], piece[:2]), np.maximum(box[2:], piece[2:])])
    return box


class Aligner:
    def __init__(self, reader: Reader, vocabulary: Vocabulary, features: TextFeatures) -> None:
        self.reader, self.vocabulary, self.features = reader, vocabulary, features

    def align(self, line: Sample) -> Sample | None:
        """The line with its boxes, or None if its label does not fit what the reader sees."""
        for _ in range(2):
            maps = self._detect(line, None)
            weights = maps.logits.sigmoid() ** 4
            line = replace(line, digit=line.digit * float(((maps.sizes * weights).sum() / weights.sum()).exp()))
        return self._align_at_size(line) or self._align_at_size(replace(line, digit=line.digit / 1.25))

    def _detect(self, line: Sample, features: TextFeatures | None) -> Maps:
        none = line.labels[:0]
        scale = DIGIT_PIXELS / line.digit
        picture = scaled(Sample(line.darkness, line.digit, line.boxes, none, none, none, none), scale, scale)
        height = -(-(len(picture.darkness) + MARGIN) // CELL) * CELL
        return self.reader.detect(make_strip([framed(picture, height, MARGIN)], self.vocabulary, features))

    def _align_at_size(self, line: Sample) -> Sample | None:
        maps = self._detect(line, self.features)
        all_boxes = boxes_from(maps.reaches)
        scores, cells = peaks(maps.logits, all_boxes).flatten().topk(2 * len(line.labels) + 12)
        scores, boxes = scores[scores > LEAST_SCORE], all_boxes.flatten(1)[:, cells[scores > LEAST_SCORE]].T
        if len(scores) < len(line.labels):
            return None
        parsed, _ = self.reader.parse(maps, boxes[None], scores[None], torch.ones(1, len(scores), dtype=torch.bool))
        objectness, labels, _, parents, relations = (one[0].float() for one in parsed)
        exists = F.logsigmoid(objectness)
        nodes = labels.log_softmax(-1).clamp(min=WORST_LABEL)[:, line.labels].T + 0.5 * objectness.clamp(-6, 0)
        edges = (parents + 0.5 * exists).log_softmax(-1)[..., None] + relations.log_softmax(-1)
        edges[range(len(scores)), range(len(scores))] = -1e4
        places, score = best_places(line, nodes, edges)

        hung = edges[places, [places[parent] for parent in line.parents], line.relations][line.relations >= 0]
        if len(set(places)) < len(places) or (hung < WORST_EDGE).any() or score < WORST_MEAN * len(places):
            return None
        found = boxes[places].numpy()
        leftovers = boxes[[at for at in range(len(scores)) if at not in places and objectness[at] > -0.5]].numpy()
        for symbol, label in enumerate(line.labels):
            if self.vocabulary.labels[label][1:] in ("sin", "cos", "tan", "log", "lim", "text{□}"):
                found[symbol] = with_leftovers(found[symbol], leftovers, 0.3 * DIGIT_PIXELS)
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
    parser.add_argument("samples", type=Path, help="a folder of samples, to which aligned-1.jsonl is written")
    parser.add_argument("model", type=Path, help="a pixel reader's folder, or a trainer's checkpoint")
    options = parser.parse_args()
    torch.set_num_threads(1)
    vocabulary = Vocabulary.read(options.samples)
    reader = Reader(vocabulary).eval()
    if options.model.is_dir():
        load_reader(reader, options.model)
    else:
        reader.load_state_dict(torch.load(options.model)["model"])
    aligner = Aligner(reader, vocabulary, TextFeatures(options.samples))
    records = [json.loads(line) for line in read_lines(options.samples, "lines")]
    with torch.no_grad(), mixed_precision():
        found = [(record, aligner.align(decode(record, vocabulary))) for record in records]
    lines = [encode(record, aligned) for record, aligned in found if aligned]
    (options.samples / "aligned-1.jsonl").write_text("".join(lines), "utf-8")
    print(f"{len(lines)} of {len(records)} lines were aligned")


if __name__ == "__main__":
    main()
