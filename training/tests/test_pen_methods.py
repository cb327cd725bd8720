"""Each method against a closed form. Most use Gaussian data, whose flow is known exactly."""

import math

import pytest
import torch
from pytest import approx

from pen.drawings import SHAPE_LENGTH
from pen.measuring.scores import frechet_distance
from pen.method import Batch, Condition, column, euler
from pen.methods import focus, homo, lazy, multiscale, sphere, vct
from pen.methods.directions import find_directions, holding
from pen.methods.flow import Flow
from pen.methods.flow_bp import RewardTuning, rebuilt
from pen.methods.gan import gradient_penalty
from pen.methods.gan_generators import runge_kutta
from pen.methods.levels import LEAST_LEVEL
from pen.methods.mean_flow import MeanFlow
from pen.methods.quantile_noise import QuantileNoise, cheapest_pairing
from pen.methods.stable_target import posterior_mean
from pen.methods.tcf import TrajectoryConsistentFlow
from pen.methods.truncation import TruncatedNoise
from pen.methods.uedm import DATA_SPREAD, Timeless, UnconditionalEdm
from pen.network import Denoiser
from pen.recipes import Recipe
from pen.style import CONTEXT_SIZE

MEAN, SPREAD = 2.0, 0.5
ROWS = 256
CONDITION = Condition(torch.zeros(ROWS, CONTEXT_SIZE), torch.zeros(ROWS).long(), torch.zeros(ROWS).long())


@pytest.fixture(autouse=True)
def seeded():
    torch.manual_seed(0)


def batch_of(shapes, progress=0.0):
    return Batch(shapes, CONDITION, torch.empty(ROWS, 0, SHAPE_LENGTH), progress)


def width_at(time, spread=SPREAD):
    return (((1 - time) * spread) ** 2 + time**2) ** 0.5


def exact_clean(shapes, time, *_, mean=MEAN, spread=SPREAD):
    return mean + (1 - time) * spread**2 * (shapes - (1 - time) * mean) / width_at(time, spread) ** 2


def exact_flow(shapes, now, then):
    return (1 - then) * MEAN + width_at(then) / width_at(now) * (shapes - (1 - now) * MEAN)


def exact_heading(shapes, now, length, _):
    """The clean shapes toward which a straight step of this length lands on the exact flow."""
    then = now - length
    ratio = SPREAD**2 * (now + then - 2 * now * then) / (width_at(now) * (now * width_at(then) + then * width_at(now)))
    return MEAN + ratio * (shapes - (1 - now) * MEAN)


def assert_is_the_data(shapes):
    assert (shapes.mean().item(), shapes.std().item()) == approx((MEAN, SPREAD), abs=0.04)


def test_flow_has_no_loss_on_one_known_shape_and_carries_noise_to_the_data():
    shapes = torch.randn(ROWS, SHAPE_LENGTH)
    assert Flow(lambda _: lambda *_: shapes).loss(batch_of(shapes)) == 0
    assert Flow(lambda _: lambda noisy, *_: noisy).loss(batch_of(shapes)) > 1
    assert_is_the_data(Flow(lambda _: exact_clean).sample(CONDITION, 200))


def test_tcf_jumps_from_noise_to_data_with_the_closed_form_heads():
    def heads(noise, *_):
        return torch.cat([MEAN + 0 * noise, 2 * SPREAD * noise], -1)

    noise = CONDITION.noise()
    landed = euler(TrajectoryConsistentFlow(lambda _: heads).heading(CONDITION), noise, 1)
    torch.testing.assert_close(landed, MEAN + SPREAD * noise)


def test_tcf_has_no_loss_with_the_heads_of_the_exact_flow():
    def heads(shapes, now, length, _):
        shapes, now, length = shapes.double(), now.double(), length.double().clamp(min=1e-5)
        then, clean = now - length, exact_clean(shapes, now)
        end, start = exact_flow(shapes, now, then), (clean - shapes) / now
        return torch.cat([clean, 2 * ((end - shapes) / length - start) / length], -1)

    batch = batch_of(MEAN + SPREAD * CONDITION.noise().double())
    assert TrajectoryConsistentFlow(lambda _: heads, teacher=exact_clean).loss(batch) < 1e-3


def test_mean_flow_implies_the_exact_velocity_for_any_jump():
    shapes = torch.full((3, 2), 1.5)
    then = torch.tensor([[0.0], [0.3], [0.5]])
    velocity = MeanFlow(lambda _: exact_heading).implied_velocity(shapes, column(shapes, 0.5), then, None)
    torch.testing.assert_close(velocity, torch.full((3, 2), -1.4))


@pytest.mark.parametrize("has_acceleration", [True, False])
def test_homo_steps_exactly_along_the_path_to_one_shape_and_knows_its_derivatives(has_acceleration):
    method = homo.HighOrderShortcut(lambda _: lambda *_: torch.tensor([[5.0, 5, 0, 0]]), has_acceleration)
    noise, shape = torch.tensor([[1.0, -1]]), torch.full((1, 2), 5.0)
    start, end = (torch.lerp(noise, shape, homo.smoothstep(rise)[0]) for rise in (0.25, 0.75))
    torch.testing.assert_close(method.step(start, column(start, 0.25), column(start, 0.5), None), end)
    rise = torch.linspace(0, 1, 1001).double()
    share, slope, bend = homo.smoothstep(rise)
    for value, derivative in ((share, slope), (slope, bend)):
        torch.testing.assert_close(1000 * value.diff(), derivative[1:], atol=0.01, rtol=0)


