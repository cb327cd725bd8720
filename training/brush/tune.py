"""Tunes a brush for well-formed letters: `python -m brush.tune FOLDER[:SHARE]... --brush FOLDER --out FOLDER`."""

import copy
from dataclasses import replace
from pathlib import Path

import torch
from torch import Tensor

from brush.fitting import line_sets, next_diffusion_loss, parser_for, windows_of
from brush.folder import Brush
from brush.preference import marked_groups, preference_loss
from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from words.network import Reader

LEARNING_RATE, GROUPS_PER_STEP = 1.5e-4, 6
# Real handwriting is learnt from alongside, or the brush would please the checker with marks that no hand makes.
REAL_WEIGHT, REAL_PER_STEP = 4.0, 12


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--brush", type=Path, required=True, help="the model folder to start from")
    parser.add_argument("--out", type=Path, required=True, help="the model folder to write")
    parser.add_argument("--groups", type=int, default=800, help="how many texts to paint and have marked")
    parser.add_argument("--minutes", type=float, default=3, help="processor time to train for")
    parser.add_argument("--regional", action="store_true", help="keep the untuned network, for regional guidance")
    options = parser.parse_args()

    torch.manual_seed(0)
    brush = Brush.load(options.brush)
    windows = windows_of(line_sets(options.sets, options), brush.encoder, options.work)
    groups = marked_groups(brush.guided(), windows, Reader.load(options.checker), options.groups)
    if not groups:
        raise SystemExit("no group has both a right letter and a wrong one, so there is nothing to prefer")
    reference = copy.deepcopy(brush.network).to(DEVICE)

    def next_loss() -> Tensor:
        some = [groups[index] for index in torch.randint(len(groups), (GROUPS_PER_STEP,)).tolist()]
        real = next_diffusion_loss(brush.network, windows, REAL_PER_STEP)
        return preference_loss(brush.network, reference, some, DEVICE) + REAL_WEIGHT * real

    schedule = Schedule(LEARNING_RATE, options.minutes)
    fit(brush.network, next_loss, schedule, options.work / f"{options.out.name}.pt", lambda: f"{len(groups)} groups")
    replace(brush, reference=reference if options.regional else None).save(options.out)


if __name__ == "__main__":
    main()
