"""Measures a pen's style toolkit: `python -m pen.measuring.styles --data DATA FOLDER`."""

import argparse
import json
from pathlib import Path

import torch
from torch import Tensor
from torch.nn.functional import normalize

from pen.export import load_weights
from pen.fitting import prepared
from pen.measuring.scores import Judge, percent, row
from pen.methods.directions import TRAITS, find_directions, trait_meter
from pen.network import Pen
from pen.recipes import Recipe

SAMPLE_COUNTS, DRAWS = (1, 8, 32), 50
EDIT, EDITED_WRITERS = 2.0, 200


def identified(pen: Pen, judge: Judge, count: int) -> float:
    """How often a writer's vector, from so many drawings, is nearest by angle to their vector from all their tests."""
    estimates = pen.enrol(judge.tests)[1]
    shown, usual = pen.enrol(judge.shown)[1], estimates.mean(0)
    known = normalize(torch.zeros_like(shown[:, 0]).index_add(0, judge.writers, estimates - usual), dim=-1)
    enrolled = torch.stack([shown[:, torch.randperm(shown.shape[1])[:count]].mean(1) for _ in range(DRAWS)])
    return percent(((enrolled - usual) @ known.T).argmax(-1) == torch.arange(len(known)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a model folder that was trained with tcf")
    parser.add_argument("--data", type=Path, required=True, help="a folder with math-ink, symbols and letters")
    parser.add_argument("--work", type=Path, default=Path(".cache/pen-methods"), help="for the judge's checkpoint")
    options = parser.parse_args()

    drawings = prepared(options.data, options.work)
    judge = Judge(drawings, options.work)
    torch.set_grad_enabled(False)
    pen = Recipe("tcf").build(len(drawings.labels)).eval()
    load_weights(pen, options.folder)
    for count in SAMPLE_COUNTS:
        print(f"{identified(pen, judge, count):.0f}% of writers are known from {count} drawings")

    population = json.loads((options.folder / "pen.json").read_text())["writers"]
    mean, spread = torch.tensor(population["mean"]), torch.tensor(population["spread"])
    meter = trait_meter(pen, drawings.labels)

    def measure(codes: Tensor) -> Tensor:
        return meter(mean + codes @ spread.T)

    codes = torch.randn(EDITED_WRITERS, len(mean))
    before = measure(codes)
    print(row("Direction", *TRAITS))
    for kind, directions in zip(("as fitted", "others held"), find_directions(measure, len(mean)), strict=True):
        for trait, direction in zip(TRAITS, directions, strict=True):
            changes = (measure(codes + EDIT * direction) - before).mean(0) / before.std(0)
            print(row(f"{trait}, {kind}", *(f"{change:+.1f}" for change in changes)))


if __name__ == "__main__":
    main()
