"""Two small recognisers of one symbol, which know only real drawings. One gives the reward, and the other judges."""

from pathlib import Path

import torch
from torch import Tensor, nn

from pen.drawings import MAX_STROKES, POINTS, SHAPE_LENGTH, Drawings
from pen.method import Condition
from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit

SIDE, FEATURES = 28, 96
DOTS_PER_STEP = 3
LEARNING_RATE, WRITERS_PER_BATCH = 4e-3, 12


class Recogniser(nn.Module):
    def __init__(self, symbols: int) -> None:
        super().__init__()
        self.verdict = nn.Linear(FEATURES, symbols)

    def features(self, shapes: Tensor, forms: Tensor) -> Tensor:
        raise NotImplementedError

    def learn(self, drawings: Drawings, checkpoint: Path, steps: int = 1500) -> None:
        def next_loss() -> Tensor:
            glyphs = drawings.episodes(WRITERS_PER_BATCH).to(DEVICE).targets
            logits = self.verdict(self.features(glyphs.shapes.flatten(0, 1), glyphs.forms.flatten()))
            return nn.functional.cross_entropy(logits.float(), glyphs.symbols.flatten())

        fit(self, next_loss, Schedule(LEARNING_RATE, steps=steps), checkpoint, lambda: "on real drawings")
        self.requires_grad_(False)


class PointReader(Recogniser):
    """Reads the points themselves, so its verdict has a gradient."""

    def __init__(self, symbols: int) -> None:
        super().__init__(symbols)
        self.shape, self.form = nn.Linear(SHAPE_LENGTH, 256), nn.Embedding(MAX_STROKES, 256)
        self.layers = nn.Sequential(nn.GELU(), nn.Linear(256, 256), nn.GELU(), nn.Linear(256, FEATURES), nn.GELU())

    def features(self, shapes: Tensor, forms: Tensor) -> Tensor:
        features: Tensor = self.layers(self.shape(shapes) + self.form(forms))
        return features

    def reward(self, shapes: Tensor, condition: Condition) -> Tensor:
        """The wanted symbol's probability against the likeliest's, so that a look-alike is no fault."""
        logits: Tensor = self.verdict(self.features(shapes, condition.forms)).float()
        return (logits.gather(1, condition.symbols[:, None])[:, 0] - logits.amax(1)).div(4).exp()


class PictureReader(Recogniser):
    """Reads a picture, as people do, and so knows nothing of the strokes' order."""

    def __init__(self, symbols: int) -> None:
        super().__init__(symbols)
        self.layers = nn.Sequential(
            *(nn.Conv2d(1, 24, 4, stride=2, padding=1), nn.GELU()),
            *(nn.Conv2d(24, 48, 4, stride=2, padding=1), nn.GELU()),
            *(nn.Conv2d(48, 64, 3, stride=2, padding=1), nn.GELU()),
            *(nn.Flatten(), nn.Linear(64 * 16, FEATURES), nn.LayerNorm(FEATURES, elementwise_affine=False)),
        )

    def features(self, shapes: Tensor, forms: Tensor) -> Tensor:
        features: Tensor = self.layers(pictures_of(shapes, forms)[:, None])
        return features


def is_pen_down(forms: Tensor) -> Tensor:
    """[shapes, POINTS - 1]: whether each point is joined to the next."""
    return torch.arange(1, POINTS, device=forms.device) % (POINTS // (forms[:, None] + 1)) != 0


def pictures_of(shapes: Tensor, forms: Tensor, reach: Tensor | float = 1) -> Tensor:
    """Each fills its picture, as the layout would make it fill its box. The pen covers `reach` pixels each way."""
    points = shapes.unflatten(1, (-1, 2))
    low, high = points.amin(1, keepdim=True), points.amax(1, keepdim=True)
    points = (SIDE - 3) * (points - (low + high) / 2) / (high - low).amax(-1, keepdim=True).clamp(min=1e-3) + SIDE / 2
    along = torch.arange(DOTS_PER_STEP, device=shapes.device)[:, None] / DOTS_PER_STEP
    dots = points[:, :-1, None] + along * (points.diff(dim=1) * is_pen_down(forms)[..., None])[:, :, None]
    places = torch.arange(SIDE, device=shapes.device) + 0.5
    across, down = (reach - (dots.flatten(1, 2)[..., None] - places).abs()).clamp(0, 1).unbind(2)
    return torch.clamp(down.mT @ across, max=1)