def test_vct_leaves_clean_shapes_alone_and_starts_from_independent_noise():
    method, shapes = vct.CoupledConsistency(lambda heads: Denoiser(1, heads)), CONDITION.noise()
    torch.testing.assert_close(method.denoise(shapes, column(shapes, LEAST_LEVEL), CONDITION), shapes)
    assert method.noise_for(shapes, CONDITION)[1].max() == 0
    assert vct.divergence(torch.ones(4), torch.zeros(4)) == 2
    assert [vct.grid_size(progress) for progress in (0, 0.3, 0.6, 0.99)] == [11, 21, 41, 81]


@pytest.mark.parametrize(("count", "variance"), [(1, 0.6953), (2, 0.2913), (5, 0.0981)])
def test_a_stable_target_keeps_the_mean_and_cuts_the_variance(count, variance):
    # A level of 0.9 on unscaled data is this time, with the noisy value scaled likewise.
    points, prior, time = torch.tensor([-1, 0.3, 2]), torch.tensor([0.5, 0.3, 0.2]), 0.9 / 1.9
    posterior = prior * (-((0.4 - points) ** 2) / (2 * 0.9**2)).exp()
    drawn = torch.stack([points[each.multinomial(50_000, True)] for each in [posterior, *[prior] * (count - 1)]], 1)
    lacking = torch.cat([drawn, torch.full((50_000, 1), torch.nan)], 1)[..., None]
    targets = posterior_mean(torch.full((50_000, 1), 0.4 * (1 - time)), torch.full((50_000, 1), time), lacking)
    assert (targets.mean().item(), targets.var().item()) == approx((0.04647, variance), abs=0.012)


def test_quantile_noise_rises_at_the_rate_that_it_gives():
    noise = QuantileNoise().double()
    for weights in noise.parameters():
        torch.nn.init.normal_(weights, std=0.5)
    values, rates = noise.quantiles(torch.linspace(0, 1, 4001).double()[:, None].expand(-1, SHAPE_LENGTH))
    assert values.diff(dim=0).min() > 0
    torch.testing.assert_close(4000 * values.diff(dim=0), (rates[1:] + rates[:-1]) / 2, atol=0.05, rtol=0.05)


def test_the_cheapest_pairing_of_one_coordinate_is_by_rank_within_each_kind():
    shapes, noise, kinds = torch.randn(20, 1), torch.randn(20, 1), torch.arange(20) % 2
    order = cheapest_pairing(shapes, noise, kinds)
    assert torch.equal(kinds[order], kinds)
    assert torch.equal(noise[order][::2].argsort(0), shapes[::2].argsort(0))


def test_a_timeless_network_ignores_the_time():
    network, shapes = Timeless(Denoiser(1)), CONDITION.noise()
    early, late = (network(shapes, column(shapes, time), column(shapes, 0), CONDITION) for time in (0.9, 0.1))
    assert torch.equal(early, late)


def test_uedm_samples_the_data_from_its_exact_denoiser():
    def network(scaled, time, *_):
        level = time / (1 - time)
        noisy = scaled * (1 + level**2) ** 0.5
        return exact_clean(noisy * (1 - time), time) - noisy * DATA_SPREAD**2 / (DATA_SPREAD**2 + level**2)

    assert_is_the_data(UnconditionalEdm(lambda _: network).sample(CONDITION, 30))


