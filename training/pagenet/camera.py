"""Turns layers of clean ink into what the network meets: a photo, flattened and evenly lit."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from .samples import Floats

PRINT, HANDWRITING, MARKS, NOISE = range(4)
LUMA = np.array([0.3, 0.59, 0.11], np.float32)
WHITE_NOISE = np.random.default_rng(0).standard_normal((1024, 1024), np.float32)

BLACK, PENCIL = (20, 20, 24), (95, 95, 100)
REDS = [(205, 30, 45), (225, 70, 90), (170, 35, 40), (130, 40, 35)]
BLUES = [(28, 42, 135), (50, 55, 180), (20, 25, 80), (110, 50, 150), (10, 120, 245)]
PENS = [BLACK] * 13 + [PENCIL] * 4 + REDS + BLUES + [(20, 150, 70)]
COLOURED_PRINT = [(0, 130, 200), (30, 50, 140), (215, 30, 120), (200, 40, 40), (20, 130, 80), (110, 70, 40)]


@dataclass(frozen=True)
class Layer:
    """How much of each pixel one ink covers, from 0 to 1."""

    cover: Floats
    kind: int


def smooth_noise(shape: tuple[int, ...], cell: float, random: Generator) -> Floats:
    """About normal, and alike over `cell` pixels."""
    top, left = random.integers(len(WHITE_NOISE) // 2, size=2)
    coarse = WHITE_NOISE[top : top + int(shape[0] / cell) + 2, left : left + int(shape[1] / cell) + 2]
    return resized(coarse, shape[1], shape[0], cv2.INTER_LINEAR)


def resized(picture: Floats, width: int, height: int, method: int) -> Floats:
    return np.asarray(cv2.resize(picture, (width, height), interpolation=method))


def blurred(picture: Floats, across: float, down: float) -> Floats:
    side = 2 * int(2.5 * max(across, down) + 0.5) + 1
    return np.asarray(cv2.GaussianBlur(picture, (side, side), across, sigmaY=down))


def photograph(layers: list[Layer], random: Generator) -> tuple[Floats, Floats]:
    """
    The first layer is print. Gives the photo [height, width, 3], from 0 for paper to 1 for black, and the darkness
    [4, height, width] of each kind.
    """
    height, width = layers[0].cover.shape
    light = [np.ones((height, width), np.float32) for _ in range(3)]
    darkness = np.zeros((4, height, width), np.float32)
    inks = [_ink(layer, random) for layer in layers]
    fading = random.uniform(0.45, 0.8) if random.random() < 0.12 else 1
    for layer, (cover, own) in zip(layers, inks, strict=True):
        # A pen that is exactly as black as the print can be told only by its shapes.
        is_alike = layer.kind == HANDWRITING and random.random() < 0.25
        absorbed = fading * (inks[0][1] if is_alike else own)
        for channel in range(3):
            light[channel] *= 1 - cover * absorbed[channel]
        darkness[layer.kind] += cover * float(absorbed @ LUMA) * (1 - darkness[layer.kind])

    # A small or distant photo has been enlarged to the size that the network reads.
    scale = 1.0 if random.random() < 0.3 else random.uniform(0.45, 1)
    softness = random.uniform(0.25, 0.8) if random.random() < 0.82 else random.uniform(0.8, 1.9)
    across, down = (softness * np.exp(random.normal(0, 0.2, 2))).tolist()
    small = blurred(np.asarray(cv2.merge(light)), across, down)
    small = resized(small, round(width * scale), round(height * scale), cv2.INTER_AREA)
    photo = resized(_develop(small, random), width, height, cv2.INTER_CUBIC)
    spread = 0.25 * (1 / scale**2 - 1)
    for kind in {layer.kind for layer in layers}:
        darkness[kind] = blurred(darkness[kind], np.sqrt(across**2 + spread), np.sqrt(down**2 + spread))
    return 1 - np.clip(photo, 0, 1), darkness


def _ink(layer: Layer, random: Generator) -> tuple[Floats, Floats]:
    """A layer as it lies on paper, and how much of red, green and blue it takes away."""
    cover, shape = layer.cover, layer.cover.shape
    if layer.kind == NOISE:
        return cover, np.ones(3, np.float32)
    # Ink spreads or starves, so the same shapes come out bold on one paper and hairline on another.
    if random.random() < (0.6 if layer.kind == PRINT else 0.4):
        cover = np.clip((blurred(cover, 0.55, 0.55) - random.uniform(0, 0.15)) * random.uniform(1.15, 2.3), 0, 1)
    elif random.random() < 0.4:
        cover = np.asarray(cv2.pow(cover, random.uniform(1.1, 1.7)))
    if layer.kind == PRINT:
        colours = COLOURED_PRINT if random.random() < 0.06 else [BLACK]
        unevenness, grain = random.uniform(0, 0.1), random.uniform(0, 0.15)
    else:
        colours = REDS if layer.kind == MARKS else PENS
        unevenness, grain = random.uniform(0, 0.2), random.uniform(0, 0.2)
    texture = 1 + unevenness * smooth_noise(shape, 14, random) + grain * smooth_noise(shape, 2.5, random)
    colour = np.array(colours[random.integers(len(colours))]) + random.normal(0, 6, 3)
    absorbed = np.clip(1 - colour / 255, 0, 1) * min(1, random.uniform(0.65, 1.25))
    return np.clip(cover * texture, 0, 1), absorbed.astype(np.float32)


def _develop(light: Floats, random: Generator) -> Floats:
    """What the phone, and perhaps a scanning app, does to the picture."""
    shape = light.shape[:2]
    grain = random.uniform(0, 0.025) * smooth_noise(shape, random.uniform(1, 2), random)
    grain += random.uniform(0, 0.02) * smooth_noise(shape, 30, random)
    light = light * 0.85 + np.asarray(cv2.merge([grain] * 3))
    if random.random() < 0.6:
        light += random.uniform(0.2, 1.5) * (light - blurred(light, 1.1, 1.1))
    if random.random() < 0.15:
        light = np.asarray(cv2.merge([cv2.cvtColor(light, cv2.COLOR_RGB2GRAY)] * 3))
    pixels = np.asarray(cv2.convertScaleAbs(np.maximum(light, 0), alpha=255))
    if random.random() < 0.85:
        _, jpeg = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(40, 96))])
        pixels = np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_COLOR))
    # The tone curve also tints the darks, as a coloured lamp does.
    level = np.arange(256, dtype=np.float32)[:, None] / (255 * 0.85)
    if random.random() < 0.25:
        black, white = random.uniform(0.1, 0.62), random.uniform(0.8, 0.96)
        curve = np.clip((level - black) / (white - black), 0, 1) * np.ones(3)
    else:
        haze = random.uniform(0, 0.22) + random.normal(0, 0.025, 3)
        curve = random.uniform(0.92, 1.02) * (haze + (1 - haze) * level ** random.uniform(0.8, 1.5))
    return np.asarray(cv2.LUT(pixels, curve.astype(np.float32)[None]))
