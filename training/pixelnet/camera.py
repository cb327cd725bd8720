"""Turns clean ink into a screenshot, a scan or a photo. Lengths are in pixels, with digits about 22 high."""

import cv2
import numpy as np
from numpy.random import Generator

from pagenet.camera import blurred, resized, smooth_noise

from .samples import Floats, darkness_of

SHARES = {"rule": 0.3, "squares": 0.06, "border": 0.08, "pen_mark": 0.07, "show_through": 0.1, "out_of_focus": 0.08}


def reweighted(ink: Floats, random: Generator) -> Floats:
    """With a bolder or a finer line, as another pen or printer leaves it."""
    soft = blurred(ink, 0.7, 0.7)
    if random.random() < 0.6:
        bolder: Floats = soft * np.float32(random.uniform(1.2, 2.4))
        return np.minimum(bolder, 1, out=bolder)
    finer: Floats = ink * soft.clip(0) ** np.float32(random.uniform(0.3, 1))
    return finer


def screenshot(ink: Floats, random: Generator) -> Floats:
    """Black on white, perhaps small or in two levels."""
    if random.random() < 0.35:
        ink = _enlarged(ink, random.uniform(0.5, 1), random)
    if random.random() < 0.06:
        ink = blurred((ink > 0.35 * ink.max()).astype(np.float32), 0.5, 0.5)
    return darkness_of(_to_grey(255 * (1 - ink.clip(0, 1) ** random.uniform(0.7, 1.3))))


def photograph(ink: Floats, random: Generator) -> Floats:
    def has(fault: str) -> bool:
        return random.random() < SHARES[fault]

    pressure = 1 + random.uniform(0, 0.2) * smooth_noise(ink.shape, random.uniform(2, 12), random)
    strength = random.uniform(0.4, 1)
    light = 1 - (strength * ink * pressure).clip(0, 1)
    if has("show_through"):
        light *= 1 - strength * random.uniform(0.05, 0.2) * blurred(np.roll(ink[:, ::-1], 9, 0), 1.2, 1.2)
    if has("rule"):
        light *= 1 - strength * random.uniform(0.35, 1) ** 2 * _rules(ink.shape, False, random)
    elif has("squares"):
        light *= 1 - strength * random.uniform(0.1, 0.45) * _rules(ink.shape, True, random)
    if has("pen_mark"):
        light *= 1 - strength * random.uniform(0.4, 1) * _pen_mark(ink.shape, random)
    if has("border"):
        light *= 1 - _border(ink.shape, random)

    softness = random.uniform(0.8, 1.25) if has("out_of_focus") else random.uniform(0.3, 0.7)
    lamp = 1 + random.uniform(0, 0.24) ** 2 * smooth_noise(ink.shape, 50, random)
    grain = random.uniform(0.05, 0.17) ** 2 * smooth_noise(ink.shape, random.uniform(1, 2), random)
    photo = (blurred(light.astype(np.float32), softness, softness) + grain) * lamp * random.uniform(100, 240)
    if random.random() < 0.35:
        photo += random.uniform(0.3, 1.5) * (photo - blurred(photo, 1.2, 1.2))
    if random.random() < 0.4:
        photo = _enlarged(photo, random.uniform(0.62, 1), random)
    grey = _to_grey(photo)
    if random.random() < 0.4:
        _, jpeg = cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(40, 95))])
        grey = np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE))
    return darkness_of(grey)


def lifted_from(ink: Floats, random: Generator) -> Floats:
    """Print that a pen has crossed. Lifting the pen's line off pales the print there, and leaves crumbs."""
    line = blurred(np.maximum(_pen_mark(ink.shape, random), _pen_mark(ink.shape, random)), 0.8, 0.8)
    crumbs = line * (smooth_noise(ink.shape, 5, random) - 0.6).clip(0, 0.9)
    return np.asarray(np.maximum(ink * (1 - random.uniform(0.3, 1) * line), crumbs), np.float32)


def clutter(shape: tuple[int, ...], random: Generator) -> Floats:
    """No writing: bare paper, a texture, blots, or the long lines of a drawing."""
    noise = smooth_noise(shape, np.exp(random.uniform(0, 3.5)), random)
    drawing = np.maximum.reduce([_pen_mark(shape, random) for _ in range(random.integers(1, 6))])
    kinds: list[Floats] = [0 * noise, (0.3 + 0.25 * noise).clip(0, 1), (4 * noise - 3).clip(0, 1), drawing]
    return kinds[random.integers(len(kinds))]


def _to_grey(picture: Floats) -> np.typing.NDArray[np.uint8]:
    return (picture + 0.5).clip(0, 255).astype(np.uint8)


def _enlarged(picture: Floats, scale: float, random: Generator) -> Floats:
    """Taken small, and brought to the size that is read."""
    height, width = picture.shape
    small = resized(picture, max(2, round(width * scale)), max(2, round(height * scale)), cv2.INTER_AREA)
    return resized(small, width, height, cv2.INTER_CUBIC if random.random() < 0.7 else cv2.INTER_LINEAR)


def _drawn(shape: tuple[int, ...], lines: list[Floats], width: int) -> Floats:
    canvas = np.zeros(shape, np.uint8)
    cv2.polylines(canvas, [(16 * line).astype(np.int32) for line in lines], False, (255,), width, cv2.LINE_AA, 4)
    return (canvas / 255).astype(np.float32)


def _rules(shape: tuple[int, ...], is_squared: bool, random: Generator) -> Floats:
    """They run right across the picture, which a fraction's bar does only if there is nothing beside it."""
    height, width = shape
    pitch, rise = random.uniform(20, 40) if is_squared else random.uniform(28, 70), random.normal(0, 2.5)
    first = height - random.uniform(0, 10 if random.random() < 0.6 else pitch)
    lines = [np.array([[0, y], [width, y + rise]], np.float32) for y in np.arange(first, 0, -pitch)]
    if is_squared:
        columns = np.arange(random.uniform(0, pitch), width, pitch)
        lines += [np.array([[x, 0], [x, height]], np.float32) for x in columns]
    rules = _drawn(shape, lines, 1)
    return rules * (np.arange(width) % random.integers(4, 9) < 3) if random.random() < 0.15 else rules


def _pen_mark(shape: tuple[int, ...], random: Generator) -> Floats:
    """A long curve, such as part of a teacher's tick or ring."""
    height, width = shape
    start = random.uniform([0, 0], [width, height])
    step, bend = random.normal(0, [70, 40]), random.normal(0, 25, 2)
    along = np.linspace(-1, 1, 16)[:, None]
    return _drawn(shape, [(start + along * step + along**2 * bend).astype(np.float32)], int(random.integers(1, 3)))


def _border(shape: tuple[int, ...], random: Generator) -> Floats:
    """The black wedges that turning a crop level leaves along its edges."""
    height, width = shape
    corners = np.array([[0, 0], [width, 0], [width, height], [0, height], [0, 0]]) + random.normal(0, 1.2, (5, 2))
    return _drawn(shape, [corners[side : side + 2] for side in range(4) if random.random() < 0.5], 2)
