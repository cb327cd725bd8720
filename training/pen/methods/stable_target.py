"""Stable Target Field: the target is the mean of the drawings that could have led to the noisy shape."""

import torch
from torch import Tensor

from pen.method import Batch
from pen.methods.flow import Flow

LEAST_NOISE = 1e-3


class StableTarget(Flow):
    references = 7

    def target(self, batch: Batch, noisy: Tensor, times: Tensor) -> Tensor:
        # Leaving a shape's own source out would bias the mean.
        return posterior_mean(noisy.detach(), times, torch.cat([batch.shapes[:, None], batch.references], 1))


def posterior_mean(noisy: Tensor, times: Tensor, references: Tensor) -> Tensor:
    distances = (noisy[:, None] - (1 - times[:, None]) * references).square().sum(-1)
    logits = (-distances / (2 * times.clamp(min=LEAST_NOISE) ** 2)).nan_to_num(-torch.inf)
    return (logits.softmax(1)[..., None] * references.nan_to_num()).sum(1)
