"""Trains and scores the glyph GAN: `python -m brush.rival FOLDER... --test FOLDER --brush FOLDER --scorer FOLDER`."""

from pathlib import Path

import torch
from torch import Tensor, nn

from brush.fitting import calligrapher_of, line_sets, parser_for, windows_of
from brush.folder import Brush
from brush.gan import GlyphGan
from brush.scores import print_scores, scores_of, some_of
from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from words.line_crops import line_crops_of
from words.network import Reader

LEARNING_RATE, WINDOWS_PER_STEP = 1e-3, 12


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--test", type=Path, required=True, help="labelled handwriting by other writers")
    parser.add_argument("--brush", type=Path, required=True, help="a model folder, whose styles and layout are used")
    parser.add_argument("--scorer", type=Path, required=True, help="a reader other than the checker")
    parser.add_argument("--minutes", type=float, default=8, help="processor time to train for")
    options = parser.parse_args()

    torch.manual_seed(0)
    brush, gan = Brush.load(options.brush), GlyphGan()
    windows = windows_of(line_sets(options.sets, options), brush.encoder, options.work)

    def next_loss() -> Tensor:
        ink, condition = windows.draw(WINDOWS_PER_STEP)
        return gan.loss(ink.to(DEVICE), condition.to(DEVICE))

    def optimisers(model: nn.Module) -> list[torch.optim.Optimizer]:
        return [torch.optim.Adam(model.parameters(), betas=(0.0, 0.99))]

    schedule = Schedule(LEARNING_RATE, options.minutes)
    fit(gan, next_loss, schedule, options.work / "gan.pt", lambda: "both losses", make_optimisers=optimisers)
    line_crops = line_crops_of(options.test, options.work)
    calligrapher = calligrapher_of(line_crops, brush, options)
    print_scores(
        "glyph GAN", scores_of(gan.cpu().generator, some_of(line_crops), calligrapher, Reader.load(options.scorer))
    )


if __name__ == "__main__":
    main()
