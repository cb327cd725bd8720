"""What the sequence decoders know of the ink: one row a symbol, in the order of a first reading."""

import torch
from torch import Tensor

from mathnet.examples import Layout
from mathnet.stroke_net import WIDTH
from mathnet.symbol_net import SymbolScores

SAME_LEVEL = ("right", "line_start")
# Paths of up to 2 ** 6 edges count towards a symbol's depth.
PATH_DOUBLINGS = 6


def memory_width(layout: Layout) -> int:
    return WIDTH + len(layout.relations) + 1


def memory_of(scores: SymbolScores, layout: Layout) -> Tensor:
    """Each symbol's fused state, the chances of its relation to its parent, and its expected depth of nesting."""
    index = torch.arange(scores.parents.shape[1], device=scores.parents.device)
    parents = scores.parents.float().softmax(-1) * (index[:, None] != index)
    relations = (parents[..., None] * scores.relations[..., :-1].float().softmax(-1)).sum(2)
    opens = [i for i, relation in enumerate(layout.relations) if relation not in SAME_LEVEL]
    depth = relations[..., opens].sum(-1, keepdim=True)
    for _ in range(PATH_DOUBLINGS):
        depth, parents = depth + parents @ depth, parents @ parents
    return torch.cat([scores.states.float(), relations, depth.clamp(max=8)], -1)
