"""The glyph GAN, drawn out along a line: modulated convolutions, with the guide coming in as scales and shifts."""

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from brush.condition import Condition
from brush.network import doubled
from brush.style import STYLE_SIZE
from trainkit.convolutions import convolution
from words.alphabet import ALPHABET
from words.line_crops import ROWS

CODE, NOISE, LEAK = 64, 16, 0.2
WIDTHS = (64, 64, 32, 16)


class Modulated(nn.Module):
    """Scaling the inputs and then the outputs is the same as changing the weights for each picture, and is faster."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.filters, self.scales = nn.Conv2d(inputs, outputs, 3, padding=1, bias=False), nn.Linear(CODE, inputs)
        self.bias = nn.Parameter(torch.zeros(outputs, 1, 1))

    def forward(self, x: Tensor, code: Tensor) -> Tensor:
        scales = 1 + self.scales(code)
        norms = (scales.square() @ self.filters.weight.square().sum((2, 3)).T + 1e-8).rsqrt()
        return torch.addcmul(self.bias, self.filters(x * scales[..., None, None]), norms[..., None, None])


class Generator(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.mapping = nn.Sequential(nn.Linear(NOISE + STYLE_SIZE, CODE), nn.LeakyReLU(LEAK), nn.Linear(CODE, CODE))
        self.letters = nn.Embedding(len(ALPHABET), WIDTHS[0] * ROWS // 8)
        self.layers = nn.ModuleList(map(Modulated, (WIDTHS[0] + NOISE, *WIDTHS[:-1]), WIDTHS))
        self.spades = nn.ModuleList(nn.Conv2d(1, 2 * width, 5, padding=2) for width in WIDTHS)
        self.exits = nn.ModuleList(nn.Conv2d(width, 1, 1) for width in WIDTHS)

    def forward(self, condition: Condition) -> Tensor:
        count = len(condition.style)
        code = self.mapping(torch.cat([torch.randn(count, NOISE).to(condition.style), condition.style], 1))
        text = F.avg_pool1d(self.letters(condition.letters).transpose(1, 2), 8).unflatten(1, (WIDTHS[0], -1))
        x = torch.cat([text, torch.randn_like(text[:, :NOISE])], 1).contiguous(memory_format=torch.channels_last)
        ink = torch.zeros_like(x[:, :1])
        for depth, (layer, spade, exit) in enumerate(zip(self.layers, self.spades, self.exits, strict=True)):
            x, ink = (doubled(x), F.interpolate(ink, scale_factor=2.0, mode="bilinear")) if depth else (x, ink)
            scale, shift = spade(F.avg_pool2d(2 * condition.guide, 8 >> depth)).chunk(2, 1)
            x = F.leaky_relu(torch.addcmul(shift, layer(x, code), 1 + scale), LEAK)
            ink = ink + exit(x)
        return (ink.float() - 2).sigmoid()


class Critic(nn.Module):
    """A verdict for every eight columns, with their letters and the style by projection."""

    def __init__(self) -> None:
        super().__init__()
        widths = (12, 32, 64, 96)
        self.entry = convolution(2, widths[0])
        self.downs = nn.ModuleList(convolution(a, b, stride=2) for a, b in zip(widths, widths[1:], strict=False))
        self.skips = nn.ModuleList(nn.Conv2d(a, b, 1) for a, b in zip(widths, widths[1:], strict=False))
        self.columns = nn.Conv2d(widths[-1], CODE, (ROWS // 8, 3), padding=(0, 1))
        self.letters, self.style = nn.Embedding(len(ALPHABET), CODE), nn.Linear(STYLE_SIZE, CODE)
        nn.init.normal_(self.letters.weight, std=0.3)

    def forward(self, ink: Tensor, condition: Condition) -> Tensor:
        x = self.entry(2 * torch.cat([ink, condition.guide], 1).contiguous(memory_format=torch.channels_last))
        for down, skip in zip(self.downs, self.skips, strict=True):
            x = down(F.leaky_relu(x, LEAK)) + skip(F.avg_pool2d(x, 2))
        seen = F.leaky_relu(self.columns(F.leaky_relu(x, LEAK)), LEAK)[:, :, 0]
        wanted = (
            F.avg_pool1d(self.letters(condition.letters).transpose(1, 2), 8) + self.style(condition.style)[..., None]
        )
        verdicts: Tensor = (seen * (0.3 + wanted)).sum(1).float() / 4
        return verdicts


class GlyphGan(nn.Module):
    R1_EVERY, R1_WEIGHT = 16, 0.05

    def __init__(self) -> None:
        super().__init__()
        self.generator, self.critic = Generator(), Critic()
        self.steps = 0

    def loss(self, ink: Tensor, condition: Condition) -> Tensor:
        """One loss trains both: neither term has a gradient for the other's network."""
        painted = self.generator(condition)
        self.critic.requires_grad_(False)
        loss = F.softplus(-self.critic(painted, condition)).mean()
        self.critic.requires_grad_(True)
        self.steps += 1
        is_penalised = self.steps % self.R1_EVERY == 0
        of_real = self.critic(ink.requires_grad_(is_penalised), condition)
        if is_penalised:
            [slopes] = torch.autograd.grad(of_real.mean(1).sum(), ink, create_graph=True)
            loss = loss + self.R1_WEIGHT * self.R1_EVERY / 2 * slopes.square().sum((1, 2, 3)).mean()
        return loss + F.softplus(-of_real).mean() + F.softplus(self.critic(painted.detach(), condition)).mean()
