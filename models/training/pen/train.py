"""Trains the pen: `python -m pen.train --data FOLDER --out FOLDER`."""

import argparse
import subprocess
from pathlib import Path

import torch
from torch import Tensor

from mathnet.examples import DIST
from pen.drawings import Drawings
from pen.export import export, load_shipped
from pen.network import Pen
from pen.objective import FlowMatching
from trainkit.fitting import DEVICE, Schedule, fit

WRITERS_PER_BATCH = 64
LEARNING_RATE = 3e-3


def train(pen: Pen, drawings: Drawings, schedule: Schedule, checkpoint: Path) -> None:
    pen.planner.known_forms.zero_()[drawings.glyphs.symbols, drawings.glyphs.forms] = 1
    objective = FlowMatching()

    def next_loss() -> Tensor:
        return pen.loss(drawings.episodes(WRITERS_PER_BATCH).to(DEVICE), objective)

    fit(pen, next_loss, schedule, checkpoint, lambda: f"{len(drawings.writers)} drawings")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="a folder with math-ink, symbols and letters")
    parser.add_argument("--out", type=Path, required=True, help="the model folder to write")
    parser.add_argument("--work", type=Path, default=Path(".cache/pen"), help="for the checkpoint: a run resumes")
    parser.add_argument("--minutes", type=float, default=24, help="processor time to train for")
    parser.add_argument("--start-from", type=Path, help="a model folder whose weights to start from")
    options = parser.parse_args()

    torch.manual_seed(0)
    subprocess.run(["node", DIST / "training/pen/prepare.js", options.data, options.work], check=True)
    drawings = Drawings(options.work)
    pen = Pen(len(drawings.labels))
    if options.start_from:
        load_shipped(pen, options.start_from)
    train(pen, drawings, Schedule(LEARNING_RATE, minutes=options.minutes), options.work / "pen.pt")
    export(pen, drawings, options.out)
    subprocess.run(["node", DIST / "training/pen/learn-layout.js", options.data, options.out], check=True)


if __name__ == "__main__":
    main()
