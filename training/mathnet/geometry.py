"""Feature arithmetic. It is exported with the networks, so TypeScript only hands over points."""

import torch
from torch import Tensor

POINT_FEATURES = 8
BOX_FEATURES = 5
BOX_PAIR_FEATURES = 18
STROKE_PAIR_FEATURES = BOX_PAIR_FEATURES + 11

# Added to a size before dividing by it, so that dots and straight lines stay finite.
MARGIN = 0.1


def squash(x: Tensor) -> Tensor:
    """Linear near zero and logarithmic far from it."""
    return torch.sign(x) * torch.log(1 + x.abs())


def boxes_of(points: Tensor) -> Tensor:
    """[..., points, 2] to [..., 4]: left, top, right, bottom."""
    return torch.cat([points.amin(-2), points.amax(-2)], -1)


def union_boxes(boxes: Tensor, members: Tensor) -> Tensor:
    """Stroke boxes [batch, strokes, 4] and membership [batch, groups, strokes] to a box a group."""
    outside = (1 - members[..., None]) * 1e4
    low = (boxes[:, None, :, :2] + outside).amin(2)
    high = (boxes[:, None, :, 2:] - outside).amax(2)
    return torch.cat([low, high], -1) * members.amax(2, keepdim=True)


def point_features(points: Tensor) -> Tensor:
    """A stroke's shape, free of its place and size: positions, directions and turns."""
    low, high = points.amin(-2, keepdim=True), points.amax(-2, keepdim=True)
    centred = 2 * points - (low + high)
    size = high - low
    steps = points[..., 1:, :] - points[..., :-1, :]
    steps = steps / (steps.square().sum(-1, keepdim=True) + 1e-8).sqrt()
    before = torch.cat([steps[..., :1, :], steps], -2)
    after = torch.cat([steps, steps[..., -1:, :]], -2)
    cosine = (before * after).sum(-1, keepdim=True)
    sine = before[..., :1] * after[..., 1:] - before[..., 1:] * after[..., :1]
    scaled = 1.5 * centred / (size.amax(-1, keepdim=True) + MARGIN)
    return torch.cat([scaled, centred / (size + MARGIN), after, 1 - cosine, 2 * sine], -1)


def box_features(boxes: Tensor) -> Tensor:
    size = boxes[..., 2:] - boxes[..., :2]
    log_size = torch.log(size + MARGIN / 2)
    height_on_line = squash(boxes[..., 1::2])
    return torch.cat([log_size, log_size[..., :1] - log_size[..., 1:], height_on_line], -1)


def box_pair_features(boxes: Tensor) -> Tensor:
    """[batch, n, 4] to [batch, n, n, features]: where box j lies, seen from box i."""
    mine, other = boxes[:, :, None], boxes[:, None]
    size = boxes[..., 2:] - boxes[..., :2] + MARGIN
    edges = other - mine
    centres = (edges[..., :2] + edges[..., 2:]) / 2
    gaps = torch.cat([other[..., :2] - mine[..., 2:], mine[..., :2] - other[..., 2:]], -1)
    vertical = torch.cat([edges[..., 1::2], centres[..., 1:]], -1)
    offsets = [edges, centres, gaps, vertical / size[:, :, None, 1:], vertical / size[:, None, :, 1:]]
    log_size = torch.log(size)
    return torch.cat([squash(3 * torch.cat(offsets, -1)), log_size[:, None] - log_size[:, :, None]], -1)


def stroke_pair_features(points: Tensor, traced: Tensor) -> Tensor:
    """Box features, and how the strokes' ends lie, how near they come, and how far apart they were written."""
    ends = torch.cat([points[:, :, 0], points[:, :, -1]], -1)
    swapped = torch.cat([points[:, :, -1], points[:, :, 0]], -1)
    offsets = torch.cat([ends[:, None] - ends[:, :, None], swapped[:, None] - ends[:, :, None]], -1)
    index = torch.ones_like(points[:, :, 0, :1]).cumsum(1)
    order = squash(index[:, None] - index[:, :, None])
    pen = 1 - traced[:, None, None, None]
    features = [squash(3 * offsets), squash(10 * _closest_approach(points)), order * pen, order * (1 - pen)]
    return torch.cat([box_pair_features(boxes_of(points)), *features], -1)


def _closest_approach(points: Tensor) -> Tensor:
    """[batch, n, n, 1]: the distance from the nearest of stroke i's ends and middle to stroke j."""
    probes = points[:, :, [0, points.shape[2] // 2, -1]]
    x = probes[:, :, None, :, None, 0] - points[:, None, :, None, ::2, 0]
    y = probes[:, :, None, :, None, 1] - points[:, None, :, None, ::2, 1]
    return (x * x + y * y).flatten(3).amin(-1, keepdim=True).sqrt()
