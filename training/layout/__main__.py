"""python -m layout SAMPLES --out models/layout/layout.onnx --work DIR --minutes 20"""

import argparse
import random
from pathlib import Path

import torch
import torch.nn.functional as F
from torch import Tensor
from torch.export import Dim

from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from trainkit.onnx_files import load_onnx, save_onnx

from .network import LayoutNet, Predictor
from .pages import NO_TARGET, Shape, batch_of, read_pages, read_shape, some_of

SOURCES = ["generated", "real"]
# The labels of real pages hold some errors.
SMOOTHING = 0.01
SUCCESSOR_WEIGHT = 0.4


def loss_on(network: LayoutNet, pages: list[Tensor], shape: Shape) -> Tensor:
    inputs, roles, successors = batch_of(pages, shape)
    role_logits, successor_logits = (
        logits.float().cpu().flatten(0, 1) for logits in network(*(one.to(DEVICE) for one in inputs))
    )
    role_loss = F.cross_entropy(role_logits, roles.flatten(), ignore_index=NO_TARGET, label_smoothing=SMOOTHING)
    order_loss = F.cross_entropy(successor_logits, successors.flatten(), ignore_index=NO_TARGET, reduction="sum")
    return role_loss + SUCCESSOR_WEIGHT * order_loss / (roles != NO_TARGET).sum()


def scores_on(network: LayoutNet, pages: list[Tensor], shape: Shape) -> str:
    """The share of right successors, and each role's F1."""
    rows = []
    for page in pages:
        inputs, roles, successors = batch_of([page], shape)
        guesses = (logits[0].argmax(-1).cpu() for logits in network(*(one.to(DEVICE) for one in inputs)))
        rows.append(torch.stack([roles[0], successors[0], *guesses]))
    roles, successors, role_guesses, successor_guesses = torch.cat(rows, 1)
    scores = {"successor": (successors == successor_guesses)[successors != NO_TARGET].float().mean()}
    for index, name in enumerate(shape.roles):
        true, guessed = roles == index, (role_guesses == index) & (roles != NO_TARGET)
        scores[name] = 2 * (true & guessed).sum() / (true.sum() + guessed.sum()).clamp(min=1)
    return ", ".join(f"{name} {100 * score:.1f}" for name, score in scores.items())


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, help="a folder that make-samples.js has written")
    parser.add_argument("--out", type=Path, required=True, help="the ONNX file to write")
    parser.add_argument("--work", type=Path, required=True, help="for the checkpoint, from which a run goes on")
    parser.add_argument("--start", type=Path, help="a layout.onnx whose weights to start from")
    parser.add_argument("--minutes", type=float, default=20, help="of processor time (default: %(default)s)")
    parser.add_argument("--learning-rate", type=float, default=3e-3)
    parser.add_argument("--without", choices=SOURCES, help="a source of pages to leave out")
    options = parser.parse_args(arguments)

    torch.set_flush_denormal(True)
    shape = read_shape(options.samples)
    network = LayoutNet(shape.characters, shape.head, shape.tail, shape.measures, len(shape.roles))
    if options.start:
        load_onnx(Predictor(network), options.start)
    sources = [read_pages(options.samples / f"{name}.bin", shape) for name in SOURCES if name != options.without]
    held_out = read_pages(options.samples / "held-out.bin", shape)
    fit(
        network,
        lambda: loss_on(network, some_of(random.choices(sources, [len(source) for source in sources])[0]), shape),
        Schedule(options.learning_rate, options.minutes, losses_per_step=2),
        options.work / "layout.pt",
        lambda: f"held out: {scores_on(network, held_out, shape)}",
    )
    items = {1: Dim("items", min=1, max=4096)}
    examples = zip(("characters", "measures", "boxes", "lists"), shape.columns, strict=False)
    inputs = {name: (torch.zeros(1, 7, width), items) for name, width in examples}
    save_onnx(Predictor(network), inputs, ["roles", "successors"], options.out)


if __name__ == "__main__":
    main()
