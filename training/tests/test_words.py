import itertools
import math

import numpy as np
import pytest
import torch
from node import run_in_node

from trainkit.paths import REPOSITORY
from words.alphabet import ALPHABET, BLANK, encoded
from words.batches import Batches
from words.decoding import aligned, edit_distance, text_of
from words.line_crops import ROWS, LineCrop
from words.network import Reader
from words.query_mask import QueryMask, dice_loss, mask_loss, spans_of
from words.train import loss_of


def test_a_text_is_encoded_without_unknown_accents_and_not_at_all_with_unknown_letters():
    assert encoded("añb’") == encoded("anb'")
    assert encoded("a中") is None


@pytest.mark.parametrize("seed", range(8))
def test_letters_are_aligned_on_the_likeliest_path_that_spells_them(seed):
    torch.manual_seed(seed)
    probabilities, letters = (3 * torch.randn(6, 3)).softmax(1), torch.randint(1, 3, (3,)).tolist()

    def spelt(path):
        return [letter for letter, _ in itertools.groupby(path) if letter != BLANK]

    paths = [path for path in itertools.product(range(3), repeat=6) if spelt(path) == letters]
    best = max(paths, key=lambda path: probabilities[range(6), path].prod())
    frames = aligned(probabilities, letters)
    assert [best[frame] for frame in frames] == letters
    assert (np.diff(frames) > 0).all()


def test_too_few_frames_cannot_be_aligned():
    assert aligned(torch.full((2, 3), 1 / 3), [1, 1]) is None


def test_a_blank_parts_double_letters():
    path = [ALPHABET.index(letter) for letter in "\0oo\0o  f\0"]
    assert text_of(torch.eye(len(ALPHABET))[path]) == "oo f"
    assert edit_distance("kitten", "sitting") == 3


def test_the_reader_learns_from_a_batch():
    torch.manual_seed(0)
    line_crop = LineCrop(np.random.default_rng(0).integers(0, 255, (ROWS, 1400), np.uint8), "ab", "")
    reader, batch = Reader(), Batches([([line_crop], 1)]).next()
    before = loss_of(reader, batch)
    before.backward()
    torch.optim.Adam(reader.parameters(), 1e-4).step()
    assert loss_of(reader, batch) < before


def test_node_runs_the_shipped_reader_as_pytorch_does():
    folder, ink = REPOSITORY / "models/words", torch.rand(1, 1, ROWS, 44).round()
    [probabilities] = run_in_node(folder / "reader.onnx", ink)
    torch.testing.assert_close(probabilities, Reader.load(folder)(ink).flatten(), atol=2e-3, rtol=0)


def test_the_mask_loss_has_its_closed_forms():
    mask = torch.tensor([0.0, 1, 1, 0, 1])
    assert dice_loss(mask, mask) == pytest.approx(0)
    assert dice_loss(1 - mask, mask) == pytest.approx(1)
    assert mask_loss(0 * mask, mask) == pytest.approx(dice_loss(0.5 + 0 * mask, mask) + math.log(2))
    assert spans_of(mask) == [(1, 3), (4, 5)]


def test_the_mask_follows_the_query():
    head, frames = QueryMask(), torch.randn(1, 30, 192).expand(2, -1, -1)
    first, second = head(frames, torch.tensor([encoded("word"), encoded("mask")]))
    assert first.shape == (30,)
    assert not torch.allclose(first, second)
