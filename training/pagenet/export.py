"""The network as the product runs it: a picture in, and its inks, areas and glyphs out."""

from pathlib import Path

import torch
from torch import Tensor, nn
from torch.export import Dim

from trainkit.onnx_files import save_onnx

from .network import OFFSET_UNIT, SIZE_UNIT, PageNet, peaks_of

OUTPUTS = ["shares", "blanks", "figures", "glyphs", "labels", "styles", "steps"]
LEAST_HEAT = 0.1


class Reader(nn.Module):
    def __init__(self, network: PageNet) -> None:
        super().__init__()
        self.network = network

    def forward(self, photo: Tensor) -> tuple[Tensor, ...]:
        """
        `photo` is [height, width, 3] bytes, from 0 for black. Gives as bytes the soft masks [height, width, 3] and the
        blanks and figures [height / 4, width / 4]. Then for each glyph: its heat, 1 if by hand, x, y, width, height,
        its axis's y and a digit's height; and the probabilities of its labels, its styles and its [depth, steps].
        """
        maps = self.network(1 - photo.permute(2, 0, 1)[None].float() / 255)
        owners, by_hand, centres, heat = peaks_of(maps.heat.sigmoid(), LEAST_HEAT)
        measures, labels, styles, *steps = self.network.describe(maps.features, owners, centres, by_hand)
        centres = centres + OFFSET_UNIT * measures[:, :2]
        glyphs = [
            heat[:, None],
            by_hand[:, None].float(),
            centres,
            SIZE_UNIT * measures[:, 2:4].exp() - 1,
            centres[:, 1:] + OFFSET_UNIT * measures[:, 4:5],
            SIZE_UNIT * measures[:, 5:].exp(),
        ]
        classes = (labels.softmax(1), styles.softmax(1), torch.stack(steps, 1).softmax(2))
        areas = as_bytes(maps.areas[0])
        return as_bytes(maps.soft_masks[0]).permute(1, 2, 0), areas[0], areas[1], torch.cat(glyphs, 1), *classes


def as_bytes(logits: Tensor) -> Tensor:
    return (255 * logits.sigmoid() + 0.5).to(torch.uint8)


def export(network: PageNet, path: Path) -> None:
    sides = {0: 16 * Dim("rows", min=2, max=512), 1: 16 * Dim("columns", min=2, max=512)}
    reader = Reader(network.to(memory_format=torch.contiguous_format))  # type: ignore[call-overload]
    save_onnx(reader, {"photo": (torch.zeros(64, 96, 3, dtype=torch.uint8).random_(), sides)}, OUTPUTS, path)
