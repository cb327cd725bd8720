import json
import subprocess

import numpy as np
import pytest
import torch
from node import assert_node_agrees

from pixelnet import layout
from pixelnet.align import Aligner, best_places
from pixelnet.batches import batches
from pixelnet.detector import MIDDLE, boxes_from, overlap, reaches_to
from pixelnet.feed import Feed
from pixelnet.model_folder import AdapterGraph, DetectorGraph, ParserGraph, load_reader
from pixelnet.reader import Reader
from pixelnet.samples import DIGIT_PIXELS, Sample, Vocabulary, darkness_of, decode
from pixelnet.text_features import CHANNELS, TextFeatures
from trainkit.paths import BUILD, REPOSITORY

SHIPPED = REPOSITORY / "models/formula"


@pytest.fixture(scope="module")
def feed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    maker = BUILD / "training/pixelnet/data/make-samples.js"
    subprocess.run(["node", maker, REPOSITORY / "fixtures/math/labelled", folder, "tablet", "16"], check=True)
    return Feed(folder)


@pytest.fixture(scope="module")
def shipped():
    reader = Reader(Vocabulary.read(SHIPPED)).eval()
    load_reader(reader, SHIPPED)
    return reader


def drawn(feed):
    samples = [decode(json.loads(line), feed.vocabulary) for line in feed.training["tablet"]]
    return [layout.scaled(one, DIGIT_PIXELS / one.digit, DIGIT_PIXELS / one.digit) for one in samples]


def test_node_and_pytorch_agree_on_the_shipped_model(shipped):
    torch.manual_seed(0)
    features = [torch.rand(1, channels, 8 >> at, 12) for at, channels in enumerate(CHANNELS)]
    assert_node_agrees(Outputs(AdapterGraph(shipped)), SHIPPED / "adapter.onnx", *features)
    darkness = torch.zeros(1, 1, 32, 48)
    darkness[..., 15:17, 10:30] = darkness[..., 6:26, 19:21] = 1
    text = torch.zeros(1, MIDDLE, 4, 6)
    *_, fine, middle = assert_node_agrees(DetectorGraph(shipped), SHIPPED / "detector.onnx", darkness, text)
    boxes = torch.tensor([[10.0, 6, 30, 26], [30, 2, 40, 12]])
    assert_node_agrees(ParserGraph(shipped), SHIPPED / "parser.onnx", fine, middle, boxes, torch.tensor([0.9, 0.2]))


class Outputs(torch.nn.Module):
    def __init__(self, network):
        super().__init__()
        self.network = network

    def forward(self, *inputs):
        return [self.network(*inputs)]


def test_the_shipped_model_has_the_samples_vocabulary_and_has_learned(feed, shipped):
    assert feed.vocabulary == Vocabulary.read(SHIPPED)
    samples = [(one, True) for one in drawn(feed) if len(one.darkness) <= 256]
    some = list(batches(samples, feed.vocabulary, TextFeatures(feed.folder), np.random.default_rng(0)))
    with torch.no_grad():
        assert sum(map(shipped.loss, some)) < sum(map(Reader(feed.vocabulary).loss, some)) / 4


def test_a_new_reader_learns_one_batch(feed):
    torch.manual_seed(0)
    sample = min(drawn(feed), key=lambda one: one.darkness.size)
    batch = next(batches([(sample, False)], feed.vocabulary, None, np.random.default_rng(0)))
    reader = Reader(feed.vocabulary)
    optimiser = torch.optim.Adam(reader.parameters(), 5e-4)
    first = reader.loss(batch).item()
    for _ in range(30):
        optimiser.zero_grad()
        reader.loss(batch).backward()
        optimiser.step()
    assert reader.loss(batch).item() < first / 3


def test_varied_samples_keep_their_boxes_on_their_ink_and_one_root(feed):
    random = np.random.default_rng(0)
    line_start = feed.vocabulary.relations.index("line_start")
    for first, second in zip(drawn(feed), drawn(feed)[::-1], strict=True):
        both = layout.sheared(layout.stacked(layout.bare(first), layout.bare(second), line_start, random), 0.2, 0.05)
        assert (both.relations < 0).sum() == 1
        for left, top, right, bottom in both.boxes.clip(0).round().astype(int):
            assert both.darkness[top : bottom + 1, left : right + 1].max() > 0.2


def test_a_box_comes_back_from_its_reaches():
    boxes = torch.tensor([[5.0, 4, 7, 6.5], [2, 1, 600, 3], [9, -20, 15, 90]])
    reaches = torch.zeros(4, 2, 3)
    cells = torch.tensor([4, 0, 5])
    reaches.flatten(1)[:, cells] = reaches_to(boxes, cells, 3).T
    torch.testing.assert_close(boxes_from(reaches).flatten(1)[:, cells].T, boxes, atol=1e-2, rtol=0)


def test_blank_paper_is_not_stretched_into_ink():
    grain = np.random.default_rng(0).normal(200, 1.5, (40, 200)).astype(np.uint8)
    assert np.abs(darkness_of(grain)).max() < 0.35


def test_the_best_places_are_those_of_trying_all():
    torch.manual_seed(0)
    none = np.zeros(4, int)
    tree = Sample(None, 1, None, none, none, np.array([2, 0, 2, 2]), np.array([1, 0, -1, 0]))
    for _ in range(20):
        nodes, edges = torch.randn(4, 3), torch.randn(3, 3, 2)

        def score(places, nodes=nodes, edges=edges):
            hung = [edges[places[at], places[tree.parents[at]], tree.relations[at]] for at in (0, 1, 3)]
            return sum(nodes[at, place] for at, place in enumerate(places)) + sum(hung)

        assert tuple(best_places(tree, nodes, edges)) == max(np.ndindex(3, 3, 3, 3), key=score)


def test_alignment_finds_the_boxes_that_it_was_not_given(feed, shipped):
    aligner = Aligner(shipped, feed.vocabulary, TextFeatures(feed.folder))
    fits = []
    for truth in drawn(feed):
        line = Sample(truth.darkness, 0, truth.boxes[:0], truth.labels, truth.styles, truth.parents, truth.relations)
        with torch.no_grad():
            if aligned := aligner.align(line):
                fits += overlap(torch.tensor(aligned.boxes.T), torch.tensor(truth.boxes.T)).tolist()
    assert len(fits) > 20
    assert np.mean(np.array(fits) > 0.5) > 0.9
