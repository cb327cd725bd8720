"""Trains the reader: `python -m words.train FOLDER[:SHARE]... --out FOLDER`."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from words.batches import Batch, Batches
from words.decoding import character_error
from words.line_crops import LineCrop, line_crops_of
from words.network import Reader

FRESH_RATE, TUNING_RATE = 4e-3, 5e-4
# The glimpses are asked for their letters too. That speeds up the start, and keeps each letter's peak over its ink.
GLIMPSE_WEIGHT = 0.3

Sets = Sequence[tuple[Sequence[LineCrop], float]]


def loss_of(reader: Reader, batch: Batch) -> Tensor:
    glimpses = reader.glimpses(batch.ink.to(DEVICE))
    targets = torch.tensor([letter for own in batch.letters for letter in own])
    frame_counts = torch.tensor([own.stop - own.start for own in batch.frames])
    letter_counts = torch.tensor([len(own) for own in batch.letters])

    def ctc(frames: Tensor) -> Tensor:
        scores = reader.verdict(frames).float().log_softmax(-1)[0]
        apart = nn.utils.rnn.pad_sequence([scores[own] for own in batch.frames])
        return F.ctc_loss(apart, targets, frame_counts, letter_counts, reduction="sum", zero_infinity=True)

    return (ctc(reader.contexts(glimpses)) + GLIMPSE_WEIGHT * ctc(glimpses)) / len(targets)


def train(reader: Reader, sets: Sets, schedule: Schedule, checkpoint: Path, seed: int = 0) -> None:
    batches = Batches(sets, seed)
    some = sets[0][0][:: max(1, len(sets[0][0]) // 40)]

    def measure() -> str:
        return f"character error on training lines {character_error(reader, some):.1f}"

    fit(reader, lambda: loss_of(reader, batches.next()), schedule, checkpoint, measure)


def folder_with_share(text: str) -> tuple[Path, float]:
    folder, _, share = text.rpartition(":")
    return (Path(folder), float(share)) if share.replace(".", "", 1).isdigit() and folder else (Path(text), 1.0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", type=folder_with_share, metavar="FOLDER[:SHARE]", help="with a labels.tsv")
    parser.add_argument("--out", type=Path, required=True, help="the model folder to write")
    parser.add_argument("--work", type=Path, default=Path(".cache/words"), help="for the checkpoint: a run resumes")
    parser.add_argument("--minutes", type=float, default=24, help="processor time to train for")
    parser.add_argument("--steps", type=float, default=float("inf"), help="ends the run sooner")
    parser.add_argument("--start-from", type=Path, help="a model folder whose weights to start from")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()

    torch.manual_seed(options.seed)
    sets = [(line_crops_of(folder, options.work), share) for folder, share in options.sets]
    reader = Reader.load(options.start_from) if options.start_from else Reader()
    schedule = Schedule(TUNING_RATE if options.start_from else FRESH_RATE, options.minutes, options.steps)
    train(reader, sets, schedule, options.work / f"{options.out.name}.pt", options.seed)
    reader.save(options.out)


if __name__ == "__main__":
    main()
