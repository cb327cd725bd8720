"""How wrong the network is on a batch."""

import torch
import torch.nn.functional as F
from torch import Tensor

from .crops import HEAT_STRIDE, Batch
from .network import OFFSET_UNIT, SIZE_UNIT, Maps, PageNet, peaks_of
from .samples import AXIS, BY_HAND, CHOICE, DIGIT, HEIGHT, LABEL, STYLE, UNKNOWN, WIDTH, Y

# Handwriting can never be read as surely as print, and must not crowd it out.
HAND_WEIGHT = 0.5
# But a chosen letter is a whole answer.
CHOICE_WEIGHT = 3.0
MAX_FALSE_PEAKS = 100


def losses_of(network: PageNet, batch: Batch) -> dict[str, Tensor]:
    maps: Maps = network(batch.photos)
    soft_masks = F.binary_cross_entropy_with_logits(maps.soft_masks.float(), batch.soft_masks, batch.mask_weights)
    is_known = (batch.areas >= 0).float()
    areas = F.binary_cross_entropy_with_logits(maps.areas.float(), batch.areas * is_known, is_known, reduction="none")
    areas = areas.mean((0, 2, 3)) / is_known.mean().clamp(min=0.3)
    return {
        "inks": 6 * soft_masks / batch.mask_weights.mean(),
        "heat": _heat_loss(maps.heat.float(), batch),
        "areas": 15 * areas[0] + 2 * areas[1],
        **_glyph_losses(network, maps, batch),
    }


def _heat_loss(logits: Tensor, batch: Batch) -> Tensor:
    """Quality focal loss: cross-entropy with soft targets, in which what is nearly right counts for little."""
    wanted = batch.heat.clamp(min=0)
    weights = (logits.sigmoid() - wanted).square() * (batch.heat >= 0)
    each = (F.binary_cross_entropy_with_logits(logits, wanted, reduction="none") * weights).sum((0, 2, 3))
    return (each[0] + 0.6 * HAND_WEIGHT * each[1]) / (len(batch.glyphs) + 10)


def _glyph_losses(network: PageNet, maps: Maps, batch: Batch) -> dict[str, Tensor]:
    """The head learns at each glyph's centre, a little off, and at the network's own false peaks."""
    glyphs, count = batch.glyphs, len(batch.glyphs)
    sizes = glyphs[:, [WIDTH, HEIGHT]]
    centres = glyphs[:, :2] + torch.randn_like(sizes).clamp(-2, 2) * (0.06 * sizes).clamp(min=0.8)
    # A wide glyph may get a second peak. Seen from there it should be the same glyph, so that the two are merged.
    centres += 0.5 * (torch.rand_like(sizes) - 0.5) * sizes * (torch.rand_like(sizes[:, :1]) < 0.2)
    by_hand = glyphs[:, BY_HAND].long()
    false_owners, false_by_hand, false_centres = _false_peaks(maps.heat.detach().float().sigmoid(), batch)
    measures, labels, *others = network.describe(
        maps.features,
        torch.cat([batch.owners, false_owners]),
        torch.cat([centres, false_centres]),
        torch.cat([by_hand, false_by_hand]),
    )

    weights = torch.where(by_hand == 1, HAND_WEIGHT, 1.0) / (count + 10)
    emphasis = torch.where(glyphs[:, STYLE] == CHOICE, CHOICE_WEIGHT, 1.0)
    classes = glyphs[:, LABEL:].long()
    wanted = torch.cat(
        [
            (glyphs[:, :2] - centres) / OFFSET_UNIT,
            ((sizes + 1) / SIZE_UNIT).log(),
            (glyphs[:, [AXIS]] - glyphs[:, [Y]]) / OFFSET_UNIT,
            (glyphs[:, [DIGIT]] / SIZE_UNIT).log(),
        ],
        1,
    )
    style, *steps = (
        F.cross_entropy(logits[:count], classes[:, i + 1], reduction="none", ignore_index=UNKNOWN)
        for i, logits in enumerate(others)
    )
    return {
        "labels": F.cross_entropy(labels[:count], classes[:, 0], reduction="none") @ (weights * emphasis),
        "false": -labels[count:].log_softmax(1)[:, 0].sum() / (count + 10),
        "paths": (0.4 * style + 1.5 * torch.stack(steps).sum(0)) @ weights,
        "measures": 0.7 * F.smooth_l1_loss(measures[:count], wanted, reduction="none", beta=0.1).sum(1) @ weights,
    }


def _false_peaks(heat: Tensor, batch: Batch) -> tuple[Tensor, Tensor, Tensor]:
    owners, by_hand, centres, heights = peaks_of(heat, 0.1)
    x, y = (centres / HEAT_STRIDE).long().unbind(1)
    truth = batch.heat[owners, by_hand, y, x]
    false = ((truth >= 0) & (truth < 0.04)).nonzero()[:, 0]
    false = false[heights[false].argsort(descending=True)[:MAX_FALSE_PEAKS]]
    return owners[false], by_hand[false], centres[false]


def accuracy_of(network: PageNet, batch: Batch) -> Tensor:
    """[printed, handwritten] by [all, with the right label, with the right path], counted at the true centres."""
    by_hand, classes = batch.glyphs[:, BY_HAND].long(), batch.glyphs[:, LABEL:].long()
    _, *logits = network.describe(network(batch.photos).features, batch.owners, batch.glyphs[:, :2], by_hand)
    right = torch.stack([each.argmax(1) for each in logits], 1).eq(classes) | (classes == UNKNOWN)
    counts = torch.stack([torch.ones_like(by_hand), right[:, 0], right[:, 2:].all(1)], 1)
    # Chinese characters are one class, and too easy to be worth counting.
    counted = classes[:, 0] != 1
    return torch.stack([counts[counted & (by_hand == kind)].sum(0) for kind in (0, 1)])
