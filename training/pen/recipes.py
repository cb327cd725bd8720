"""A recipe names one choice for each part of the pen, and builds it. Choices that cannot work together are refused."""

from collections.abc import Callable
from dataclasses import dataclass

from pen.method import Method, Network, Networks, Sampler, euler
from pen.methods import focus, lazy
from pen.methods.flow import Flow, GaussianNoise
from pen.methods.gan import TrajectoryGan
from pen.methods.gan_generators import Convolutional, LatentOde, Recurrent
from pen.methods.homo import HighOrderShortcut
from pen.methods.mean_flow import MeanFlow
from pen.methods.multiscale import MultiScaleDiffusion
from pen.methods.quantile_noise import QuantileNoise
from pen.methods.sphere import Sphere
from pen.methods.stable_target import StableTarget
from pen.methods.tcf import TrajectoryConsistentFlow
from pen.methods.truncation import TruncatedNoise
from pen.methods.uedm import Timeless, UnconditionalEdm
from pen.methods.vct import CoupledConsistency
from pen.network import Denoiser, Pen

FLOWS = {"flow": Flow, "stable-target": StableTarget}
JUMPS: dict[str, Callable[[Networks], Method]] = {"tcf": TrajectoryConsistentFlow, "mean-flow": MeanFlow}
OTHERS: dict[str, Callable[[Networks], Method]] = {
    "homo": HighOrderShortcut,
    "shortcut": lambda networks: HighOrderShortcut(networks, has_acceleration=False),
    "vct": CoupledConsistency,
    "edm": UnconditionalEdm,
    "multiscale": MultiScaleDiffusion,
}
GANS = {"gan-convolutional": Convolutional, "gan-recurrent": Recurrent, "gan-ode": LatentOde}
NOISES = {"gaussian": GaussianNoise, "quantile": QuantileNoise, "truncated": TruncatedNoise}
SAMPLERS: dict[str, Sampler] = {
    "euler": euler,
    "lazy-ode": lazy.lazy_ode,
    "lazy-sde": lazy.lazy_sde,
    "focus": focus.guided(focus.crowding),
}
# Those that the product can run, since each step goes straight toward a clean shape.
STRAIGHT = [*FLOWS, *JUMPS]


@dataclass(frozen=True)
class Recipe:
    objective: str = "flow"
    noise: str = "gaussian"
    sampler: str = "euler"
    timeless: bool = False
    spherical: bool = False
    rewarded: bool = False
    seed: int = 0

    def __post_init__(self) -> None:
        objectives = [*STRAIGHT, *OTHERS, *GANS]
        is_flow, is_lazy = self.objective in FLOWS, self.sampler.startswith("lazy")
        faults = {
            f"the objective is none of {', '.join(objectives)}": self.objective not in objectives,
            f"the noise is none of {', '.join(NOISES)}": self.noise not in NOISES,
            f"the sampler is none of {', '.join(SAMPLERS)}": self.sampler not in SAMPLERS,
            "a stable target's weights assume Gaussian noise that is independent of the shapes": (
                self.objective == "stable-target" and self.noise == "quantile"
            ),
            "lazy schedules assume standard Gaussian noise": is_lazy and self.noise != "gaussian",
            "lazy schedules assume one speed for all coordinates": is_lazy and self.objective == "multiscale",
            f"{self.objective} brings its own noise": not is_flow and self.noise != "gaussian",
            f"{self.objective} brings its own sampler": not is_flow and self.sampler != "euler",
            f"{self.objective} cannot do without the time": self.timeless and not is_flow and self.objective != "edm",
            "reward tuning redoes straight steps from Gaussian noise": (
                self.rewarded and (self.objective not in STRAIGHT or self.noise == "quantile")
            ),
        }
        for reason, holds in faults.items():
            if holds:
                raise ValueError(reason)

    def build(self, symbols: int) -> Pen:
        def networks(heads: int) -> Network:
            return Timeless(Denoiser(symbols, heads)) if self.timeless else Denoiser(symbols, heads)

        method: Method
        if self.objective in FLOWS:
            method = FLOWS[self.objective](networks, NOISES[self.noise](), SAMPLERS[self.sampler])
        elif self.objective in GANS:
            method = TrajectoryGan(symbols, GANS[self.objective]())
        else:
            method = (JUMPS | OTHERS)[self.objective](networks)
        return Pen(symbols, method, Sphere() if self.spherical else None)
