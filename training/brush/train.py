"""Trains the brush: `python -m brush.train FOLDER[:SHARE]... --out FOLDER`."""

from pathlib import Path

import torch

from brush.fitting import line_sets, parser_for, preview_levels, train, windows_of
from brush.folder import Brush
from brush.lines import bearings
from brush.network import Denoiser
from brush.style import learn_style
from trainkit.fitting import Schedule
from words.line_crops import line_crops_of

LEARNING_RATE = 3e-3


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--out", type=Path, required=True, help="the model folder to write")
    parser.add_argument("--minutes", type=float, default=20, help="processor time to train for")
    parser.add_argument("--start-from", type=Path, help="a model folder, whose way of reading a style is kept")
    parser.add_argument("--untranscribed", type=Path, nargs="+", default=[], help="more folders to learn styles from")
    options = parser.parse_args()

    torch.manual_seed(0)
    sets = line_sets(options.sets, options)
    lines = [line for own, _ in sets for line in own]
    if options.start_from:
        start = Brush.load(options.start_from)
        network, encoder = start.network, start.encoder
    else:
        others = [
            line_crop for folder in options.untranscribed for line_crop in line_crops_of(folder, options.work, False)
        ]
        network = Denoiser()
        encoder = learn_style([*(line.line_crop for line in lines), *others], options.work / "style.pt")
    windows = windows_of(sets, encoder, options.work)
    train(network, windows, Schedule(LEARNING_RATE, options.minutes), options.work / f"{options.out.name}.pt")
    Brush(network, encoder, bearings(lines), preview_levels(network, windows)).save(options.out)


if __name__ == "__main__":
    main()
