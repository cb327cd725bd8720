import subprocess

import torch
from node import assert_node_agrees

from inknet.__main__ import loss_on
from inknet.network import InkNet, Tracer
from inknet.photos import batch_of, read_photos
from trainkit.onnx_files import load_onnx
from trainkit.paths import BUILD, REPOSITORY

SHIPPED = REPOSITORY / "models/ink/ink.onnx"


def shipped():
    tracer = Tracer(InkNet())
    load_onnx(tracer, SHIPPED)
    return tracer


def test_node_and_pytorch_agree_on_the_shipped_model():
    darkness = torch.zeros(24, 40)
    darkness[11:13, 8:30] = 200
    (lines,) = assert_node_agrees(shipped(), SHIPPED, darkness)
    assert lines.shape == (48, 80)


def test_the_shipped_model_finds_the_lines_of_fresh_photos(tmp_path):
    maker = BUILD / "training/inknet/data/make-photos.js"
    subprocess.run(["node", maker, REPOSITORY / "fixtures/math/labelled", tmp_path / "photos", "12"], check=True)
    photos = read_photos(tmp_path / "photos")
    darkness, lines = batch_of(photos)
    assert lines.shape[2:] == tuple(2 * side for side in darkness.shape[2:])
    with torch.no_grad():
        assert loss_on(shipped().network, photos) < loss_on(InkNet(), photos) / 2
