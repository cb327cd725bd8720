"""python -m detector --train COCO... --valid COCO... --out FILE --work DIR --minutes 60"""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor

from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from trainkit.onnx_files import load_onnx, save_onnx

from .collage import figures_on, read_pictures, side_by_side, with_figures, written_over
from .losses import loss_of
from .network import Detector, Exported, Guesses
from .pages import CLASSES, SIDE, Page, as_seen, augmented, read_coco
from .scores import average_precision

BATCH_SIZE = 8
OWN_FIGURE_PAGES = 500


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
    parser.add_argument("--valid", type=Path, nargs="*", default=[], help="COCO files to score on")
    parser.add_argument("--out", type=Path, required=True, help="the ONNX file to write")
    parser.add_argument("--work", type=Path, required=True, help="for the checkpoint, from which a run goes on")
    parser.add_argument("--start", type=Path, help="an ONNX file whose weights to start from")
    parser.add_argument("--minutes", type=float, default=60, help="of processor time (default: %(default)s)")
    parser.add_argument("--figures", type=Path, help="a folder of figures to paste onto the pages")
    parser.add_argument("--handwriting", type=Path, help="a folder of handwritten pages to lay over them")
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

    own = [figure for source in sets for page in source[:OWN_FIGURE_PAGES] for figure in figures_on(page)]
    figures = own + (read_pictures(options.figures, 240) if options.figures else [])
    writings = read_pictures(options.handwriting, 400) if options.handwriting else []
    held_out = [[as_seen(page) for page in read_coco(path)] for path in options.valid]

    def varied(source: list[Page]) -> Page:
        page = source[random.integers(len(source))]
        while figures and random.random() < 0.5:
            page = with_figures(page, figures, random)
        if writings and random.random() < 0.6:
            page = written_over(page, writings, random)
        return page

    def next_loss() -> Tensor:
        sources = [sets[i % len(sets)] for i in range(BATCH_SIZE)]
        spreads = [side_by_side(varied(one), varied(one)) if random.random() < 0.12 else varied(one) for one in sources]
        pages = [augmented(page, random) for page in spreads]
        return loss_of(detector(pictures_of(pages)), pages)

    def measure() -> str:
        return "; ".join(report(detector, pages) for pages in held_out)

    fit(detector, next_loss, Schedule(options.rate, options.minutes), options.work / "detector.pt", measure)
    options.out.parent.mkdir(parents=True, exist_ok=True)
    save_onnx(Exported(detector), {"input": (torch.zeros(1, 3, SIDE, SIDE), {})}, ["dets", "labels"], options.out)


if __name__ == "__main__":
    main()
