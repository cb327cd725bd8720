"""Trains the pen: `python -m pen.train --data FOLDER --out FOLDER`."""

import argparse
import subprocess
from pathlib import Path

import torch

from pen.checker import train_checker
from pen.export import export, load_weights
from pen.fitting import prepared, reward_reader, train
from pen.methods.flow_bp import RewardTuning
from pen.methods.tcf import TrajectoryConsistentFlow
from pen.network import Pen
from pen.recipes import FLOWS, STRAIGHT, Recipe
from trainkit.fitting import Schedule
from trainkit.paths import BUILD

# The steps that the product takes unless it is told otherwise: with a plain flow, and with a method that jumps.
FLOW_STEPS, JUMP_STEPS = 8, 2
TAUGHT_RATE, TUNING_RATE = 2e-3, 5e-4


def teach(pen: Pen, folder: Path, symbols: int) -> None:
    """The pen starts as the folder's, learns that one's velocity, and keeps its way of reading a style."""
    assert isinstance(pen.method, TrajectoryConsistentFlow)
    teacher = Recipe().build(symbols)
    for network in (pen, teacher):
        load_weights(network, folder)
    for fixed in (teacher, pen.encoder, pen.planner):
        fixed.requires_grad_(False)
    pen.method.teacher = teacher.method.get_submodule("network")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="a folder with math-ink, symbols and letters")
    parser.add_argument("--out", type=Path, required=True, help="the model folder to write")
    parser.add_argument("--work", type=Path, default=Path(".cache/pen"), help="for the checkpoint: a run resumes")
    parser.add_argument("--minutes", type=float, default=24, help="processor time to train for")
    parser.add_argument("--objective", choices=STRAIGHT, default="flow")
    parser.add_argument("--reward", action="store_true", help="tune a trained pen for a recogniser's approval")
    parser.add_argument("--start-from", type=Path, help="a model folder whose weights to start from")
    parser.add_argument("--teacher", type=Path, help="a flow's model folder, which tcf learns to follow in few steps")
    options = parser.parse_args()
    if options.teacher and options.objective != "tcf":
        parser.error("only --objective tcf learns from a teacher")
    if options.reward and not options.start_from:
        parser.error("--reward tunes a trained pen, so it needs --start-from")

    torch.manual_seed(0)
    drawings = prepared(options.data, options.work)
    steps = FLOW_STEPS if options.objective in FLOWS else JUMP_STEPS
    # A method that jumps is tuned on its hardest case, one jump.
    tuned_steps = steps if options.objective in FLOWS else 1
    reward = reward_reader(drawings, options.work).reward if options.reward else None
    tuning = RewardTuning(reward, tuned_steps, start=0) if reward else None
    pen = Recipe(options.objective, rewarded=options.reward).build(len(drawings.labels))
    if options.teacher:
        teach(pen, options.teacher, len(drawings.labels))
    if options.start_from:
        load_weights(pen, options.start_from)
    rate = TUNING_RATE if tuning else TAUGHT_RATE if options.teacher else pen.method.learning_rate
    checkpoint = options.work / f"{options.objective}{'-rewarded' if tuning else ''}.pt"
    train(pen, drawings, Schedule(rate, options.minutes), checkpoint, tuning)
    if options.teacher:
        del pen.method.teacher
    export(pen, drawings, steps, options.out)
    train_checker(drawings, options.work, options.out)
    subprocess.run(["node", BUILD / "training/pen/data/learn-layout.js", options.data, options.out], check=True)


if __name__ == "__main__":
    main()
