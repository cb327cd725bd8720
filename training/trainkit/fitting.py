"""The training loop: optimisers, schedule and checkpoints, for any of the networks."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor, nn

from .device import DEVICE, HAS_BFLOAT16
from .muon import Muon

WARM_UP_STEPS = 60
# The learning rate falls to zero over this last share of the run.
DECAY_SHARE = 0.7
CHECKPOINT_SECONDS = 180


@dataclass(frozen=True)
class Schedule:
    """A run ends after `minutes` of processor time or `steps` steps, whichever comes first."""

    learning_rate: float
    minutes: float = float("inf")
    steps: float = float("inf")
    losses_per_step: int = 1

    def progress(self, step: int, seconds: float) -> float:
        return max(step / self.steps, seconds / 60 / self.minutes)


def mixed_precision() -> torch.autocast:
    # A cached copy of a weight that was made without gradients would pass none on.
    return torch.autocast(DEVICE.type, torch.bfloat16, enabled=HAS_BFLOAT16, cache_enabled=False)


def optimisers_for(model: nn.Module) -> list[torch.optim.Optimizer]:
    """Muon for the wide matrices, where it needs fewer steps than AdamW; AdamW for the rest."""
    weights = [module.weight for module in model.modules() if isinstance(module, nn.Linear | nn.Conv2d)]
    matrices = {id(weight): weight for weight in weights if min(weight.flatten(1).shape) >= 32}
    rest = [parameter for parameter in model.parameters() if id(parameter) not in matrices]
    return [
        Muon(matrices.values(), weight_decay=0.05, momentum=0.9),
        torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0.01, fused=True),
    ]


def fit(
    model: nn.Module,
    next_loss: Callable[[], Tensor],
    schedule: Schedule,
    checkpoint: Path,
    measure: Callable[[], str],
    *,
    make_optimisers: Callable[[nn.Module], list[torch.optim.Optimizer]] = optimisers_for,
    on_step: Callable[[float], None] = lambda progress: None,
    workers: int = 1,
) -> None:
    """
    Trains to the end of the schedule, going on from `checkpoint` if it exists. Several `workers` share a step's losses
    among them, which suits small batches better than sharing each operation; `next_loss` must then be thread-safe.
    """

    def learn(_: int) -> float:
        with mixed_precision():
            loss = next_loss()
        torch.autograd.backward(loss)
        return loss.item()

    each = map if workers == 1 else ThreadPoolExecutor(workers, initializer=_compute_alone).map
    optimisers = make_optimisers(model.to(DEVICE))
    step, seconds = _resume(model, optimisers, checkpoint)
    losses: list[float] = []
    saved_at = seconds
    while (progress := schedule.progress(step, seconds)) < 1:
        started = time.process_time()
        rate = schedule.learning_rate * min((step + 1) / WARM_UP_STEPS, 1, (1 - progress) / DECAY_SHARE)
        model.train()
        on_step(progress)
        losses += each(learn, range(schedule.losses_per_step))
        # One bad example must not spoil the weights, and with them the checkpoint.
        is_sound = nn.utils.clip_grad_norm_(model.parameters(), 1.0).isfinite()
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate
            if is_sound:
                optimiser.step()
            optimiser.zero_grad()
        step, seconds = step + 1, seconds + time.process_time() - started

        if seconds - saved_at > CHECKPOINT_SECONDS or schedule.progress(step, seconds) >= 1:
            _save(model, optimisers, step, seconds, checkpoint)
            with torch.no_grad(), mixed_precision():
                model.eval()
                summary = f"step {step}, {seconds / 60:.1f} min, loss {sum(losses) / len(losses):.4f}, {measure()}"
            print(f"{checkpoint.stem}: {summary}", flush=True)
            saved_at, losses = seconds, []
    model.eval()


def _compute_alone() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)


def _resume(model: nn.Module, optimisers: list[torch.optim.Optimizer], checkpoint: Path) -> tuple[int, float]:
    if not checkpoint.exists():
        return 0, 0.0
    saved = torch.load(checkpoint, map_location=DEVICE)
    model.load_state_dict(saved["model"])
    for optimiser, state in zip(optimisers, saved["optimisers"], strict=True):
        optimiser.load_state_dict(state)
    return saved["step"], saved["seconds"]


def _save(model: nn.Module, optimisers: list[torch.optim.Optimizer], step: int, seconds: float, path: Path) -> None:
    states = [optimiser.state_dict() for optimiser in optimisers]
    path.parent.mkdir(parents=True, exist_ok=True)
    # Written aside first, so that a run stopped at any moment leaves a whole checkpoint.
    draft = path.with_suffix(".partial")
    torch.save(
        {"version": 1, "model": model.state_dict(), "optimisers": states, "step": step, "seconds": seconds}, draft
    )
    draft.replace(path)
