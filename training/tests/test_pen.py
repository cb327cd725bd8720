import json
import subprocess

import numpy as np
import pytest
import torch

from pen.compare import ENTRIES
from pen.drawings import POINTS, SHAPE_LENGTH, Drawings, Glyphs
from pen.export import export, load_weights
from pen.fitting import train
from pen.method import Condition, euler
from pen.recipes import Recipe
from pen.style import STYLE_SIZE, transform
from pen.train import teach
from trainkit.fitting import Schedule
from trainkit.paths import DIST, REPOSITORY

SHIPPED = REPOSITORY / "models/pen"

DRAW_IN_TYPESCRIPT = """
const from = (path) => import(`${process.argv[1]}/${path}.js`);
const [{ WorkerPool }, { Pen }, { Random }, { toShape }] = await Promise.all(
  ["runtime/pool", "synth/pen/pen", "base/random", "synth/pen/shape"].map(from));
const pool = new WorkerPool(1);
const pen = new Pen((path) => pool.model(path));
const shown = [[[0, 0], [50, 0], [20, 90]]];
const [{ code, writer }] = await pen.read([{ label: "7", strokes: shown }]);
// A form that no drawing has: the sample then acts through its code alone.
const sample = { code, form: -1 };
const noise = JSON.parse(process.argv[2]);
const [strokes] = await pen.draw([{ label: "7", writer, sample, noise, random: new Random(0) }], 3);
console.log(JSON.stringify({ shown: toShape(shown), strokes }));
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
    pen = Recipe("tcf").build(len(labels))
    load_weights(pen, SHIPPED)
    symbols, forms = torch.tensor([labels.index("7")]), torch.tensor([len(drawn["strokes"]) - 1])
    codes, writers = pen.enrol(Glyphs(torch.tensor([drawn["shown"]]), symbols, torch.tensor([0])))
    contexts, _ = pen.planner(symbols, writers, codes)
    shapes = euler(pen.method.heading(Condition(contexts, symbols, forms)), shapes, 3)
    # The product steadies each stroke, all but two points at each end.
    strokes = shapes.view(len(drawn["strokes"]), -1, 2)
    strokes[:, 2:-2] = strokes.unfold(1, 5, 1) @ torch.tensor([-3.0, 12, 17, 12, -3]) / 35
    assert torch.allclose(strokes, torch.tensor(drawn["strokes"]), atol=5e-3)


def test_a_code_gives_back_its_writer():
    pen = Recipe().build(3)
    torch.nn.init.normal_(pen.planner.matrices.offsets)
    symbols = torch.arange(3)
    codes, writers = pen.enrol(Glyphs(torch.randn(3, SHAPE_LENGTH), symbols, 0 * symbols))
    assert writers.shape == (3, STYLE_SIZE)
    assert torch.allclose(transform(pen.planner.matrices(), symbols, writers), codes, atol=1e-3)


def test_a_sample_is_of_its_targets_symbol(drawings):
    episodes = drawings.episodes(8, own=5, unknown=2)
    assert torch.equal(episodes.samples.symbols, episodes.targets.symbols[:, :5])
    assert episodes.shown[:, :5].all() and not episodes.shown[:, 5:].any()


@pytest.mark.parametrize("name", ENTRIES)
def test_every_method_trains_in_the_one_loop_and_then_writes(name, drawings, tmp_path):
    recipe, (steps, *_) = ENTRIES[name]
    pen = recipe.build(2)
    pen.method.writers_per_batch = 2
    before = torch.nn.utils.parameters_to_vector(pen.method.network.parameters())
    train(pen, drawings, Schedule(1e-3, steps=3), tmp_path / "pen.pt")
    assert not torch.equal(torch.nn.utils.parameters_to_vector(pen.method.network.parameters()), before)
    with torch.no_grad():
        shapes = pen.method.sample(pen.plan(torch.arange(2), torch.randn(2, STYLE_SIZE)), steps)
    assert shapes.shape == (2, SHAPE_LENGTH) and shapes.isfinite().all()


def test_training_learns_resumes_exports_and_teaches(drawings, tmp_path):
    def loss_of(pen):
        torch.manual_seed(0)
        return pen.method.loss(pen.batch_of(drawings.episodes(8))[0]).item()

    def writing_of(pen):
        torch.manual_seed(0)
        return pen.method.sample(pen.plan(torch.arange(2), torch.ones(2, STYLE_SIZE)), 4)

    pen, resumed, pupil = (Recipe(objective).build(2) for objective in ("flow", "flow", "tcf"))
    before = loss_of(pen)
    train(pen, drawings, Schedule(3e-3, steps=12), tmp_path / "pen.pt")
    assert loss_of(pen) < 0.7 * before
    train(resumed, drawings, Schedule(3e-3, steps=12), tmp_path / "pen.pt")
    assert loss_of(resumed) == loss_of(pen)
    export(pen, drawings, 8, tmp_path / "model")
    teach(pupil, tmp_path / "model", 2)
    torch.testing.assert_close(writing_of(pupil), writing_of(pen), atol=0.05, rtol=0)
