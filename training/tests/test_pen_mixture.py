"""
Each method learns a mixture of four Gaussians in a plane. The plane lies among the shapes' 96 numbers, as smooth lines
do, so a method that leaves noise in its lines ends off the plane.
"""

from dataclasses import dataclass

import pytest
import torch
from torch import nn

from pen.drawings import POINTS, SHAPE_LENGTH
from pen.method import Batch, Condition
from pen.methods import gan, lazy
from pen.methods.flow import Flow
from pen.methods.gan import TrajectoryGan
from pen.methods.gan_generators import LatentOde
from pen.methods.homo import HighOrderShortcut
from pen.methods.multiscale import MultiScaleDiffusion
from pen.methods.uedm import Timeless, UnconditionalEdm
from pen.methods.vct import CoupledConsistency
from pen.style import CONTEXT_SIZE

MODES, SPREAD, NEAR = torch.tensor([[1.0, 1], [1, -1], [-1, 1], [-1, -1]]), 0.1, 0.5
# A point of the plane is a straight stroke from minus itself to itself.
PLANE = torch.kron(torch.linspace(-0.5, 0.5, POINTS)[None], torch.eye(2))
WIDTH = 64


class Small(nn.Module):
    def __init__(self, heads):
        super().__init__()
        self.entry, self.when = nn.Linear(SHAPE_LENGTH, WIDTH), nn.Linear(2, WIDTH)
        self.layers = nn.Sequential(
            nn.SiLU(), nn.Linear(WIDTH, WIDTH), nn.SiLU(), nn.Linear(WIDTH, heads * SHAPE_LENGTH)
        )

    def forward(self, shapes, times, lengths, _):
        return self.layers(self.entry(shapes) + self.when(6 * torch.cat([times, lengths], 1) - 3))


@dataclass
class Outcome:
    on_a_mode: float
    rarest_mode: float
    off_the_plane: float


def condition_of(rows):
    return Condition(torch.zeros(rows, CONTEXT_SIZE), torch.zeros(rows).long(), torch.zeros(rows).long())


def trained(make, steps=1200, rows=128):
    torch.manual_seed(0)
    method = make()
    optimiser = torch.optim.Adam(method.parameters(), betas=(0.9, 0.99), fused=True)
    for step in range(steps):
        optimiser.param_groups[0]["lr"] = 5e-3 * (1 - step / steps)
        shapes = (MODES[torch.randint(len(MODES), (rows,))] + SPREAD * torch.randn(rows, 2)) @ PLANE
        method.loss(Batch(shapes, condition_of(rows), torch.empty(0), step / steps)).backward()
        optimiser.step()
        optimiser.zero_grad()
    return method


@torch.no_grad()
def outcome_of(method, steps):
    shapes = method.sample(condition_of(2000), steps)
    points = shapes @ torch.linalg.pinv(PLANE)
    is_near = (torch.cdist(points, MODES) < NEAR).float()
    return Outcome(is_near.sum(1).mean().item(), is_near.mean(0).min().item(), (shapes - points @ PLANE).std().item())


def assert_is_the_mixture(method, steps):
    outcome = outcome_of(method, steps)
    assert outcome.on_a_mode > 0.7 and outcome.rarest_mode > 0.12 and outcome.off_the_plane < 0.03, outcome


@pytest.fixture(scope="module")
def flow():
    return trained(lambda: Flow(Small))


def test_a_flow_needs_many_calls(flow):
    assert outcome_of(flow, 1).on_a_mode < 0.05
    assert_is_the_mixture(flow, 16)


@pytest.mark.parametrize("sampler", [lazy.lazy_ode, lazy.lazy_sde])
def test_lazy_schedules_sample_a_flow_that_was_not_trained_for_them(flow, sampler):
    assert_is_the_mixture(Flow(lambda _: flow.network, sampler=sampler), 9)


def test_homo_needs_few_calls():
    homo = trained(lambda: HighOrderShortcut(Small), 2000)
    assert outcome_of(homo, 1).on_a_mode > 0.4
    assert_is_the_mixture(homo, 4)


def test_vct_needs_one_call_or_two():
    vct = trained(lambda: CoupledConsistency(Small), 2000)
    assert outcome_of(vct, 1).on_a_mode > 0.5
    assert_is_the_mixture(vct, 2)


def test_uedm_does_without_the_time():
    assert_is_the_mixture(trained(lambda: UnconditionalEdm(lambda heads: Timeless(Small(heads)))), 18)


def test_bands_may_diffuse_at_their_own_speeds():
    assert_is_the_mixture(trained(lambda: MultiScaleDiffusion(Small)), 33)


def test_a_gan_finds_every_mode_in_one_call_with_a_rougher_line(monkeypatch):
    # The mixture varies less than shapes do, and at their price of a code the generator would do without one.
    monkeypatch.setattr(gan, "KL_WEIGHT", 1e-3)
    outcome = outcome_of(trained(lambda: TrajectoryGan(1, LatentOde()), 900, 32), 1)
    assert outcome.on_a_mode > 0.5 and outcome.rarest_mode > 0.05 and outcome.off_the_plane < 0.08, outcome
