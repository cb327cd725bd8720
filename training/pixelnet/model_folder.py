"""The files of a pixel reader, as `src/recognition/formula/pixels/networks.ts` runs them: one picture at a time."""

import json
from dataclasses import asdict
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.export import Dim

from trainkit.onnx_files import Input, load_onnx, save_onnx

from .detector import FINE, MIDDLE, boxes_from, peaks, pooled
from .reader import Reader
from .samples import Vocabulary
from .text_features import CHANNELS

FORMAT_VERSION = 1


class AdapterGraph(nn.Module):
    def __init__(self, reader: Reader) -> None:
        super().__init__()
        self.net = reader.adapter

    def forward(self, low: Tensor, mid: Tensor, high: Tensor) -> Tensor:
        text: Tensor = self.net(pooled([low, mid, high]))
        return text


class DetectorGraph(nn.Module):
    def __init__(self, reader: Reader) -> None:
        super().__init__()
        self.net = reader.detector

    def forward(self, darkness: Tensor, text: Tensor) -> tuple[Tensor, ...]:
        maps = self.net(darkness, text)
        boxes = boxes_from(maps.reaches)
        return peaks(maps.logits, boxes), boxes, maps.fine, maps.middle


class ParserGraph(nn.Module):
    def __init__(self, reader: Reader) -> None:
        super().__init__()
        self.net = reader.parser

    def forward(self, fine: Tensor, middle: Tensor, boxes: Tensor, scores: Tensor) -> tuple[Tensor, ...]:
        appearance = self.net.appearance(fine, middle, boxes)
        found = self.net(appearance[None], boxes[None], scores[None], torch.ones_like(scores[None]))
        labels, styles, relations = (one[0].log_softmax(-1) for one in (found.labels, found.styles, found.relations))
        return found.objectness[0], labels, styles, found.parents[0], relations


def save_reader(reader: Reader, vocabulary: Vocabulary, folder: Path) -> None:
    rows, columns, proposals = 3, 5, 7
    row, column = Dim("rows", min=1), Dim("columns", min=1)

    def maps(channels: int, down: int, across: int) -> Input:
        """So many cells down and across to each of the coarsest."""
        return torch.rand(1, channels, down * rows, across * columns), {2: down * row, 3: across * column}

    folder.mkdir(parents=True, exist_ok=True)
    features = {name: maps(CHANNELS[at], 4 >> at, 4) for at, name in enumerate(["low", "mid", "high"])}
    save_onnx(AdapterGraph(reader), features, ["text"], folder / "adapter.onnx")
    pictures = {"darkness": maps(1, 16, 16), "text": maps(MIDDLE, 2, 2)}
    save_onnx(DetectorGraph(reader), pictures, ["scores", "boxes", "fine", "middle"], folder / "detector.onnx")
    found: dict[str, Input] = {
        "fine": maps(FINE, 4, 4),
        "middle": maps(MIDDLE, 2, 2),
        "boxes": (torch.rand(proposals, 4).cumsum(1), {0: Dim("proposals", min=1)}),
    }
    found["scores"] = (torch.rand(proposals), found["boxes"][1])
    outputs = ["objectness", "labels", "styles", "parents", "relations"]
    save_onnx(ParserGraph(reader), found, outputs, folder / "parser.onnx")
    (folder / "vocabulary.json").write_text(
        json.dumps({"version": FORMAT_VERSION, **asdict(vocabulary)}) + "\n", "utf-8"
    )


def load_reader(reader: Reader, folder: Path) -> None:
    load_onnx(AdapterGraph(reader), folder / "adapter.onnx")
    load_onnx(DetectorGraph(reader), folder / "detector.onnx")
    load_onnx(ParserGraph(reader), folder / "parser.onnx")
