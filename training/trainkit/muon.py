"""Muon for weights of any shape. PyTorch's own takes only matrices, which leaves out convolutions."""

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor

from .device import HAS_BFLOAT16

# Of the Newton-Schulz iteration, from Jordan and others, "Muon: an optimizer for hidden layers" (2024).
COEFFICIENTS, ITERATIONS = (3.4445, -4.775, 2.0315), 5


class Muon(torch.optim.Optimizer):
    """Steps along the orthogonalised momentum, scaled so that AdamW's learning rate fits."""

    def __init__(self, weights: Iterable[Tensor], weight_decay: float, momentum: float) -> None:
        super().__init__(weights, {"lr": 0.0, "weight_decay": weight_decay, "momentum": momentum})

    @torch.no_grad()
    def step(self, closure: Any = None) -> Any:
        for group in self.param_groups:
            for weight in group["params"]:
                if weight.grad is None:
                    continue
                average = self.state[weight].setdefault("momentum_buffer", torch.zeros_like(weight))
                average.lerp_(weight.grad, 1 - group["momentum"])
                matrix = weight.grad.lerp(average, group["momentum"]).flatten(1)
                weight.mul_(1 - group["lr"] * group["weight_decay"])
                rate = 0.2 * max(matrix.shape) ** 0.5 * group["lr"]
                weight.add_(orthogonalised(matrix).reshape(weight.shape), alpha=-rate)


def orthogonalised(matrix: Tensor) -> Tensor:
    """The matrix with all its singular values brought near 1."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    a, b, c = COEFFICIENTS
    result: Tensor = (matrix / (matrix.norm() + 1e-7)).to(torch.bfloat16 if HAS_BFLOAT16 else torch.float32)
    for _ in range(ITERATIONS):
        gram = result @ result.T
        result = torch.addmm(result, torch.addmm(gram, gram, gram, beta=b, alpha=c), result, beta=a)
    return result
