"""python -m detector --train COCO... --valid COCO... --out FILE --work DIR --steps 2000"""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor

from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from trainkit.onnx_files import load_onnx, save_onnx

from .losses import loss_of
from .network import Detector, Exported, Guesses
from .pages import CLASSES, SIDE, Page, as_seen, augmented, read_coco
from .scores import average_precision

BATCH_SIZE = 8


def pictures_of(pages: list[Page]) -> Tensor:
    return torch.from_numpy(np.stack([page.grey for page in pages])).float().to(DEVICE)


@torch.no_grad()
def report(detector: Detector, pages: list[Page]) -> str:
    batches = [detector(pictures_of(pages[i : i + BATCH_SIZE]))[-1] for i in range(0, len(pages), BATCH_SIZE)]
    guesses = Guesses(*(torch.cat(part).cpu() for part in zip(*batches, strict=True)))
    each = {name: average_precision(guesses, pages, i) for i, name in enumerate(CLASSES)}
    base = np.nanmean([score for name, score in each.items() if name != "partial"])
    return f"mAP {base:.1f} (" + ", ".join(f"{name} {score:.1f}" for name, score in each.items()) + ")"


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--train", type=Path, nargs="+", required=True, help="COCO files, each drawn on equally")
    parser.add_argument("--valid", type=Path, nargs="*", default=[], help="COCO files to score on at the end")
    parser.add_argument("--out", type=Path, required=True, help="the ONNX file to write")
    parser.add_argument("--work", type=Path, required=True, help="for the checkpoint, from which a run goes on")
    parser.add_argument("--start", type=Path, help="an ONNX file whose weights to start from")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--rate", type=float, default=3e-3)
    parser.add_argument("--no-occlusion", action="store_true", help="leave out the occluded copies")
    options = parser.parse_args(arguments)

    cv2.setNumThreads(1)
    detector, random = Detector(), np.random.default_rng()
    if options.start:
        load_onnx(Exported(detector), options.start)
    sets = [
        [page for page in read_coco(path) if not (options.no_occlusion and page.occluded)] for path in options.train
    ]

    def next_loss() -> Tensor:
        sources = [sets[i % len(sets)] for i in range(BATCH_SIZE)]
        pages = [augmented(source[random.integers(len(source))], random) for source in sources]
        return loss_of(detector(pictures_of(pages)), pages)

    fit(detector, next_loss, Schedule(options.rate, steps=options.steps), options.work / "detector.pt", lambda: "")
    for path in options.valid:
        print(f"{path}: {report(detector, [as_seen(page) for page in read_coco(path)])}")
    options.out.parent.mkdir(parents=True, exist_ok=True)
    save_onnx(Exported(detector), {"input": (torch.zeros(1, 3, SIDE, SIDE), {})}, ["dets", "labels"], options.out)


if __name__ == "__main__":
    main()
