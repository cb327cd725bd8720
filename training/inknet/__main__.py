"""python -m inknet PHOTOS --out models/ink/ink.onnx --work DIR --minutes 10"""

import argparse
from pathlib import Path

import torch
import torch.nn.functional as F
from torch import Tensor
from torch.export import Dim

from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from trainkit.onnx_files import load_onnx, save_onnx

from .network import STRIDE, InkNet, Tracer
from .photos import Photo, batch_of, read_photos

LEARNING_RATE = 5e-3
# A gap in a line does more harm than a line too thick.
LINE_WEIGHT = 1.6
HELD_OUT_EVERY = 50


def loss_on(network: InkNet, photos: list[Photo]) -> Tensor:
    darkness, lines = (tensor.to(DEVICE) for tensor in batch_of(photos))
    logits = network(darkness.contiguous(memory_format=torch.channels_last)).float()
    return 10 * F.binary_cross_entropy_with_logits(logits, lines, pos_weight=lines.new_tensor(LINE_WEIGHT))


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a file that make-photos.js has written")
    parser.add_argument("--out", type=Path, required=True, help="the ONNX file to write")
    parser.add_argument("--work", type=Path, required=True, help="for the checkpoint, from which a run goes on")
    parser.add_argument("--start", type=Path, help="an ink.onnx whose weights to start from")
    parser.add_argument("--minutes", type=float, default=10, help="of processor time (default: %(default)s)")
    options = parser.parse_args(arguments)

    torch.set_flush_denormal(True)
    network = InkNet()
    if options.start:
        load_onnx(Tracer(network), options.start)
    network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    training = read_photos(options.photos)
    held_out = training[::HELD_OUT_EVERY]
    del training[::HELD_OUT_EVERY]

    def measure() -> str:
        return f"held out {sum(loss_on(network, held_out).item() for _ in range(20)) / 20:.4f}"

    schedule = Schedule(LEARNING_RATE, options.minutes)
    fit(network, lambda: loss_on(network, training), schedule, options.work / "ink.pt", measure)
    sides = {axis: STRIDE * Dim(name, min=2, max=4096) for axis, name in enumerate(("rows", "columns"))}
    tracer = Tracer(network.to(memory_format=torch.contiguous_format))  # type: ignore[call-overload]
    save_onnx(tracer, {"darkness": (255 * torch.rand(32, 48), sides)}, ["lines"], options.out)


if __name__ == "__main__":
    main()
