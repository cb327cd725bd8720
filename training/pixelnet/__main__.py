"""Trains the pixel reader and writes its files. Run it again with the same --work to go on where it stopped."""

import argparse
import math
from pathlib import Path

import torch

from trainkit.device import keep_kernels
from trainkit.fitting import Schedule

from .feed import KINDS, Feed
from .model_folder import load_reader, save_reader
from .reader import Reader
from .train import train


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m pixelnet", description=__doc__)
    add = parser.add_argument
    add("samples", type=Path, help="a folder of samples: see docs/training.md")
    add("--out", type=Path, required=True, help="the folder to write")
    add("--work", type=Path, required=True, help="a folder for checkpoints")
    add("--start-from", type=Path, help="a folder whose weights to start from")
    add("--minutes", type=float, default=120, help="processor time (default: %(default)s)")
    add("--steps", type=int, default=math.inf, help="end after this many steps, if that is sooner")
    add("--learning-rate", type=float, default=2e-3, help="at its peak (default: %(default)s)")
    add("--without", nargs="*", choices=list(KINDS), default=[], help="kinds of samples to leave out")
    add("--threads", type=int, default=1, help="batches to learn from at once (default: %(default)s)")
    return parser.parse_args()


def main() -> None:
    options = parse_arguments()
    keep_kernels()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    feed = Feed(options.samples, options.without)
    reader = Reader(feed.vocabulary)
    if options.start_from:
        load_reader(reader, options.start_from)
    schedule = Schedule(options.learning_rate, options.minutes, options.steps)
    train(reader, feed, schedule, options.threads, options.work / "reader.pt")
    save_reader(reader, feed.vocabulary, options.out)


if __name__ == "__main__":
    main()
