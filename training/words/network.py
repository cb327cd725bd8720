"""A line crop to character probabilities at every fourth column. It sees only a few letters, so knows no language."""

import json
from pathlib import Path
from typing import Self

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from trainkit.convolutions import Residual, convolution
from trainkit.onnx_files import load_onnx, save_onnx
from words.alphabet import ALPHABET
from words.line_crops import ROWS

STRIDE, FEATURES = 4, 192


class Context(nn.Module):
    def __init__(self, dilation: int) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(FEATURES)
        self.gather = nn.Conv2d(FEATURES, FEATURES, (1, 5), padding=(0, 2 * dilation), dilation=(1, dilation))
        self.mix = nn.Sequential(nn.ReLU(), nn.Linear(FEATURES, FEATURES))

    def forward(self, frames: Tensor) -> Tensor:
        gathered = self.gather(self.norm(frames)[:, None].permute(0, 3, 1, 2)).permute(0, 2, 3, 1)[:, 0]
        change: Tensor = self.mix(gathered)
        return frames + change


class Reader(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.eye = nn.Sequential(
            *(convolution(1, 24, 5, stride=2), nn.ReLU(True)),
            *(convolution(24, 48, stride=2), nn.ReLU(True), Residual(48)),
            *(nn.Conv2d(48, 96, 3, (2, 1), 1), nn.ReLU(True), convolution(96, 96), nn.ReLU(True)),
            nn.Conv2d(96, FEATURES, (ROWS // 8, 1)),
        )
        self.contexts = nn.Sequential(Context(1), Context(1), Context(2))
        self.verdict = nn.Sequential(nn.LayerNorm(FEATURES), nn.Linear(FEATURES, len(ALPHABET)))

    @classmethod
    def load(cls, folder: Path) -> Self:
        reader = cls()
        load_onnx(reader, folder / "reader.onnx")
        return reader.eval()

    def glimpses(self, ink: Tensor) -> Tensor:
        """[line crops, frames, FEATURES], each of about two letters."""
        seen: Tensor = self.eye(ink.contiguous(memory_format=torch.channels_last))
        return seen.permute(0, 2, 3, 1)[:, 0]

    def features(self, ink: Tensor) -> Tensor:
        features: Tensor = self.contexts(self.glimpses(ink))
        return features

    def forward(self, ink: Tensor) -> Tensor:
        return F.softmax(self.verdict(self.features(ink)).float(), -1)

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        save_onnx(self, {"ink": (torch.zeros(1, 1, ROWS, 64), {3: "columns"})}, ["chances"], folder / "reader.onnx")
        description = {"version": 1, "alphabet": ALPHABET[1:]}
        (folder / "reader.json").write_text(json.dumps(description, ensure_ascii=False) + "\n")
