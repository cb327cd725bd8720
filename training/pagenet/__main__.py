"""python -m pagenet SAMPLES --out models/page --work DIR --minutes 180"""

import argparse
import shutil
from collections import defaultdict
from dataclasses import fields
from itertools import islice
from pathlib import Path

import torch
from torch import Tensor

from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from trainkit.onnx_files import load_onnx
from trainkit.quantise import save_quantised

from .crops import Batch, Crops
from .export import Reader, export
from .losses import accuracy_of, losses_of
from .network import PageNet
from .samples import Vocabulary

BATCH_SIZE = 10
HELD_OUT_BATCHES = 10


def on_device(batch: Batch) -> Batch:
    return Batch(*(getattr(batch, field.name).to(DEVICE) for field in fields(batch)))


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, help="a folder that make-samples.js has written")
    parser.add_argument("--out", type=Path, required=True, help="the model's folder")
    parser.add_argument("--work", type=Path, required=True, help="for the checkpoint, from which a run goes on")
    parser.add_argument("--start", type=Path, help="a page.onnx whose weights to start from")
    parser.add_argument("--minutes", type=float, default=float("inf"), help="of processor time")
    parser.add_argument("--steps", type=float, default=float("inf"))
    parser.add_argument("--rate", type=float, default=2e-3)
    options = parser.parse_args(arguments)
    if options.minutes == options.steps == float("inf"):
        parser.error("give --minutes or --steps")

    torch.set_flush_denormal(True)
    network = PageNet(Vocabulary.read(options.samples).class_counts)
    if options.start:
        load_onnx(Reader(network), options.start)
    network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    crops = Crops(options.samples, BATCH_SIZE)
    batches = map(on_device, crops)
    held_out = [on_device(batch) for batch in islice(crops.held_out(), HELD_OUT_BATCHES)]
    history: dict[str, list[float]] = defaultdict(list)

    def next_loss() -> Tensor:
        losses = losses_of(network, next(batches))
        for name, loss in losses.items():
            history[name].append(loss.item())
        return torch.stack(list(losses.values())).sum()

    def measure() -> str:
        counts = torch.stack([accuracy_of(network, batch) for batch in held_out]).sum(0)
        (labels, paths), (hand_labels, hand_paths) = (100 * counts[:, 1:] / counts[:, :1]).tolist()
        parts = " ".join(f"{name} {sum(values) / len(values):.3f}" for name, values in history.items())
        history.clear()
        return f"{parts}; print {labels:.1f}% paths {paths:.1f}%, hand {hand_labels:.1f}% paths {hand_paths:.1f}%"

    fit(network, next_loss, Schedule(options.rate, options.minutes, options.steps), options.work / "page.pt", measure)
    options.out.mkdir(parents=True, exist_ok=True)
    export(network, options.out / "page.onnx")
    photos = torch.cat([batch.photos for batch in held_out]).cpu()
    save_quantised(options.out / "page.onnx", (255 * (1 - photos.permute(0, 2, 3, 1))).byte())
    shutil.copy(options.samples / "vocabulary.json", options.out)


if __name__ == "__main__":
    main()
