"""Trains every method for the same processor time, and prints their scores as a table. A stopped run goes on."""

import argparse
import time
from dataclasses import replace
from pathlib import Path

import torch
from torch import Tensor

from pen.drawings import Drawings, Glyphs
from pen.export import start_from
from pen.fitting import prepared, reward_reader, train
from pen.measuring.scores import Judge, row
from pen.measuring.styles import identified
from pen.method import Condition
from pen.methods.flow_bp import RewardTuning
from pen.network import Pen
from pen.recipes import GANS, Recipe
from trainkit.fitting import Schedule

FEW = (1, 2, 4)
# Each entry's recipe, and the numbers of steps that it is scored at.
ENTRIES: dict[str, tuple[Recipe, tuple[int, ...]]] = {
    "flow": (Recipe(), (1, 2, 4, 8, 32)),
    "flow-seed-1": (Recipe(seed=1), (8,)),
    "flow-seed-2": (Recipe(seed=2), (8,)),
    "tcf": (Recipe("tcf"), FEW),
    "homo": (Recipe("homo"), FEW),
    "shortcut": (Recipe("shortcut"), FEW),
    "mean-flow": (Recipe("mean-flow"), FEW),
    "vct": (Recipe("vct"), (1, 2)),
    "stable-target": (Recipe("stable-target"), (8,)),
    "quantile-noise": (Recipe(noise="quantile"), (2, 8)),
    "timeless-flow": (Recipe(timeless=True), (8,)),
    "uedm": (Recipe("edm", timeless=True), (5, 18)),
    "multiscale": (Recipe("multiscale"), (9, 33)),
    "lazy-ode": (Recipe(sampler="lazy-ode"), (4, 8)),
    "lazy-sde": (Recipe(sampler="lazy-sde"), (9, 33)),
    "focus": (Recipe(sampler="focus"), (8,)),
    "flow-bp": (Recipe(rewarded=True), (8,)),
    "sphere": (Recipe(spherical=True), (8,)),
    "truncation": (Recipe(noise="truncated"), (8,)),
    **{name: (Recipe(name), (1,)) for name in GANS},
}
HEADINGS = ["Method", "Calls", "Legibility", "Feature distance", "Variety", "Likeness", "Shake", "Apart", "Symbols/s"]
SYMBOLS_AT_ONCE = 256
TUNING_RATE = 1e-3


def trained(name: str, drawings: Drawings, work: Path, minutes: float, start: Path | None) -> Pen:
    recipe, steps = ENTRIES[name]
    # What differs only in its sampling shares the baseline's weights.
    is_baseline = replace(recipe, sampler="euler", noise=recipe.noise.replace("truncated", "gaussian")) == Recipe()
    tuning = RewardTuning(reward_reader(drawings, work).reward, steps[-1]) if recipe.rewarded else None
    torch.manual_seed(recipe.seed)
    pen = recipe.build(len(drawings.labels))
    if start:
        start_from(pen, start)
    rate = pen.method.learning_rate if start is None or recipe.objective in GANS else TUNING_RATE
    checkpoint = work / f"{'flow' if is_baseline else name}{'-tuned' if start else ''}.pt"
    train(pen, drawings, Schedule(rate, minutes), checkpoint, tuning)
    return pen.cpu()


def written(pen: Pen, condition: Condition, steps: int) -> Glyphs:
    starts = range(0, len(condition.symbols), SYMBOLS_AT_ONCE)
    shapes = torch.cat([pen.method.sample(condition[start : start + SYMBOLS_AT_ONCE], steps) for start in starts])
    return Glyphs(shapes, condition.symbols, condition.forms)


def calls_of(pen: Pen, condition: Condition, steps: int) -> int:
    outputs: list[Tensor] = []
    with pen.method.get_submodule("network").register_forward_hook(lambda _, __, output: outputs.append(output)):
        pen.method.sample(condition[:2], steps)
    return len(outputs)


@torch.no_grad()
def print_scores(name: str, pen: Pen, judge: Judge, step_counts: tuple[int, ...]) -> None:
    torch.manual_seed(0)
    writers = pen.enrol(judge.shown)[1].mean(1)[judge.writers]
    conditions = [pen.plan(judge.tests.symbols, writers) for _ in range(2)]
    for steps in step_counts:
        started = time.process_time()
        tries = [written(pen, condition, steps) for condition in conditions]
        rate = 2 * len(writers) / (time.process_time() - started)
        calls = calls_of(pen, conditions[0], steps)
        print(row(name, calls, *judge.score(*tries).cells(), f"{round(rate, -2):,.0f}"), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"by default all of: {', '.join(ENTRIES)}")
    parser.add_argument("--data", type=Path, required=True, help="a folder with math-ink, symbols and letters")
    parser.add_argument("--work", type=Path, default=Path(".cache/pen-methods"), help="for the checkpoints")
    parser.add_argument("--minutes", type=float, default=2, help="of processor time, for each method")
    parser.add_argument("--start-from", type=Path, help="a model folder: its flow is tuned, and its styles kept")
    options = parser.parse_args()
    if unknown := set(options.names) - set(ENTRIES):
        parser.error(f"there is no entry {unknown.pop()}")

    torch.set_num_threads(1)
    drawings = prepared(options.data, options.work)
    judge = Judge(drawings, options.work)
    names = options.names or ENTRIES
    pens = {name: trained(name, drawings, options.work, options.minutes, options.start_from) for name in names}
    print(row(*HEADINGS), row(*["---"] * len(HEADINGS)), sep="\n")
    others = [drawings.glyphs[drawings.any_of(judge.tests.symbols)] for _ in range(2)]
    print(row("real, by other writers", "", *judge.score(*others).cells(), ""))
    for name, pen in pens.items():
        print_scores(name, pen, judge, ENTRIES[name][1])
    for name in pens.keys() & {"flow", "sphere"}:
        print(f"{name}: {identified(pens[name], judge, 8):.0f}% of writers are known from 8 drawings")


if __name__ == "__main__":
    main()
