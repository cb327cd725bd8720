"""Trains a sequence decoder on the frozen encoder's output, which is worked out once and kept."""

import random
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

from mathnet.batches import bundles, collate, padded
from mathnet.decoders import Canvas, Decoder
from mathnet.encoder import Encoder
from mathnet.examples import Example, Feed, Layout
from mathnet.memory import memory_of
from mathnet.stroke_net import WIDTH
from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit, mixed_precision

# Positions beyond the memory's length. `src/recognition/formula/canvas.ts` leaves the same room.
SPARE_POSITIONS = 2
STROKES_PER_BATCH = 400
LEARNING_RATE = 2e-3
# Hiding a symbol's state, or all of the ink, makes the decoder learn what mathematics is likely.
STATE_DROPOUT = 0.1
INK_DROPOUT = 0.4

Loss = Callable[[Decoder, Canvas], Tensor]


def encode(encoder: Encoder, layout: Layout, examples: list[Example]) -> Canvas:
    def filled(tokens: list[int], example: Example) -> list[int]:
        return tokens + [0] * (len(example.labels) + SPARE_POSITIONS - len(tokens))

    labels = padded([filled(example.symbols, example) for example in examples])
    modifiers = padded([filled(example.modifiers, example) for example in examples])
    batch = collate(examples).to(DEVICE)
    is_group = torch.arange(batch.labels.shape[1], device=DEVICE) <= batch.groups.amax(1, keepdim=True)
    with torch.no_grad():
        with mixed_precision():
            scores = encoder(batch).symbols
        memory = memory_of(scores, layout) * is_group[..., None]
    return Canvas(functional.pad(memory, (0, 0, 0, labels.shape[1] - memory.shape[1])).half().cpu(), labels, modifiers)


def encode_feed(encoder: Encoder, feed: Feed, count: int | None = None) -> list[Canvas]:
    encoder.to(DEVICE).eval()
    # The decoders only ever meet strokes that have been cut.
    examples = (example for example in islice(feed, count) if not any(example.joins or []))
    return [encode(encoder, feed.layout, bundle) for bundle in bundles(examples, STROKES_PER_BATCH)]


def train_decoder(
    decoder: Decoder, loss: Loss, canvases: list[Canvas], held_out: list[Canvas], steps: int, checkpoint: Path
) -> None:
    def on_device(canvas: Canvas) -> Canvas:
        return Canvas(canvas.memory.to(DEVICE, torch.float32), canvas.labels.to(DEVICE), canvas.modifiers.to(DEVICE))

    def next_loss() -> Tensor:
        canvas = on_device(random.choice(canvases))
        canvas.memory[..., :WIDTH] *= torch.rand_like(canvas.memory[..., :1]) > STATE_DROPOUT
        canvas.memory.mul_(torch.rand_like(canvas.memory[:, :1, :1]) > INK_DROPOUT)
        return loss(decoder, canvas) / STROKES_PER_BATCH

    def measure() -> str:
        total = sum(float(loss(decoder, on_device(canvas))) for canvas in held_out)
        return f"held-out loss a formula {total / max(1, sum(len(canvas.labels) for canvas in held_out)):.3f}"

    fit(decoder, next_loss, Schedule(LEARNING_RATE, steps=steps, losses_per_step=2), checkpoint, measure)
