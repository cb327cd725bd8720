import json
import math
import subprocess

import numpy as np
import pytest
import torch
from node import run_in_node

from brush.condition import MASKED, Condition
from brush.diffusion import INK, STEPS, Guided, level_at, mixture, sample, sampling_times
from brush.folder import Brush
from brush.gan import GlyphGan, Modulated
from brush.lines import Line, bearings, place
from brush.noise_shift import best_time
from brush.preference import SHARPNESS, region_loss
from brush.style import CROP, PATCHES, STYLE_SIZE, draw_visible
from trainkit.paths import DIST, REPOSITORY
from words.alphabet import SPACE, encoded
from words.line_crops import ROWS, LineCrop
from words.network import Reader

SHIPPED = REPOSITORY / "models/brush"


@pytest.fixture(autouse=True)
def seeded():
    torch.manual_seed(0)


def condition(count=1, width=16):
    letters = torch.tensor([SPACE] * (width // 2) + [20] * (width // 2)).expand(count, -1)
    return Condition(letters, torch.rand(count, 1, ROWS, width), torch.randn(count, STYLE_SIZE))


def test_twice_the_rows_shift_the_level_by_the_logarithm_of_a_quarter():
    times = torch.linspace(0, 1, 9)
    torch.testing.assert_close(level_at(times, 64) - level_at(times, 32), torch.full((9,), math.log(1 / 4)))
    assert (level_at(times).diff() < 0).all()


def test_the_true_velocity_leads_to_the_picture():
    ink = torch.rand(2, 1, ROWS, 8)

    def velocity(noisy, level):
        alpha, sigma = mixture(torch.tensor(level))
        return (alpha * noisy - INK * ink) / sigma

    torch.testing.assert_close(sample(velocity, torch.randn_like(ink)), ink, atol=1e-4, rtol=0)


@pytest.mark.parametrize(("weight", "in_letters"), [(0, 1), (1, 3), (2, 5)])
def test_regional_guidance_acts_within_letters_alone(weight, in_letters):
    guided = Guided(lambda x, *_: 0 * x + 3, reference=lambda x, *_: 0 * x + 1, regional_weight=weight)
    velocity = guided.velocity(condition())(torch.zeros(1, 1, ROWS, 16), 0)
    assert velocity[0, 0, 0].tolist() == [3] * 8 + [in_letters] * 8


def test_text_and_style_are_dropped_independently():
    thinned = condition(4000, 2).thinned(0.1)
    no_text, no_style = (thinned.letters == MASKED).all(1), (thinned.style == 0).all(1)
    assert (~no_text & ~no_style).float().mean() == pytest.approx(0.81, abs=0.02)
    assert not thinned.guide[no_text].any()


def test_untranscribed_letters_are_masked_unless_they_are_trusted():
    line_crop = LineCrop((255 * torch.rand(ROWS, 200).round()).byte().numpy(), "", "")
    assert (place(line_crop, Reader(), trust=1).letters == MASKED).all()
    assert (place(line_crop, Reader(), trust=0).letters != MASKED).all()


def test_three_patches_in_four_are_hidden():
    assert (~draw_visible(5)).sum(1).tolist() == [PATCHES * 3 // 4] * 5


def test_bearings_give_back_the_gaps_between_letters():
    letters = np.random.default_rng(0).choice(encoded("im"), 2000)
    room = np.where(letters == encoded("i")[0], 3, 7)
    found = bearings([Line(None, letters, np.cumsum(2 * room) - room)])
    assert found["i"][1] + found["i"][0] == pytest.approx(6, abs=0.3)
    assert found["m"][1] + found["i"][0] == pytest.approx(10, abs=0.3)


def test_noise_shift_finds_the_best_time_and_never_goes_back():
    assert best_time(lambda time: abs(time - 0.565), 0.5, 1) == pytest.approx(0.565)
    assert best_time(lambda time: -time, 0.5, 0.52) <= 0.52
    assert best_time(lambda time: 1, 0.5, 1) == 0.5


def marks():
    kinds = torch.randint(3, (2, 4, 10))
    return kinds == 0, kinds == 1


def test_the_preference_loss_starts_at_the_logarithm_of_two_and_ignores_order():
    (right, wrong), excess, order = marks(), torch.randn(2, 4, 10), [2, 0, 3, 1]
    assert region_loss(0 * excess, right, wrong) == pytest.approx(math.log(2))
    shuffled = region_loss(excess[:, order], right[:, order], wrong[:, order])
    assert shuffled == pytest.approx(region_loss(excess, right, wrong))


def test_preference_draws_toward_right_regions_and_leaves_the_unmarked():
    (right, wrong), excess = marks(), torch.zeros(2, 4, 10, requires_grad=True)
    region_loss(excess, right, wrong).backward()
    assert (excess.grad.sign() == right.float() - wrong.float()).all()


def test_a_pair_that_is_wholly_right_and_wrong_is_ordinary_dpo():
    right, excess = torch.tensor([[[True], [False]]]), torch.tensor([[[-1 / SHARPNESS], [0]]])
    across, within = 0.313262 + math.log(2), 0.313262 + math.log(2)
    assert region_loss(excess, right, ~right) == pytest.approx((0.7 * across + 0.3 * within) / 2)


def test_a_modulated_convolution_keeps_its_input_s_variance():
    output = Modulated(16, 8)(torch.randn(4, 16, 40, 40), 5 * torch.randn(4, 64))
    assert output.std().item() == pytest.approx(1, abs=0.1)


def test_one_loss_trains_both_networks_of_the_gan():
    gan = GlyphGan()
    gan.steps = gan.R1_EVERY - 1
    gan.loss(torch.rand(2, 1, ROWS, 16), condition(2)).backward()
    assert all(weights.grad is not None and weights.grad.isfinite().all() for weights in gan.parameters())


def test_node_runs_the_shipped_brush_as_pytorch_does():
    brush, given, crops = Brush.load(SHIPPED), condition(width=48).halved(), torch.rand(3, 1, ROWS, CROP)
    inputs = torch.randn_like(given.guide), torch.tensor([0.5]), given.letters, given.guide, given.style
    for network, name, own in ((brush.network, "denoise", inputs), (brush.encoder, "style", [crops])):
        [answer] = run_in_node(SHIPPED / f"{name}.onnx", *own)
        torch.testing.assert_close(answer, network(*own).flatten(), atol=5e-3, rtol=2e-3)


def test_python_and_typescript_sample_alike():
    noise, levels = torch.randn(1, 1, 2, 4), level_at(sampling_times()).tolist()
    program = """
    const { denoise } = await import(process.argv[1]);
    const [noise, levels] = JSON.parse(process.argv[2]);
    const ink = await denoise(Float32Array.from(noise), levels, async (x) => x.map((value) => Math.sin(value) - 1));
    console.log(JSON.stringify([...ink]));
    """
    arguments = (DIST / "synth/brush/sampler.js").as_uri(), json.dumps([noise.flatten().tolist(), levels])
    reply = subprocess.run(["node", "--input-type=module", "-e", program, *arguments], capture_output=True, check=True)
    assert len(levels) == STEPS
    expected = sample(lambda noisy, _: noisy.sin() - 1, noise).flatten()
    torch.testing.assert_close(torch.tensor(json.loads(reply.stdout)), expected, atol=1e-4, rtol=0)
