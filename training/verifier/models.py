"""The verifier's two models, and how each is fitted."""

from typing import Any

import torch
import torch.nn.functional as F
from torch import Tensor, nn

HIDDEN, OUTCOMES = 32, 4
STEPS, BATCH = 2500, 512
# Keeps a logarithm finite. The product's is the same.
LEAST_RISK = 0.01
# There are few questions, so their features' weights are held near zero. Those of the symbols' risks are not.
RIDGE, RISK_FEATURES = 6.0, ["expectedErrors", "greatestRisk"]


def fit_symbols(features: Tensor, outcomes: Tensor) -> nn.Sequential:
    """Gives the logits of each outcome, from features as they are."""
    mean, spread = features.mean(0), features.std(0).clamp(min=0.15)
    hidden, output = nn.Linear(features.shape[1], HIDDEN), nn.Linear(HIDDEN, OUTCOMES)
    network = nn.Sequential(hidden, nn.ReLU(), nn.Dropout(0.15), output)
    optimiser = torch.optim.AdamW(network.parameters(), 6e-3, weight_decay=0.3)
    schedule = torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0, STEPS)
    scaled = (features - mean) / spread
    for rows in torch.randint(len(features), (STEPS, BATCH)):
        torch.autograd.backward(F.cross_entropy(network(scaled[rows]), outcomes[rows]))
        optimiser.step()
        optimiser.zero_grad()
        schedule.step()
    with torch.no_grad():
        hidden.weight /= spread
        hidden.bias.sub_(hidden.weight @ mean)
    return network.eval().requires_grad_(False)


def risk_features(risks: Tensor) -> Tensor:
    return (torch.stack([risks.sum(), risks.max()]) + LEAST_RISK).log()


def fit_questions(features: Tensor, exact: Tensor) -> tuple[Tensor, Tensor]:
    """The weights and the bias of a logistic regression. The last features are `RISK_FEATURES`."""
    mean = features.mean(0)
    weights, bias = torch.zeros(features.shape[1], requires_grad=True), torch.zeros((), requires_grad=True)
    optimiser = torch.optim.LBFGS([weights, bias], max_iter=300, line_search_fn="strong_wolfe")

    def loss() -> Tensor:
        optimiser.zero_grad()
        total = F.binary_cross_entropy_with_logits((features - mean) @ weights + bias, exact, reduction="sum")
        total = total + RIDGE / 2 * weights[: -len(RISK_FEATURES)].square().sum() + weights.square().sum() / 10
        torch.autograd.backward(total)
        return total

    optimiser.step(loss)
    return weights.detach(), (bias - mean @ weights).detach()


def rounded(values: Tensor) -> Any:
    return values.double().round(decimals=4).tolist()
