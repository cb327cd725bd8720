"""A hand as a vector: the mean code that a masked autoencoder gives to the patches of a few crops."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from words.line_crops import ROWS, LineCrop

CROP, PATCH, WIDTH, STYLE_SIZE = 64, 4, 64, 32
PATCHES = (ROWS // PATCH) * (CROP // PATCH)
VISIBLE = PATCHES // 4
CROPS_FOR_A_STYLE, CROPS_KEPT = 10, 24
SCHEDULE, CROPS_PER_STEP = Schedule(4e-3, steps=600), 48


class Layer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.keys = nn.Sequential(nn.LayerNorm(WIDTH), nn.Linear(WIDTH, 3 * WIDTH))
        self.mix = nn.Linear(WIDTH, WIDTH)
        self.mlp = nn.Sequential(
            nn.LayerNorm(WIDTH), nn.Linear(WIDTH, 2 * WIDTH), nn.ReLU(), nn.Linear(2 * WIDTH, WIDTH)
        )

    def forward(self, codes: Tensor) -> Tensor:
        query, key, value = self.keys(codes).unflatten(2, (3, 2, WIDTH // 2)).permute(2, 0, 3, 1, 4).unbind()
        mixed: Tensor = codes + self.mix(F.scaled_dot_product_attention(query, key, value).transpose(1, 2).flatten(2))
        change: Tensor = self.mlp(mixed)
        return mixed + change


def patches_of(crops: Tensor) -> Tensor:
    return F.pixel_unshuffle(crops, PATCH).flatten(2).transpose(1, 2)


def plane_waves() -> Tensor:
    """Position codes to start from, in which neighbours are already alike."""
    places = torch.cartesian_prod(torch.arange(ROWS / PATCH), torch.arange(CROP / PATCH))
    phases = places @ torch.randn(2, WIDTH // 2) * 0.6
    return torch.cat([phases.sin(), phases.cos()], 1) / 2


class StyleEncoder(nn.Module):
    centre: Tensor
    whitening: Tensor

    def __init__(self) -> None:
        super().__init__()
        self.patch, self.places = nn.Linear(PATCH**2, WIDTH), nn.Parameter(plane_waves())
        self.layers = nn.Sequential(Layer(), Layer(), nn.LayerNorm(WIDTH))
        self.register_buffer("centre", torch.zeros(WIDTH))
        self.register_buffer("whitening", torch.eye(WIDTH))

    def tokens(self, crops: Tensor) -> Tensor:
        tokens: Tensor = self.patch(4 * patches_of(crops)) + self.places
        return tokens

    def forward(self, crops: Tensor) -> Tensor:
        """A vector for each crop. A hand's is their mean."""
        codes: Tensor = self.layers(self.tokens(crops)).mean(1)
        return ((codes - self.centre) @ self.whitening)[:, :STYLE_SIZE]


class MaskedAutoencoder(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encoder = StyleEncoder()
        self.hidden = nn.Parameter(torch.zeros(WIDTH))
        self.decoder = nn.Sequential(Layer(), nn.LayerNorm(WIDTH), nn.Linear(WIDTH, PATCH**2))

    def loss(self, crops: Tensor, visible: Tensor) -> Tensor:
        """Only the hidden patches count."""
        codes = self.hidden.expand(len(crops), PATCHES, -1).clone()
        seen = self.encoder.layers(self.encoder.tokens(crops)[visible].unflatten(0, (-1, VISIBLE)))
        codes[visible] = seen.flatten(0, 1).to(codes.dtype)
        return F.mse_loss(self.decoder(codes + self.encoder.places)[~visible].float(), patches_of(crops)[~visible])


def draw_visible(count: int) -> Tensor:
    return torch.rand(count, PATCHES).argsort(1) < VISIBLE


def draw_crops(line_crops: Sequence[LineCrop], count: int) -> Tensor:
    def crop(line_crop: LineCrop) -> Tensor:
        start = int(torch.randint(max(1, line_crop.width - CROP), ()))
        ink = torch.tensor(line_crop.ink[None, :, start : start + CROP]) / 255
        return F.pad(ink, (0, CROP - ink.shape[2]))

    return torch.stack([crop(line_crops[index]) for index in torch.randint(len(line_crops), (count,)).tolist()])


def learn_style(line_crops: Sequence[LineCrop], checkpoint: Path) -> StyleEncoder:
    model = MaskedAutoencoder()

    def next_loss() -> Tensor:
        return model.loss(draw_crops(line_crops, CROPS_PER_STEP).to(DEVICE), draw_visible(CROPS_PER_STEP).to(DEVICE))

    fit(model, next_loss, SCHEDULE, checkpoint, lambda: f"{len(line_crops)} line crops")
    encoder = model.encoder.cpu().requires_grad_(False)
    # Hands differ by little beside what all handwriting shares, so their differences are brought to one size.
    groups = [draw_crops(own, CROPS_FOR_A_STYLE) for own in by_writer(line_crops).values()]
    hands = torch.stack([encoder.layers(encoder.tokens(crops)).mean((0, 1)) for crops in groups])
    _, spreads, axes = torch.linalg.svd((hands - hands.mean(0)) / len(hands) ** 0.5)
    encoder.centre.copy_(hands.mean(0))
    encoder.whitening.copy_(axes.T / (F.pad(spreads, (0, WIDTH - len(spreads))) + spreads[0] / 30))
    return encoder


def by_writer(line_crops: Sequence[LineCrop]) -> dict[str, list[LineCrop]]:
    groups: dict[str, list[LineCrop]] = defaultdict(list)
    for line_crop in line_crops:
        groups[line_crop.writer].append(line_crop)
    return groups


class Hands:
    """Each writer's style, from another few of their crops every time."""

    @torch.no_grad()
    def __init__(self, encoder: StyleEncoder, line_crops: Sequence[LineCrop]) -> None:
        self.codes = {
            writer: encoder(draw_crops(own, min(CROPS_KEPT, 1 + sum(line_crop.width for line_crop in own) // CROP)))
            for writer, own in by_writer(line_crops).items()
        }

    def draw(self, writer: str) -> Tensor:
        codes: Tensor = self.codes[writer]
        return codes[torch.randperm(len(codes))[:CROPS_FOR_A_STYLE]].mean(0)
