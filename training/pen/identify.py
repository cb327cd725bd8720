"""Measures style: a classifier that knows only real ink names the writer of generated formulas."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn

from pen.drawings import MAX_STROKES, SHAPE_LENGTH
from trainkit.paths import BUILD

WIDTH = 256
STEPS = 2500
BATCH = 128


class Classifier(nn.Module):
    """From one symbol to logits over the writers. It shares nothing with the pen."""

    def __init__(self, labels: list[str], writers: int) -> None:
        super().__init__()
        self.labels = labels
        self.shape = nn.Linear(SHAPE_LENGTH, WIDTH)
        self.form = nn.Embedding(len(labels) * MAX_STROKES, WIDTH)
        nn.init.normal_(self.form.weight, std=0.2)
        self.layers = nn.Sequential(
            nn.GELU(), nn.Dropout(0.2), nn.Linear(WIDTH, WIDTH), nn.GELU(), nn.Dropout(0.2), nn.Linear(WIDTH, writers)
        )

    def encode(self, glyphs: list[dict[str, Any]]) -> tuple[Tensor, Tensor]:
        forms = [self.labels.index(glyph["label"]) * MAX_STROKES + glyph["form"] for glyph in glyphs]
        return torch.tensor([glyph["shape"] for glyph in glyphs], dtype=torch.float), torch.tensor(forms)

    def forward(self, shapes: Tensor, forms: Tensor) -> Tensor:
        logits: Tensor = self.layers(self.shape(shapes) + self.form(forms))
        return logits


def train(classifier: Classifier, samples: list[dict[str, Any]]) -> None:
    shapes, forms = classifier.encode([glyph for sample in samples for glyph in sample["glyphs"]])
    writers = torch.tensor([sample["writer"] for sample in samples for _ in sample["glyphs"]])
    optimiser = torch.optim.AdamW(classifier.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 5e-3, total_steps=STEPS)
    for _ in range(STEPS):
        # Every writer equally often, so that naming the most prolific gains nothing.
        batch = torch.multinomial(1 / writers.bincount()[writers], BATCH, replacement=True)
        logits = classifier(shapes[batch] + 0.04 * torch.randn(BATCH, SHAPE_LENGTH), forms[batch])
        optimiser.zero_grad()
        torch.autograd.backward(nn.functional.cross_entropy(logits, writers[batch], label_smoothing=0.1))
        optimiser.step()
        schedule.step()
    classifier.eval()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the training folder")
    data = parser.parse_args().data
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "samples.json"
        subprocess.run(["node", BUILD / "training/pen/data/style-samples.js", data, path], check=True)
        samples = json.loads(path.read_text())

    torch.manual_seed(0)
    labels = sorted({glyph["label"] for sample in samples for glyph in sample["glyphs"]})
    classifier = Classifier(labels, writers=len({sample["writer"] for sample in samples}))
    train(classifier, [sample for sample in samples if sample["set"] == "training"])
    for name in sorted({sample["set"] for sample in samples} - {"training"}):
        tests = [sample for sample in samples if sample["set"] == name]
        votes = [classifier(*classifier.encode(test["glyphs"])).log_softmax(-1).sum(0) for test in tests]
        right = sum(int(vote.argmax()) == test["writer"] for vote, test in zip(votes, tests, strict=True))
        print(f"{name}: {right / len(tests):.1%} of {len(tests)} formulas")


if __name__ == "__main__":
    main()
