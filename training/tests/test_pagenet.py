import json
import shutil

import cv2
import numpy as np
import pytest
import torch
from node import assert_node_agrees, run_in_node

from pagenet.crops import HEAT_STRIDE, Crops
from pagenet.export import Reader
from pagenet.losses import losses_of
from pagenet.network import PageNet
from pagenet.samples import BY_HAND, Vocabulary
from trainkit.fitting import optimisers_for
from trainkit.onnx_files import load_onnx
from trainkit.paths import REPOSITORY

SHIPPED = REPOSITORY / "models/page"
CLASS_COUNTS = Vocabulary.read(SHIPPED).class_counts


@pytest.fixture
def crops(tmp_path):
    """A page of printed squares, and a handwriting crop that is one written ring."""
    page, handwriting_crop = np.zeros((3, 300, 400), np.uint8), np.zeros((1, 40, 40), np.uint8)
    centres = [(x, y) for x in range(30, 380, 40) for y in range(30, 280, 50)]
    for x, y in centres:
        page[0, y - 6 : y + 6, x - 6 : x + 6] = 255
    cv2.circle(handwriting_crop[0], (20, 20), 14, 255, 2)
    samples = [
        {"kind": "page", "shape": page.shape, "glyphs": [[x, y, 12, 12, y, 16, 0, 5, 0, 0, 0, 0] for x, y in centres]},
        {"kind": "writing", "shape": handwriting_crop.shape, "glyphs": [[20, 20, 28, 28, 20, 28, 1, 3, 1, 0, 0, 0]]},
    ]
    (tmp_path / "0.u8").write_bytes(page.tobytes() + handwriting_crop.tobytes())
    (tmp_path / "0.jsonl").write_text("".join(json.dumps(sample) + "\n" for sample in samples))
    shutil.copy(SHIPPED / "vocabulary.json", tmp_path)
    return Crops(tmp_path, 4).held_out()


def test_labels_lie_on_their_ink_however_a_crop_is_changed(crops):
    for batch, _ in zip(crops, range(5), strict=False):
        x, y, by_hand = (batch.glyphs[:, column].long() for column in (0, 1, BY_HAND))
        assert batch.heat[batch.owners, by_hand, y // HEAT_STRIDE, x // HEAT_STRIDE].min() > 0.6
        printed = by_hand == 0
        assert batch.soft_masks[batch.owners, 0, y, x][printed].median() > 0.8
        assert batch.photos[batch.owners, :, y, x][printed].amax(1).median() > 0.3


def test_the_network_learns_a_batch(crops):
    torch.manual_seed(0)
    crops.batch_size, crops.seed = 1, 0
    network, batch = PageNet(CLASS_COUNTS), next(iter(crops))
    optimisers, losses = optimisers_for(network), []
    for _ in range(40):
        loss = sum(losses_of(network, batch).values())
        loss.backward()
        losses.append(loss.item())
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = 3e-3
            optimiser.step()
            optimiser.zero_grad()
    assert losses[-1] < 0.7 * losses[0]


def test_node_and_pytorch_agree_on_the_shipped_weights():
    reader = Reader(PageNet(CLASS_COUNTS))
    load_onnx(reader, SHIPPED / "page.onnx")
    _, _, _, glyphs, *_ = assert_node_agrees(reader, SHIPPED / "page.onnx", printed_crop())
    assert len(glyphs) > 5


def test_the_8_bit_copy_finds_the_same_ink():
    exact, rounded = (run_in_node(SHIPPED / name, printed_crop())[0] > 127 for name in ("page.onnx", "page.int8.onnx"))
    assert (exact & rounded).sum() > 0.9 * (exact | rounded).sum() > 0


def printed_crop():
    return torch.from_numpy(cv2.imread(str(REPOSITORY / "fixtures/exam/formulas.png"))[48:112, 48:208].copy())
