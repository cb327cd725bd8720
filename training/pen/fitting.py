"""The one training loop that all methods share."""

import subprocess
from pathlib import Path

from torch import Tensor

from pen.drawings import Drawings
from pen.method import StraightPaths
from pen.methods.flow_bp import RewardTuning
from pen.network import Pen
from pen.recognisers import PointReader
from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from trainkit.paths import BUILD


def prepared(data: Path, work: Path) -> Drawings:
    """A training folder's drawings. Those of the held-out writers are put in `work / "held-out"`."""
    if not (work / "shapes.f32").exists():
        subprocess.run(["node", BUILD / "training/pen/data/prepare.js", data, work], check=True)
    return Drawings(work)


def reward_reader(drawings: Drawings, work: Path) -> PointReader:
    reader = PointReader(len(drawings.labels))
    reader.learn(drawings, work / "reward.pt")
    return reader


def train(
    pen: Pen, drawings: Drawings, schedule: Schedule, checkpoint: Path, tuning: RewardTuning | None = None
) -> None:
    method = pen.method
    pen.planner.known_forms.zero_()[drawings.glyphs.symbols, drawings.glyphs.forms] = 1
    progress = [0.0]

    def next_loss() -> Tensor:
        episodes = drawings.episodes(method.writers_per_batch, references=method.references)
        batch, style_loss = pen.batch_of(episodes.to(DEVICE), progress[-1])
        reward_loss = tuning.loss(method, batch) if tuning and isinstance(method, StraightPaths) else 0
        return method.loss(batch) + style_loss + reward_loss

    summary = f"{len(drawings.writers)} drawings"
    fit(pen, next_loss, schedule, checkpoint, lambda: summary, on_step=progress.append)
