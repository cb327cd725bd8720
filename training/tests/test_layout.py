import numpy as np
import torch
from node import assert_node_agrees

from layout.__main__ import loss_on
from layout.network import LayoutNet, Predictor
from layout.pages import Shape, batch_of, read_pages
from trainkit.onnx_files import load_onnx, weights_in
from trainkit.paths import REPOSITORY

SHIPPED = REPOSITORY / "models/layout/layout.onnx"
SHAPE = Shape(characters=30, head=20, tail=8, measures=5, roles=["question", "option", "stray"])


def page_of(count):
    """Each line is followed by the next, and its first character gives its role."""
    roles = torch.randint(3, (count, 1))
    characters = torch.cat([roles + 1, torch.randint(30, (count, 27))], 1)
    boxes = 2.0 * torch.arange(count)[:, None] * torch.tensor([0, 1, 0, 1]) + torch.tensor([0, 0, 20, 1])
    successors = (torch.arange(count) + 1).clamp(max=count - 1)[:, None]
    return torch.cat([characters, torch.randn(count, 5), boxes, torch.zeros(count, 4), roles, successors], 1)


def network():
    torch.manual_seed(0)
    return LayoutNet(SHAPE.characters, SHAPE.head, SHAPE.tail, SHAPE.measures, len(SHAPE.roles))


def test_pages_come_back_from_their_file(tmp_path):
    pages = [page_of(3), page_of(7)]
    np.concatenate([[len(page), *page.flatten()] for page in pages]).astype(np.float32).tofile(tmp_path / "pages.bin")
    assert all(map(torch.equal, read_pages(tmp_path / "pages.bin", SHAPE), pages))


def test_padding_changes_no_prediction():
    net, short = network().eval(), page_of(4)
    alone, padded = (net(*batch_of(pages, SHAPE)[0]) for pages in ([short], [short, page_of(9)]))
    torch.testing.assert_close(alone[0][0], padded[0][0, :4], atol=1e-4, rtol=1e-4)
    torch.testing.assert_close(alone[1][0], padded[1][0, :4, :4], atol=1e-4, rtol=1e-4)


def test_it_can_learn_a_few_pages():
    net, pages = network(), [page_of(6), page_of(8)]
    optimiser = torch.optim.Adam(net.parameters(), 1e-3)
    for _ in range(40):
        optimiser.zero_grad()
        (loss := loss_on(net, pages, SHAPE)).backward()
        optimiser.step()
    assert loss < 0.2


def test_node_and_pytorch_agree_on_the_shipped_weights():
    stored = weights_in(SHIPPED)
    characters, measures = len(stored["network.embedding.weight"]), stored["network.measures.weight"].shape[1]
    predictor = Predictor(LayoutNet(characters, 20, 8, measures, len(stored["network.roles.bias"])))
    load_onnx(predictor, SHIPPED)
    inputs = batch_of([page_of(5)], SHAPE)[0]
    assert_node_agrees(predictor, SHIPPED, inputs[0], torch.rand(1, 5, measures), inputs[2], inputs[3])
