"""A model folder's files, as `src/recognition/formula/networks.ts` runs them: one formula at a time, unpadded."""

import json
from pathlib import Path

import torch
from torch import Tensor, nn

from mathnet.decoders import Decoder
from mathnet.encoder import Encoder
from mathnet.examples import Layout
from mathnet.memory import memory_of, memory_width
from mathnet.stroke_net import WIDTH, StrokeScores
from trainkit.onnx_files import Input, load_onnx, save_onnx, take_weights, weights_in

FORMAT_VERSION = 1


class StrokeGraph(nn.Module):
    def __init__(self, encoder: Encoder) -> None:
        super().__init__()
        self.net = encoder.strokes

    def forward(self, points: Tensor, traced: Tensor) -> tuple[Tensor, ...]:
        return tuple(scores[0] for scores in self.net(points[None], traced, torch.ones_like(points[None, :, 0, 0])))


class SymbolGraph(nn.Module):
    def __init__(self, encoder: Encoder, layout: Layout) -> None:
        super().__init__()
        self.net = encoder.symbols
        self.layout = layout

    def forward(
        self, points: Tensor, states: Tensor, members: Tensor, patches: Tensor, fusion: Tensor
    ) -> tuple[Tensor, ...]:
        scores = self.net(points[None], states[None], members[None], self.net.see(patches)[None] * fusion)
        choices = (scores.labels, scores.parents, scores.relations)
        return *(logits[0].log_softmax(-1) for logits in choices), memory_of(scores, self.layout)[0]


def save_encoder(encoder: Encoder, layout: Layout, folder: Path) -> None:
    strokes, symbols, side = 7, 5, layout.patch_side
    points: Input = (torch.rand(strokes, layout.points_per_stroke, 2), {0: "strokes"})
    stroke_inputs = {"points": points, "traced": (torch.zeros(1), {})}
    symbol_inputs = {
        "points": points,
        "states": (torch.rand(strokes, WIDTH), {0: "strokes"}),
        "members": (torch.ones(symbols, strokes), {0: "symbols", 1: "strokes"}),
        "patches": (torch.rand(symbols, 2, side, side), {0: "symbols"}),
        "fusion": (torch.ones(1), {}),
    }
    folder.mkdir(parents=True, exist_ok=True)
    save_onnx(StrokeGraph(encoder), stroke_inputs, list(StrokeScores._fields), folder / "strokes.onnx")
    symbol_outputs = ["labels", "parents", "relations", "memory"]
    save_onnx(SymbolGraph(encoder, layout), symbol_inputs, symbol_outputs, folder / "symbols.onnx")
    vocabulary = {"version": FORMAT_VERSION, "labels": layout.labels, "relations": layout.relations}
    (folder / "vocabulary.json").write_text(json.dumps(vocabulary) + "\n", "utf-8")


def load_encoder(encoder: Encoder, layout: Layout, folder: Path) -> None:
    load_onnx(StrokeGraph(encoder), folder / "strokes.onnx")
    load_relabelled(SymbolGraph(encoder, layout), layout, folder / "symbols.onnx")


def load_relabelled(network: nn.Module, layout: Layout, path: Path) -> None:
    """Loads a network of another vocabulary. The labels that both have keep their weights."""
    old = json.loads(path.with_name("vocabulary.json").read_text("utf-8"))["labels"]
    shared = torch.tensor([(at, old.index(label)) for at, label in enumerate(layout.labels) if label in old])
    stored = weights_in(path)
    for name, own in network.state_dict().items():
        if "label" in name:
            # An embedding has a row for the mask before those of the labels.
            lead = len(own) - len(layout.labels)
            rows = own.clone()
            rows[:lead], rows[lead + shared[:, 0]] = stored[name][:lead], stored[name][lead + shared[:, 1]]
            stored[name] = rows
    take_weights(network, stored, path.name)


def save_decoder(decoder: Decoder, layout: Layout, path: Path) -> None:
    readings, length = 3, 6
    inputs: dict[str, Input] = {"memory": (torch.rand(1, length, memory_width(layout)), {1: "length"})}
    for name in ("labels", "modifiers"):
        inputs[name] = (torch.zeros(readings, length, dtype=torch.int32), {0: "readings", 1: "length"})
    save_onnx(decoder, inputs, ["label_scores", "modifier_scores"], path)
