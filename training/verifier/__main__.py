"""Fits the verifier on the file that `make-samples.js` writes, and prints how it does on pages that it has not seen."""

import argparse
import json
import zlib
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor, nn

from .models import RISK_FEATURES, fit_questions, fit_symbols, risk_features, rounded

FOLDS = 5


@dataclass(frozen=True)
class Question:
    fold: int
    form: str
    exact: bool
    features: Tensor
    symbols: Tensor
    # -1 where it is not known. Empty if the reading is too far from its label to be lined up with it.
    outcomes: Tensor


def fit_on(questions: list[Question]) -> nn.Sequential:
    lined_up = [question for question in questions if len(question.outcomes)]
    symbols, outcomes = torch.cat([one.symbols for one in lined_up]), torch.cat([one.outcomes for one in lined_up])
    return fit_symbols(symbols[outcomes >= 0], outcomes[outcomes >= 0])


def report(questions: list[Question], risks: list[Tensor], chances: Tensor) -> None:
    exact = torch.tensor([float(one.exact) for one in questions])
    for low in (0.0, 0.2, 0.4, 0.6, 0.8):
        among = (chances >= low) & (chances < low + 0.2)
        print(f"said {chances[among].mean():.0%}, exact {exact[among].mean():.0%}, of {int(among.sum())}")
    for form in sorted({one.form for one in questions}):
        among = torch.tensor([one.form == form for one in questions])
        print(f"{form}: said {chances[among].mean():.0%}, exact {exact[among].mean():.0%}, of {int(among.sum())}")
    for least in (0.7, 0.75, 0.8, 0.85):
        print(f"from {least}: {(chances >= least).float().mean():.0%} pass, {exact[chances >= least].mean():.0%} exact")
    pairs = [(risk, one.outcomes > 0) for risk, one in zip(risks, questions, strict=True) if one.outcomes.any()]
    risk, wrong = (torch.cat(column) for column in zip(*pairs, strict=True))
    for least in (0.05, 0.07, 0.1, 0.2):
        found, covered = (risk[wrong] > least).float().mean(), (risk > least).float().mean()
        print(f"doubts from {least}: on {found:.0%} of wrong symbols, and {covered:.0%} of their questions' text")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m verifier", description=__doc__)
    parser.add_argument("samples", type=Path)
    parser.add_argument("--out", type=Path, required=True, help="the verifier.json to write")
    options = parser.parse_args(arguments)
    torch.manual_seed(0)
    torch.set_num_threads(1)
    records = [json.loads(line) for line in options.samples.read_text("utf-8").splitlines()]
    questions = [
        Question(
            zlib.crc32(record["file"].encode()) % FOLDS,
            record["form"],
            record["exact"],
            torch.tensor(list(record["question"].values())),
            torch.tensor([list(symbol.values()) for symbol in record["symbols"]]),
            torch.tensor(record["outcomes"], dtype=torch.long),
        )
        for record in records
    ]

    # The second model must learn from risks as they are on unseen pages.
    networks = [fit_on([one for one in questions if one.fold != fold]) for fold in range(FOLDS)]
    risks = [1 - networks[one.fold](one.symbols).softmax(1)[:, 0] for one in questions]
    pairs = zip(questions, risks, strict=True)
    features = torch.stack([torch.cat([one.features, risk_features(risk)]) for one, risk in pairs])
    exact, folds = torch.tensor([float(one.exact) for one in questions]), torch.tensor([one.fold for one in questions])
    chances = torch.zeros_like(exact)
    for fold in range(FOLDS):
        weights, bias = fit_questions(features[folds != fold], exact[folds != fold])
        chances[folds == fold] = (features[folds == fold] @ weights + bias).sigmoid()
    report(questions, risks, chances)

    hidden, output = (
        {"weights": rounded(layer.weight), "biases": rounded(layer.bias)}
        for layer in fit_on(questions)
        if isinstance(layer, nn.Linear)
    )
    weights, bias = fit_questions(features, exact)
    names = [*records[0]["question"], *RISK_FEATURES]
    model = {
        "version": 1,
        "symbol": {"features": list(records[0]["symbols"][0]), "hidden": hidden, "output": output},
        "question": {"features": names, "weights": rounded(weights), "bias": rounded(bias)},
    }
    options.out.write_text(json.dumps(model, separators=(",", ":")) + "\n", "utf-8")


if __name__ == "__main__":
    main()
