"""Scores and times model folders as the product runs them."""

import argparse
import json
import subprocess
from pathlib import Path

import torch
from torch import Tensor

from pen.drawings import Glyphs
from pen.fitting import prepared
from pen.measuring.scores import Judge, percent, row
from trainkit.paths import BUILD

INVENTED_WRITERS, TRIES_AT_EACH_SYMBOL = 500, 16
HEADINGS = ["Pen", "Hands", "Legibility", "Feature distance", "Variety", "Likeness", "Shake", "Apart"]


def written(pen: str, labels: list[str], shown: Glyphs, symbols: Tensor, writers: Tensor) -> tuple[Glyphs, float]:
    """The drawings, and how many were made in a second of processor time."""
    samples = [
        [{"label": labels[symbol], "shape": shape, "form": form} for shape, symbol, form in zip(*own, strict=True)]
        for own in zip(shown.shapes.tolist(), shown.symbols.tolist(), shown.forms.tolist(), strict=True)
    ]
    pairs = zip(symbols.tolist(), writers.tolist(), strict=True)
    request = json.dumps({"shown": samples, "tests": [{"label": labels[i], "writer": writer} for i, writer in pairs]})
    command = ["node", str(BUILD / "training/pen/data/write-tests.js"), *pen.rsplit(":", 1)]
    reply = json.loads(subprocess.run(command, input=request, stdout=subprocess.PIPE, text=True, check=True).stdout)
    return Glyphs(torch.tensor(reply["shapes"]), symbols, torch.tensor(reply["forms"])), len(symbols) / reply["seconds"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pens", nargs="+", metavar="FOLDER:STEPS")
    parser.add_argument("--data", type=Path, required=True, help="a folder with math-ink, symbols and letters")
    parser.add_argument("--work", type=Path, default=Path(".cache/pen-methods"), help="for the judge's checkpoint")
    options = parser.parse_args()

    drawings = prepared(options.data, options.work)
    judge = Judge(drawings, options.work)
    tests = judge.tests.symbols
    alphabet = torch.arange(len(drawings.labels)).repeat(TRIES_AT_EACH_SYMBOL)
    symbols = torch.cat([*[tests] * 4, alphabet])
    invented = len(judge.shown.symbols) + torch.randint(INVENTED_WRITERS, symbols.shape)
    writers = torch.cat([judge.writers, judge.writers, *[invented[: len(tests)]] * 2, invented[: len(alphabet)]])
    headings = [*HEADINGS, "Whole alphabet", "Symbols/s"]
    print(row(*headings), row(*["---"] * len(headings)), sep="\n")
    for pen in options.pens:
        glyphs, rate = written(pen, drawings.labels, judge.shown, symbols, writers)
        *tries, all_symbols = (
            glyphs[rows] for rows in torch.arange(len(symbols)).split([len(tests)] * 4 + [len(alphabet)])
        )
        legible = f"{percent(judge.is_legible(all_symbols)):.1f}"
        print(row(pen, "shown", *judge.score(*tries[:2]).cells(), "", ""))
        print(row(pen, "invented", *judge.score(*tries[2:]).cells(), legible, f"{round(rate, -2):,.0f}"), flush=True)


if __name__ == "__main__":
    main()
