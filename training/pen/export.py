"""The pen as a model folder: three ONNX graphs and `pen.json`."""

import json
from pathlib import Path

import torch
from torch import Tensor, nn

from pen.drawings import SHAPE_LENGTH, Drawings
from pen.method import Condition, StraightPaths
from pen.methods.directions import TRAITS, find_directions, trait_meter
from pen.network import Denoiser, Pen
from pen.recipes import Recipe
from pen.style import CONTEXT_SIZE, STYLE_SIZE, transform
from trainkit.onnx_files import load_onnx, save_onnx, take_weights, weights_in

# A writer with fewer drawings gives too rough a vector to describe what writers are like.
MIN_DRAWINGS = 40


class Enrolment(nn.Module):
    """Drawings to their codes, and to the writer that each implies. ONNX has no inverse, so it holds them ready."""

    inverses: Tensor

    def __init__(self, pen: Pen) -> None:
        super().__init__()
        self.encoder = pen.encoder
        self.register_buffer("inverses", torch.linalg.inv(pen.planner.matrices()).detach().contiguous())

    def forward(self, shapes: Tensor, symbols: Tensor, forms: Tensor) -> tuple[Tensor, Tensor]:
        codes = self.encoder(shapes, symbols, forms)
        return codes, transform(self.inverses, symbols, codes)


class Stepper(nn.Module):
    """Noisy shapes, and the times from and to which they step, to the clean shapes that the step heads for."""

    def __init__(self, pen: Pen) -> None:
        super().__init__()
        assert isinstance(pen.method, StraightPaths)
        self.method = pen.method

    def forward(self, shapes: Tensor, times: Tensor, contexts: Tensor, symbols: Tensor, forms: Tensor) -> Tensor:
        return self.method.clean(shapes, times[:, :1], times[:, 1:], Condition(contexts, symbols, forms))


@torch.no_grad()
def export(pen: Pen, drawings: Drawings, steps: int, folder: Path) -> None:
    """`steps` is how many the product takes by default."""
    folder.mkdir(parents=True, exist_ok=True)
    enrolment = Enrolment(pen.cpu()).eval()
    rows = {"shapes": SHAPE_LENGTH, "times": 2, "contexts": CONTEXT_SIZE, "writers": STYLE_SIZE, "samples": STYLE_SIZE}

    def write(name: str, module: nn.Module, inputs: list[str], outputs: list[str]) -> None:
        examples = {key: torch.zeros(2, rows[key]) if key in rows else torch.zeros(2).int() for key in inputs}
        batched = {key: (example, {0: "symbols"}) for key, example in examples.items()}
        save_onnx(module, batched, outputs, folder / f"{name}.onnx")

    write("enrol", enrolment, ["shapes", "symbols", "forms"], ["codes", "writers"])
    write("plan", pen.planner, ["symbols", "writers", "samples"], ["contexts", "forms"])
    write("denoise", Stepper(pen), ["shapes", "times", "contexts", "symbols", "forms"], ["clean"])
    mean, spread = _population(enrolment, drawings)
    meter = trait_meter(pen, drawings.labels)
    directions = find_directions(lambda codes: meter(mean + codes @ spread.T), STYLE_SIZE)[1] @ spread.T
    arrays = {"mean": mean, "spread": spread, **dict(zip(TRAITS, directions, strict=True))}
    writers = {name: array.double().round(decimals=4).tolist() for name, array in arrays.items()}
    description = {"version": 2, "symbols": drawings.labels, "steps": steps, "writers": writers}
    (folder / "pen.json").write_text(json.dumps(description, separators=(",", ":")) + "\n")


def load_weights(pen: Pen, folder: Path) -> None:
    """Sets the weights from an exported folder with the same symbols."""
    load_onnx(Enrolment(pen), folder / "enrol.onnx")
    load_onnx(pen.planner, folder / "plan.onnx")
    stored = {
        name.removeprefix("method.network."): value for name, value in weights_in(folder / "denoise.onnx").items()
    }
    take_weights(pen.method.get_submodule("network"), stored, "denoise.onnx")


def start_from(pen: Pen, folder: Path) -> None:
    """Any method starts as the folder's plain flow, if it has such a network, and keeps its way of reading a style."""
    flow = Recipe().build(len(pen.planner.known_forms))
    load_weights(flow, folder)
    for own, given in ((pen.encoder, flow.encoder), (pen.planner, flow.planner)):
        own.requires_grad_(False).load_state_dict(given.state_dict())
    for network in pen.method.modules():
        if isinstance(network, Denoiser):
            network.load_state_dict(flow.method.get_submodule("network").state_dict(), strict=False)


def _population(enrolment: Enrolment, drawings: Drawings) -> tuple[Tensor, Tensor]:
    """A Gaussian over the training writers' vectors, to invent new ones from: `mean + spread @ noise`."""
    glyphs = drawings.glyphs
    estimates = enrolment(glyphs.shapes, glyphs.symbols, glyphs.forms)[1]
    counts = drawings.writers.bincount()
    writers = torch.zeros(len(counts), STYLE_SIZE).index_add(0, drawings.writers, estimates) / counts[:, None]
    known = writers[1:][counts[1:] >= MIN_DRAWINGS].double()
    spread = torch.linalg.cholesky(known.T.cov() + 1e-6 * torch.eye(STYLE_SIZE))
    return known.mean(0).float(), spread.float()
