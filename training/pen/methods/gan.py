"""The trajectory GAN: Wasserstein with a gradient penalty, and one critic for the outline and one for smoothness."""

from collections.abc import Callable
from itertools import count

import torch
from torch import Tensor, nn

from pen.drawings import MAX_STROKES, POINTS, SHAPE_LENGTH
from pen.method import Batch, Condition, Method, squared
from pen.methods.gan_generators import CODE, WIDTH
from pen.methods.vct import divergence
from pen.style import CONTEXT_SIZE

NOISE = 16
PENALTY = 10.0
# A critic alone drops modes and misspells. So the generator is also a variational autoencoder's decoder, and at first
# nothing else.
WARM_UP, KL_WEIGHT, CRITIC_WEIGHT = 0.6, 0.004, 0.01
# Weaker noise brings its variety down to about that of the flow.
TRUNCATION = 0.8
WINDOW, FEATURES = 8, 128


class Generator(nn.Module):
    def __init__(self, symbols: int, unfold: nn.Module) -> None:
        super().__init__()
        self.kind = nn.Embedding(symbols * MAX_STROKES, CODE)
        self.given = nn.Linear(CONTEXT_SIZE + NOISE, CODE)
        self.code = nn.Sequential(nn.LeakyReLU(0.2), nn.Linear(CODE, CODE), nn.LeakyReLU(0.2))
        self.unfold = unfold
        self.lasting = nn.Linear(CODE, WIDTH)
        self.point = nn.Sequential(nn.LeakyReLU(0.2), nn.Linear(WIDTH, WIDTH), nn.LeakyReLU(0.2), nn.Linear(WIDTH, 2))

    def forward(self, noise: Tensor, condition: Condition) -> Tensor:
        codes = self.code(self.kind(condition.kinds) + self.given(torch.cat([condition.contexts, noise], -1)))
        points: Tensor = self.point(self.unfold(codes) + self.lasting(codes)[:, None])
        return points.flatten(1)


def _features(points: int) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv1d(4, 24, 3, padding=1),
        nn.LeakyReLU(0.2),
        nn.Conv1d(24, 32, 4, stride=2, padding=1),
        nn.LeakyReLU(0.2),
        nn.Flatten(),
        nn.Linear(16 * points, FEATURES),
        nn.LeakyReLU(0.2),
    )


class Critic(nn.Module):
    def __init__(self, symbols: int) -> None:
        super().__init__()
        self.outline, self.window = _features(POINTS // 2), _features(WINDOW)
        self.verdict = nn.Linear(2 * FEATURES, 1)
        self.kind = nn.Embedding(symbols * MAX_STROKES, FEATURES)
        nn.init.normal_(self.kind.weight, std=0.05)
        self.writer = nn.Linear(CONTEXT_SIZE, FEATURES)

    def forward(self, shapes: Tensor, condition: Condition, offset: int) -> Tensor:
        points = shapes.unflatten(1, (-1, 2)).mT
        both = torch.cat([points, points.diff(prepend=points[..., :1])], 1)
        outline, window = self.outline(both[..., offset % 2 :: 2]), self.window(both[..., offset : offset + WINDOW])
        wanted = self.kind(condition.kinds) + self.writer(condition.contexts.detach())
        scores: Tensor = self.verdict(torch.cat([outline, window], 1))[:, 0] + (wanted * outline).sum(1)
        return scores


def gradient_penalty(critic: Callable[[Tensor], Tensor], real: Tensor, fake: Tensor) -> Tensor:
    between = torch.lerp(real, fake, torch.rand_like(real[:, :1])).requires_grad_()
    (gradient,) = torch.autograd.grad(critic(between).sum(), between, create_graph=True)
    penalty: Tensor = PENALTY * (gradient.norm(dim=1) - 1).square().mean()
    return penalty


class TrajectoryGan(Method):
    learning_rate = 4e-3
    writers_per_batch = 10

    def __init__(self, symbols: int, unfold: nn.Module) -> None:
        super().__init__()
        self.network, self.critic = Generator(symbols, unfold), Critic(symbols)
        self.encoder = nn.Sequential(
            nn.Linear(SHAPE_LENGTH + CONTEXT_SIZE, FEATURES), nn.SiLU(), nn.Linear(FEATURES, 2 * NOISE)
        )
        self._turns = count()

    def loss(self, batch: Batch) -> Tensor:
        """The critic's or the generator's, in turn. Only that one gets gradients."""
        if batch.progress < WARM_UP:
            return self._rebuilding_loss(batch)
        is_generators = next(self._turns) % 2 == 1
        self.critic.requires_grad_(not is_generators)
        offset = int(torch.randint(POINTS - WINDOW + 1, ()))

        def critic(shapes: Tensor) -> Tensor:
            scores: Tensor = self.critic(shapes, batch.condition, offset)
            return scores.float()

        with torch.set_grad_enabled(is_generators):
            fake = self.sample(batch.condition, 1)
        if is_generators:
            return self._rebuilding_loss(batch) - CRITIC_WEIGHT * critic(fake).mean()
        return (critic(fake) - critic(batch.shapes)).mean() + gradient_penalty(critic, batch.shapes, fake)

    def _rebuilding_loss(self, batch: Batch) -> Tensor:
        mean, log_scale = self.encoder(torch.cat([batch.shapes, batch.condition.contexts], -1)).float().chunk(2, -1)
        rebuilt = self.network(mean + log_scale.exp() * torch.randn_like(mean), batch.condition)
        return squared(rebuilt - batch.shapes) + KL_WEIGHT * divergence(mean, log_scale).mean()

    def sample(self, condition: Condition, steps: int) -> Tensor:
        spread = 1 if self.training else TRUNCATION
        shapes: Tensor = self.network(spread * condition.noise()[:, :NOISE], condition)
        return shapes.float()
