"""The brush as a model folder."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import torch
from torch.export import Dim

from brush.diffusion import Guided, level_at, sampling_times
from brush.network import Denoiser
from brush.style import CROP, STYLE_SIZE, StyleEncoder
from trainkit.onnx_files import load_onnx, save_onnx
from words.alphabet import ALPHABET
from words.line_crops import ROWS

TEXT_WEIGHT, REGIONAL_WEIGHT = 1.5, 2.0


@dataclass
class Brush:
    network: Denoiser
    encoder: StyleEncoder
    bearings: dict[str, list[float]]
    preview_levels: list[float]
    # For regional guidance: the network before preference tuning.
    reference: Denoiser | None = None

    def guided(self) -> Guided:
        return Guided(self.network, TEXT_WEIGHT, self.reference, REGIONAL_WEIGHT)

    @classmethod
    def load(cls, folder: Path) -> Self:
        description = json.loads((folder / "brush.json").read_text())
        brush = cls(Denoiser(), StyleEncoder(), description["bearings"], description["previewLevels"])
        load_onnx(brush.network, folder / "denoise.onnx")
        load_onnx(brush.encoder, folder / "style.onnx")
        if description["regionalWeight"] != 1:
            brush.reference = Denoiser()
            load_onnx(brush.reference, folder / "reference.onnx")
        return brush

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        save_onnx(
            self.encoder, {"crops": (torch.zeros(2, 1, ROWS, CROP), {0: "crops"})}, ["styles"], folder / "style.onnx"
        )
        _save_denoiser(self.network, folder / "denoise.onnx")
        if self.reference:
            _save_denoiser(self.reference, folder / "reference.onnx")
        description = {
            "version": 1,
            "alphabet": ALPHABET[1:],
            "levels": [round(level, 4) for level in level_at(sampling_times()).tolist()],
            "previewLevels": [round(level, 4) for level in self.preview_levels],
            "textWeight": TEXT_WEIGHT,
            "regionalWeight": REGIONAL_WEIGHT if self.reference else 1,
            "bearings": self.bearings,
        }
        (folder / "brush.json").write_text(json.dumps(description, ensure_ascii=False, separators=(",", ":")) + "\n")


def _save_denoiser(network: Denoiser, path: Path) -> None:
    rows, columns = 8 * Dim("eighth_rows", min=2), 8 * Dim("eighth_columns", min=2)
    inputs = {
        "noisy": (torch.zeros(1, 1, ROWS, 64), {2: rows, 3: columns}),
        "levels": (torch.zeros(1), {}),
        "letters": (torch.zeros(1, 64).int(), {1: columns}),
        "guide": (torch.zeros(1, 1, ROWS, 64), {2: rows, 3: columns}),
        "style": (torch.zeros(1, STYLE_SIZE), {}),
    }
    save_onnx(network, inputs, ["velocity"], path)
