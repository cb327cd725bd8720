import json
import subprocess

import numpy as np
import pytest
import torch

from mathnet.examples import DIST, REPOSITORY
from pen.drawings import POINTS, SHAPE_LENGTH, Drawings
from pen.export import export, load_shipped
from pen.network import Pen
from pen.objective import FlowMatching
from pen.style import STYLE_SIZE, transform
from pen.train import train
from trainkit.fitting import Schedule

SHIPPED = REPOSITORY / "models/pen"

DRAW_IN_TYPESCRIPT = """
const from = (path) => import(`${process.argv[1]}/${path}.js`);
const [{ WorkerPool }, { Pen }, { Random }, { toShape }, { samplingTimes }] = await Promise.all(
  ["lib/runtime/pool", "synth/pen/pen", "base/random", "synth/pen/shape", "synth/pen/schedule"].map(from));
const pool = new WorkerPool(1);
const pen = new Pen((path) => pool.model(path));
const shown = [[[0, 0], [50, 0], [20, 90]]];
const [{ code, writer }] = await pen.read([{ label: "7", strokes: shown }]);
// A form that no drawing has: the sample then acts through its code alone.
const sample = { code, form: -1 };
const noise = JSON.parse(process.argv[2]);
const [strokes] = await pen.draw([{ label: "7", writer, sample, noise, random: new Random(0) }]);
console.log(JSON.stringify({ shown: toShape(shown), strokes, times: samplingTimes() }));
await pool.close();
"""


@pytest.fixture
def drawings(tmp_path):
    """Bars and arcs by three writers, each with a slant of their own, and by unknown ones."""
    along = np.linspace(-1, 1, POINTS)
    rows = [
        (label, writer, np.stack([bow * along**2 + slant * along, along], -1))
        for writer, slant in [(None, 0), ("a", -0.4), ("b", 0), ("c", 0.4)]
        for label, bow in [("|", 0), ("(", 0.5)]
        for _ in range(25)
    ]
    labels, writers, shapes = zip(*rows, strict=True)
    index = {"labels": labels, "writers": writers, "stroke_counts": [1] * len(rows)}
    (tmp_path / "drawings.json").write_text(json.dumps(index))
    np.array(shapes, np.float32).tofile(tmp_path / "shapes.f32")
    return Drawings(tmp_path)


@torch.no_grad()
def test_python_and_typescript_draw_the_same_strokes():
    torch.manual_seed(0)
    shapes = torch.randn(1, SHAPE_LENGTH)
    command = ["node", "--input-type=module", "-e", DRAW_IN_TYPESCRIPT, DIST.as_uri(), json.dumps(shapes[0].tolist())]
    drawn = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)

    labels = json.loads((SHIPPED / "pen.json").read_text())["symbols"]
    pen = Pen(len(labels))
    load_shipped(pen, SHIPPED)
    symbols, forms = torch.tensor([labels.index("7")]), torch.tensor([len(drawn["strokes"]) - 1])
    codes = pen.encoder(torch.tensor([drawn["shown"]]), symbols, torch.tensor([0]))
    contexts, _ = pen.planner(symbols, pen.writers_of(codes, symbols), codes)
    for now, then in zip(drawn["times"], drawn["times"][1:], strict=False):
        clean = pen.denoiser(shapes, torch.tensor([[float(now)]]), contexts, symbols, forms)
        shapes = shapes - (now - then) * (shapes - clean) / now
    assert torch.allclose(shapes[0], torch.tensor(drawn["strokes"]).flatten(), atol=5e-3)


def test_a_code_gives_back_its_writer():
    pen = Pen(3)
    torch.nn.init.normal_(pen.planner.matrices.offsets)
    symbols, writer = torch.arange(3), torch.randn(STYLE_SIZE).expand(3, -1)
    assert torch.allclose(
        pen.writers_of(transform(pen.planner.matrices(), symbols, writer), symbols), writer, atol=1e-3
    )


def test_only_the_true_shape_has_no_loss():
    shapes = torch.randn(8, SHAPE_LENGTH)
    assert FlowMatching()(lambda *_: shapes, shapes) == 0
    assert FlowMatching()(lambda noisy, _: noisy, shapes) > 1


def test_a_sample_is_of_its_targets_symbol(drawings):
    episodes = drawings.episodes(8, own=5, unknown=2)
    assert torch.equal(episodes.samples.symbols, episodes.targets.symbols[:, :5])
    assert episodes.shown[:, :5].all() and not episodes.shown[:, 5:].any()


def test_training_learns_resumes_and_exports(drawings, tmp_path):
    def loss_of(pen):
        torch.manual_seed(0)
        return pen.loss(drawings.episodes(8), FlowMatching()).item()

    pen, resumed, loaded = Pen(2), Pen(2), Pen(2)
    before = loss_of(pen)
    train(pen, drawings, Schedule(3e-3, steps=12), tmp_path / "pen.pt")
    assert loss_of(pen) < 0.7 * before
    train(resumed, drawings, Schedule(3e-3, steps=12), tmp_path / "pen.pt")
    assert loss_of(resumed) == loss_of(pen)
    export(pen, drawings, tmp_path / "model")
    load_shipped(loaded, tmp_path / "model")
    assert loss_of(loaded) == pytest.approx(loss_of(pen), rel=0.01)