def test_haar_bands_invert_and_each_ends_as_noise_at_its_own_time():
    shapes = CONDITION.noise()
    torch.testing.assert_close(multiscale.unhaar(multiscale.haar(shapes)), shapes)
    torch.testing.assert_close(multiscale.haar(shapes).norm(dim=1), shapes.norm(dim=1))
    assert multiscale.haar(torch.ones(1, SHAPE_LENGTH))[0, SHAPE_LENGTH // 4 :].abs().max() == 0
    assert (multiscale.log_ratio(multiscale.lifetimes(shapes)) == multiscale.NOISIEST).all()


def test_multiscale_sampling_gives_every_band_its_variance():
    def network(shapes, time, *_):
        log_ratio = 2 * ((1 - time) / time).log()
        signal, noise = multiscale.signal_and_noise(
            (log_ratio - multiscale.CLEANEST) / (multiscale.NOISIEST - multiscale.CLEANEST)
        )
        return multiscale.unhaar(exact_clean(multiscale.haar(shapes), noise / (signal + noise), mean=0))

    bands = multiscale.haar(multiscale.MultiScaleDiffusion(lambda _: network).sample(CONDITION, 600))
    assert [band.std().item() for band in bands.split([24, 24, 48], 1)] == approx([SPREAD] * 3, abs=0.03)


def test_lazy_schedules_stand_still_on_standard_data_and_reach_other_data():
    noise = CONDITION.noise()
    states = []

    def standard(shapes, now, _):
        states.append(shapes / width_at(now, spread=1))
        return exact_clean(shapes, now, mean=0, spread=1)

    lazy.lazy_ode(standard, noise, 3)
    torch.testing.assert_close(states, [noise] * 3)
    assert [lazy.data_share(rise) for rise in (0.25, 0.5, 0.75, 1)] == approx([0.1, 0.5, 0.9, 1])
    for sampler in (lazy.lazy_ode, lazy.lazy_sde):
        assert_is_the_data(sampler(exact_clean, noise, 64))


def test_focus_is_the_plain_sampler_without_strength_and_else_follows_its_cost():
    noise = CONDITION.noise()
    plain = euler(exact_clean, noise, 8)
    torch.testing.assert_close(focus.guided(focus.crowding, 0)(exact_clean, noise, 8), plain)
    # With no velocity, one step moves by the gradient times 2 t² / max(1 - t, h), at t = h = 1.
    torch.testing.assert_close(focus.guided(torch.sum, 0.5)(lambda shapes, *_: shapes, noise, 1), noise - 1)
    assert (focus.overlap(torch.eye(2)), focus.overlap(torch.full((2, 2), 0.5))) == approx((0, 1), abs=1e-6)


@pytest.mark.parametrize(("bridge", "gradient"), [(-1, -0.875), (1, -0.75)])
def test_flow_bp_gives_the_sparse_gradient_or_over_a_bridge_the_true_one(bridge, gradient):
    gain = torch.tensor(0.5, requires_grad=True)
    end = rebuilt(lambda shapes, now, _: shapes - now * gain * shapes, torch.ones(1), [1, 0.5, 0], [0, 1], bridge)
    end.backward()
    assert (end.item(), gain.grad.item()) == approx((0.75**2, gradient))


def test_flow_bp_leaves_shapes_alone_that_have_enough_reward():
    flow, batch = Flow(lambda _: exact_clean), batch_of(CONDITION.noise(), progress=0.9)
    assert RewardTuning(lambda shapes, _: 1 + 0 * shapes[:, 0], 4).loss(flow, batch) == 0
    assert RewardTuning(lambda shapes, _: 0 * shapes[:, 0], 4).loss(flow, batch) > 0


def test_the_gradient_penalty_of_a_linear_critic_is_its_excess_slope():
    penalty = gradient_penalty(lambda shapes: shapes @ torch.tensor([3.0, 4.0]), torch.randn(5, 2), torch.randn(5, 2))
    assert penalty == approx(10 * (5 - 1) ** 2)


def test_the_latent_ode_follows_the_matrix_exponential():
    matrix, start = torch.randn(3, 3) / 2, torch.randn(1, 3)
    end = runge_kutta(lambda state: state @ matrix, start, 0.1, 10)[:, -1]
    torch.testing.assert_close(end, start @ matrix.matrix_exp(), atol=1e-4, rtol=1e-4)


def test_draws_on_the_sphere_have_the_mean_cosine_of_their_concentration():
    direction = torch.tensor([0.6, 0, 0.8])
    draws = sphere.around(direction.expand(40_000, 3), 2.0)
    torch.testing.assert_close(draws.norm(dim=1), torch.ones(40_000))
    assert (draws @ direction).mean() == approx(1 / math.tanh(2) - 1 / 2, abs=0.01)


def test_truncated_noise_is_drawn_again_and_not_clamped():
    assert TruncatedNoise(1.0)(CONDITION).var() == approx(0.291, abs=0.01)


def test_a_planted_trait_is_found_and_moves_no_other():
    planted = torch.tensor([[1.0, 0, 0, 0], [0.6, 0.8, 0, 0]])
    fitted, held = find_directions(lambda codes: codes @ planted.T, 4)
    assert (fitted * planted).sum(1).min() > 0.98
    assert (held[0] @ fitted[1], held[1] @ fitted[0]) == approx((0, 0), abs=1e-5)
    with pytest.raises(ValueError, match="cannot change"):
        holding(planted[0], planted[:1])


def test_the_feature_distance_of_two_gaussians():
    rows = torch.randn(20_000, 2)
    assert frechet_distance(rows, 3 * rows + 1) == approx(2 * (1 + 2**2), rel=0.03)


@pytest.mark.parametrize(
    ("choices", "reason"),
    [
        ({"objective": "stable-target", "noise": "quantile"}, "independent"),
        ({"sampler": "lazy-sde", "noise": "quantile"}, "standard Gaussian"),
        ({"objective": "multiscale", "sampler": "lazy-ode"}, "one speed"),
        ({"objective": "vct", "timeless": True}, "without the time"),
        ({"objective": "gan-ode", "rewarded": True}, "straight steps"),
        ({"objective": "magic"}, "none of"),
    ],
)
def test_a_recipe_that_cannot_work_is_refused_with_the_reason(choices, reason):
    with pytest.raises(ValueError, match=reason):
        Recipe(**choices)
