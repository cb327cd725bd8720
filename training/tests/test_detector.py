import json
from dataclasses import replace

import cv2
import numpy as np
import pytest
import torch
from node import assert_node_agrees

from detector.collage import with_figures
from detector.losses import loss_of
from detector.network import Detector, Exported, Guesses
from detector.pages import CLASSES, KEPT_SIDE, SIDE, Page, augmented, read_coco
from detector.scores import average_precision
from trainkit.onnx_files import load_onnx
from trainkit.paths import REPOSITORY

SHIPPED = REPOSITORY / "models/detector/detector.onnx"


@pytest.fixture
def page(tmp_path):
    """Two black questions as HiLEx labels them, of which the first has answers."""
    picture = np.full((200, 100), 255, np.uint8)
    picture[20:60, 10:90] = picture[120:180, 10:90] = 0
    cv2.imwrite(str(tmp_path / "page.png"), picture)
    boxes = [(1, [10, 20, 80, 40]), (2, [10, 40, 80, 20]), (1, [10, 120, 80, 60])]
    coco = {
        "categories": [{"id": 1, "name": "Question_Answer_Block"}, {"id": 2, "name": "Answer_Block"}],
        "images": [{"id": 0, "file_name": "page.png", "width": 100, "height": 200}],
        "annotations": [{"image_id": 0, "category_id": category, "bbox": box} for category, box in boxes],
    }
    (tmp_path / "coco.json").write_text(json.dumps(coco))
    return read_coco(tmp_path / "coco.json")[0]


def test_a_question_with_answers_is_multiple_choice(page):
    assert [CLASSES[index] for index in page.classes] == ["multiple-choice", "long-answer"]
    assert not page.labelled[CLASSES.index("figure")]


@pytest.mark.parametrize("seed", range(5))
def test_boxes_move_with_their_picture(page, seed):
    moved = augmented(page, np.random.default_rng(seed))
    ys, xs = np.nonzero(moved.grey < 0.2)
    extent = torch.cat([moved.boxes[:, :2].amin(0), moved.boxes[:, 2:].amax(0)]) * SIDE
    assert extent.tolist() == pytest.approx([xs.min(), ys.min(), xs.max(), ys.max()], abs=5)


@pytest.mark.parametrize("seed", range(5))
def test_a_pasted_figure_fills_its_box(page, seed):
    blank = replace(page, grey=np.full_like(page.grey, 255))
    pasted = with_figures(blank, [np.zeros((30, 30), np.uint8)], np.random.default_rng(seed))
    expected = blank.grey.copy()
    for left, top, right, bottom in (pasted.boxes[pasted.classes == CLASSES.index("figure")] * KEPT_SIDE).round().int():
        expected[top:bottom, left:right] = 0
    assert expected.min() == 0 and (pasted.grey == expected).all()


def test_the_loss_reaches_every_weight(page):
    detector, moved = Detector(), augmented(page, np.random.default_rng(0))
    loss_of(detector(torch.from_numpy(moved.grey)[None].float()), [moved]).backward()
    assert all(weight.grad is not None and weight.grad.isfinite().all() for weight in detector.parameters())


@pytest.mark.parametrize(
    ("boxes", "expected"),
    [
        ([[0, 0, 1, 1], [2, 2, 3, 3]], 100),
        ([[2, 2, 3, 3], [0, 0, 1, 1]], 50),
        ([[0, 0, 1, 0.72], [2, 2, 3, 3]], 50),
        ([[0, 0, 1, 1], [0, 0, 1, 1]], 100),
    ],
)
def test_average_precision_is_cocos(boxes, expected):
    truth = Page(np.zeros(1), torch.tensor([[0.0, 0, 1, 1]]), torch.tensor([0]), False, torch.ones(len(CLASSES)))
    guesses = Guesses(torch.tensor([[[2.0], [1.0]]]), torch.tensor([boxes]).float())
    assert average_precision(guesses, [truth], 0) == pytest.approx(expected)


def test_node_and_pytorch_agree_on_the_shipped_weights():
    exported = Exported(Detector())
    load_onnx(exported, SHIPPED)
    page = cv2.resize(cv2.imread(str(REPOSITORY / "fixtures/exam/english.png")), (SIDE, SIDE))
    assert_node_agrees(exported, SHIPPED, (torch.from_numpy(page).permute(2, 0, 1)[None] / 255 - 0.456) / 0.224)
