"""Trains the network that checks each symbol that the pen draws: `python -m pen.checker --data FOLDER --out FOLDER`."""

import argparse
from pathlib import Path

import torch
from torch import Tensor, nn

from pen.drawings import SHAPE_LENGTH, Drawings
from pen.fitting import prepared
from pen.recognisers import PictureReader, pictures_of
from trainkit.onnx_files import save_onnx

# In the picture's pixels. It learns from pens of any width, so a thick bar is no sign of two that ran together.
LEAST_REACH, MOST_REACH = 1.0, 3.2
# It checks with a pen as thick as a blurred photo shows.
CHECKING_REACH = 2.0
# A symbol passes at this probability, or else if it is clearer than this share of the real ones: o is like O and 0.
ENOUGH, UNCLEAR_SHARE = 0.6, 0.25
EXAMPLES_OF_EACH, STEPS = 100, 2500


class Checker(PictureReader):
    least: Tensor

    def __init__(self, symbols: int) -> None:
        super().__init__(symbols)
        self.register_buffer("least", torch.zeros(symbols))

    def features(self, shapes: Tensor, forms: Tensor) -> Tensor:
        reach = torch.empty_like(shapes[:, :1, None, None]).uniform_(LEAST_REACH, MOST_REACH)
        features: Tensor = self.layers(pictures_of(shapes, forms, reach)[:, None])
        return features

    def forward(self, shapes: Tensor, symbols: Tensor, forms: Tensor) -> Tensor:
        """The logarithm of each symbol's probability, less the least that passes."""
        logits: Tensor = self.verdict(self.layers(pictures_of(shapes, forms, CHECKING_REACH)[:, None]))
        own = logits.log_softmax(1).gather(1, symbols.long()[:, None])
        return own - nn.functional.embedding(symbols, self.least[:, None])


@torch.no_grad()
def set_thresholds(checker: Checker, drawings: Drawings) -> None:
    for symbol in range(len(drawings.labels)):
        glyphs = drawings.glyphs[drawings.any_of(torch.full((EXAMPLES_OF_EACH,), symbol))]
        unclear = checker(glyphs.shapes, glyphs.symbols, glyphs.forms).quantile(UNCLEAR_SHARE)
        checker.least[symbol] = unclear.exp().clamp(max=ENOUGH).log()


def train_checker(drawings: Drawings, work: Path, folder: Path) -> None:
    torch.manual_seed(1)
    checker = Checker(len(drawings.labels))
    checker.learn(drawings, work / "checker.pt", STEPS)
    set_thresholds(checker.cpu(), drawings)
    examples = {"shapes": torch.zeros(2, SHAPE_LENGTH), "symbols": torch.zeros(2).int(), "forms": torch.zeros(2).int()}
    inputs = {name: (example, {0: "symbols"}) for name, example in examples.items()}
    save_onnx(checker, inputs, ["margins"], folder / "check.onnx")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the folder that the pen learned from")
    parser.add_argument("--out", type=Path, required=True, help="the pen's model folder")
    parser.add_argument("--work", type=Path, default=Path(".cache/pen"), help="for the checkpoint: a run resumes")
    options = parser.parse_args()
    train_checker(prepared(options.data, options.work), options.work, options.out)


if __name__ == "__main__":
    main()
