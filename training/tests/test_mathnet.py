import json
from itertools import islice

import pytest
import torch
from node import assert_node_agrees

from mathnet.batches import collate
from mathnet.decoders import MASK, Decoder, coverage_loss, diffusion_loss
from mathnet.encoder import Encoder
from mathnet.examples import Feed, Layout
from mathnet.model_folder import StrokeGraph, SymbolGraph, load_encoder, load_relabelled, save_decoder
from mathnet.train_decoder import encode
from trainkit.fitting import Schedule, fit
from trainkit.onnx_files import load_onnx
from trainkit.paths import REPOSITORY

SHIPPED = REPOSITORY / "models/math"


@pytest.fixture(scope="module")
def fed():
    """Examples made from the CROHME-style InkML in fixtures/math."""
    with Feed(REPOSITORY / "fixtures/math/labelled") as feed:
        return feed.layout, list(islice(feed, 8))


@pytest.fixture(scope="module")
def shipped_layout(fed):
    labels = json.loads((SHIPPED / "vocabulary.json").read_text())["labels"]
    return Layout(**{**vars(fed[0]), "labels": labels})


@pytest.mark.parametrize("strokes", [1, 9])
def test_node_and_pytorch_agree_on_the_shipped_model(shipped_layout, strokes):
    torch.manual_seed(0)
    encoder = Encoder(shipped_layout)
    load_encoder(encoder, shipped_layout, SHIPPED)
    points = (0.1 * torch.randn(strokes, 32, 2)).cumsum(1) + torch.randn(strokes, 1, 2)
    states, *_ = assert_node_agrees(StrokeGraph(encoder), SHIPPED / "strokes.onnx", points, torch.zeros(1))
    members = torch.eye((strokes + 1) // 2).repeat_interleave(2, 1)[:, :strokes]
    inputs = points, states, members, 255 * (torch.rand(len(members), 2, 24, 24) < 0.1).float(), torch.ones(1)
    *_, memory = assert_node_agrees(SymbolGraph(encoder, shipped_layout), SHIPPED / "symbols.onnx", *inputs)
    for name in ("diffusion", "coverage"):
        decoder = Decoder(shipped_layout, causal=name == "coverage")
        load_onnx(decoder, SHIPPED / f"{name}.onnx")
        rows = torch.nn.functional.pad(memory, (0, 0, 0, 2))[None]
        tokens = torch.randint(MASK, 9, (2, 2, rows.shape[1]), dtype=torch.int32)
        assert_node_agrees(decoder, SHIPPED / f"{name}.onnx", rows, *tokens)


def test_an_export_loads_back_and_names_no_path(fed, tmp_path):
    trained, fresh = Decoder(fed[0], causal=True), Decoder(fed[0], causal=True)
    save_decoder(trained, fed[0], tmp_path / "coverage.onnx")
    load_onnx(fresh, tmp_path / "coverage.onnx")
    torch.testing.assert_close(fresh.state_dict(), trained.state_dict(), atol=2e-3, rtol=0)
    assert str(REPOSITORY).encode() not in (tmp_path / "coverage.onnx").read_bytes()


def test_labels_keep_their_weights_in_another_vocabulary(shipped_layout):
    labels = ["<none>", "new", *shipped_layout.labels[:0:-1]]
    other = Layout(**{**vars(shipped_layout), "labels": labels})
    same, changed = Decoder(shipped_layout, causal=False), Decoder(other, causal=False)
    load_onnx(same, SHIPPED / "diffusion.onnx")
    load_relabelled(changed, other, SHIPPED / "diffusion.onnx")
    before, after = shipped_layout.labels.index("x"), labels.index("x")
    assert torch.equal(same.label_out.weight[before], changed.label_out.weight[after])
    assert torch.equal(same.label_in.weight[[0, before + 1]], changed.label_in.weight[[0, after + 1]])


def test_padding_does_not_change_an_example(fed):
    layout, examples = fed
    encoder = Encoder(layout).eval()
    short = min(examples, key=lambda example: len(example.labels))
    count = len(short.labels)
    with torch.no_grad():
        alone, among = (encoder(collate(batch)).symbols for batch in ([short], [short, *examples]))
    torch.testing.assert_close(alone.labels[0, :count], among.labels[0, :count], atol=1e-4, rtol=0)
    torch.testing.assert_close(alone.parents[0, :count, :count], among.parents[0, :count, :count], atol=1e-4, rtol=0)


def test_the_encoder_learns_a_batch_and_resumes(fed, tmp_path):
    torch.manual_seed(0)
    layout, examples = fed
    batch = collate(examples)
    first, second = Encoder(layout), Encoder(layout)
    untrained = first.loss(batch).item()
    fit(first, lambda: first.loss(batch), Schedule(1e-2, steps=40), tmp_path / "encoder.pt", str)
    fit(second, lambda: pytest.fail("the run had ended"), Schedule(1e-2, steps=40), tmp_path / "encoder.pt", str)
    assert second.loss(batch).item() == first.loss(batch).item() < untrained / 4


@pytest.mark.parametrize("causal", [False, True])
def test_a_decoder_learns_a_batch(fed, tmp_path, causal):
    torch.manual_seed(0)
    layout, examples = fed
    canvas = encode(Encoder(layout).eval(), layout, examples)
    canvas = canvas._replace(memory=canvas.memory.float())
    decoder = Decoder(layout, causal)

    def loss():
        return coverage_loss(decoder, canvas) if causal else diffusion_loss(decoder, canvas, mutual_weight=1)

    untrained = loss().item()
    fit(decoder, loss, Schedule(1e-2, steps=50), tmp_path / "decoder.pt", str)
    assert loss().item() < untrained / 4


def test_the_coverage_decoder_cannot_see_ahead(fed):
    layout, examples = fed
    memory, labels, modifiers = encode(Encoder(layout).eval(), layout, examples[:1])
    decoder = Decoder(layout, causal=True)
    changed = labels.index_fill(1, torch.tensor([2]), MASK)
    before, after = (decoder(memory.float(), shown, modifiers)[0] for shown in (labels, changed))
    assert torch.allclose(before[:, :2], after[:, :2], atol=1e-5)
    assert not torch.allclose(before[:, 2], after[:, 2], atol=1e-5)
