"""What the brush's commands share: their data, and the diffusion's training loop."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import torch
import torch.nn.functional as F
from torch import Tensor

from brush.diffusion import Guided, diffusion_loss
from brush.folder import Brush
from brush.lines import Guides, Line, Windows, placed
from brush.network import Denoiser
from brush.noise_shift import shifted_levels
from brush.painting import Calligrapher
from brush.style import Hands, StyleEncoder
from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from trainkit.paths import REPOSITORY
from words.line_crops import LineCrop, line_crops_of
from words.network import Reader
from words.train import folder_with_share

WINDOWS_PER_STEP, CALIBRATION_WINDOWS = 32, 64
DROPPED = 0.1
# The share of steps on pictures of half the size, for previews.
HALVED = 0.1

LineSets = list[tuple[list[Line], float]]


def add_shared_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--work", type=Path, default=Path(".cache/words"), help="for checkpoints: a run resumes")
    parser.add_argument("--checker", type=Path, default=REPOSITORY / "models/words", help="the reader that labels")


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("sets", nargs="+", type=folder_with_share, metavar="FOLDER[:SHARE]", help="with a labels.tsv")
    add_shared_options(parser)
    return parser


def line_sets(sets: Sequence[tuple[Path, float]], options: argparse.Namespace) -> LineSets:
    checker = Reader.load(options.checker)
    return [(placed(line_crops_of(folder, options.work), checker), share) for folder, share in sets]


def windows_of(sets: LineSets, encoder: StyleEncoder, work: Path) -> Windows:
    return Windows(sets, Hands(encoder, [line.line_crop for lines, _ in sets for line in lines]), Guides(work))


def calligrapher_of(line_crops: Sequence[LineCrop], brush: Brush, options: argparse.Namespace) -> Calligrapher:
    """The letters that the checker reads show how widely each hand is spaced. No transcript is used."""
    lines = placed([replace(line_crop, text="") for line_crop in line_crops], Reader.load(options.checker), trust=0)
    return Calligrapher(lines, Hands(brush.encoder, line_crops), Guides(options.work), brush.bearings)


def next_diffusion_loss(network: Denoiser, windows: Windows, count: int = WINDOWS_PER_STEP) -> Tensor:
    ink, condition = windows.draw(count)
    if torch.rand(()) < HALVED:
        ink, condition = F.avg_pool2d(ink, 2), condition.halved()
    return diffusion_loss(network, ink.to(DEVICE), condition.thinned(DROPPED).to(DEVICE))


def train(network: Denoiser, windows: Windows, schedule: Schedule, checkpoint: Path) -> None:
    fit(
        network,
        lambda: next_diffusion_loss(network, windows),
        schedule,
        checkpoint,
        lambda: f"{len(windows.lines)} lines",
    )
    network.cpu()


def preview_levels(network: Denoiser, windows: Windows) -> list[float]:
    ink, condition = windows.draw(CALIBRATION_WINDOWS)
    return shifted_levels(Guided(network).velocity(condition.halved()), F.avg_pool2d(ink, 2))
