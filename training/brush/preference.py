"""GlyphPrinter's region-grouped preference: among paintings of one text, favour the letters that came out right."""

from dataclasses import dataclass, replace

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor

from brush.condition import Condition
from brush.diffusion import Guided, Network, level_at, noised, predicted
from brush.lines import WINDOW, Line, Windows
from words.alphabet import SPACE
from words.decoding import probabilities_near
from words.network import STRIDE, Reader

GROUP, ACROSS_SAMPLES = 4, 0.7
# The paper's beta, T and step weight as one, for errors that are averaged down each column.
SHARPNESS = 2.0
SWAPPED = 0.2
# The checker's chance for a letter that is right, and for one that is wrong. Those between are left unmarked.
RIGHT, WRONG = 0.8, 0.4
# The checker sees too little of a letter this near the edge.
EDGE = 8


@dataclass(frozen=True)
class Group:
    # GROUP paintings, and for each [columns] of true and false.
    ink: Tensor
    condition: Condition
    right: Tensor
    wrong: Tensor


def with_swaps(line: Line, pool: np.ndarray) -> Line:
    """Letters of any kind take the place of some, so that the rare ones get their turn."""
    swapped = (torch.rand(len(line.letters)).numpy() < SWAPPED) & (line.letters > SPACE)
    return replace(line, letters=np.where(swapped, pool[torch.randint(len(pool), swapped.shape)], line.letters))


@torch.no_grad()
def marked_groups(guided: Guided, windows: Windows, checker: Reader, count: int) -> list[Group]:
    """Groups in which the checker finds a wrong letter and a right one."""
    known, counts = np.unique(np.concatenate([line.letters for line in windows.lines]), return_counts=True)
    pool = np.repeat(known, np.sqrt(counts).astype(int) * (known > SPACE))
    groups = []
    for original, start in windows.spots(count):
        line = with_swaps(original, pool)
        condition = Condition.joined([windows.condition(line, start)] * GROUP)
        ink = guided.paint(condition)
        cells = line.cells(start, WINDOW)
        letters, places = line.letters[cells], line.places[cells] - start
        judged = torch.tensor((cells >= 0) & (letters > SPACE) & (places >= EDGE) & (places <= WINDOW - EDGE))
        probabilities = torch.stack([probabilities_near(own, letters, places // STRIDE) for own in checker(ink)])
        groups.append(Group(ink, condition, judged & (probabilities > RIGHT), judged & (probabilities < WRONG)))
    return [group for group in groups if group.right.any() and group.wrong.any()]


def region_loss(excess: Tensor, right: Tensor, wrong: Tensor) -> Tensor:
    """All are [groups, samples, columns]. `excess` is the tuned network's error less the frozen one's."""
    size = excess.shape[1]
    across = (right[:, :, None] * wrong[:, None] * (excess[:, :, None] - excess[:, None])).sum(-1)
    within = (right * excess - wrong * excess).sum(-1)
    weights = torch.full((size, size), ACROSS_SAMPLES / (size - 1)).fill_diagonal_(1 - ACROSS_SAMPLES).to(excess.device)
    return -(weights * F.logsigmoid(-SHARPNESS * (across + within.diag_embed()))).sum((1, 2)).mean() / size


def preference_loss(network: Network, reference: Network, groups: list[Group], device: torch.device) -> Tensor:
    ink, condition = torch.cat([group.ink for group in groups]), Condition.joined([group.condition for group in groups])
    times = (torch.arange(len(groups)) + torch.rand(())) / len(groups)
    levels = level_at(times).repeat_interleave(GROUP).to(device)
    noisy, velocity = noised(ink.to(device), levels)

    def errors(of: Network) -> Tensor:
        return (predicted(of, noisy, levels, condition.to(device)) - velocity).square().mean((1, 2))

    with torch.no_grad():
        before = errors(reference)
    right, wrong = torch.stack([group.right for group in groups]), torch.stack([group.wrong for group in groups])
    return region_loss((errors(network) - before).unflatten(0, (-1, GROUP)), right.to(device), wrong.to(device))
