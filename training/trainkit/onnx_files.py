"""A network to an ONNX file, and back. Weights are stored as float16 under their PyTorch names."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn
from torch.export import Dim

WIDENED = ".float32"
# Layers whose weights the first release's files hold under other names.
RENAMED = {r"(?<=\d\.)think\b": "feed_forward", r"\bthink\b": "hidden", r"\btell\b": "output"}

# An example input, and which of its axes may vary.
Input = tuple[Tensor, Mapping[int, str | Dim]]


def save_onnx(network: nn.Module, inputs: Mapping[str, Input], outputs: list[str], path: Path) -> None:
    program = torch.onnx.export(
        network.cpu().eval(),
        tuple(example for example, _ in inputs.values()),
        input_names=list(inputs),
        output_names=outputs,
        dynamic_shapes=tuple(axes or None for _, axes in inputs.values()),
        # Folding constants would rename the weights. ONNX Runtime does it when it loads the file.
        optimize=False,
        verbose=False,
    )
    assert program is not None
    model = program.model_proto
    drop_notes(model.graph)
    _halve_weights(model.graph, set(network.state_dict()))
    onnx.save(model, path)


def load_onnx(network: nn.Module, path: Path) -> None:
    take_weights(network, weights_in(path), path.name)


def weights_in(path: Path) -> dict[str, Tensor]:
    stored = onnx.load(path).graph.initializer
    return {_renamed(one.name): torch.from_numpy(numpy_helper.to_array(one).astype(np.float32)) for one in stored}


def _renamed(name: str) -> str:
    for old, new in RENAMED.items():
        name = re.sub(old, new, name)
    return name


def take_weights(network: nn.Module, stored: Mapping[str, Tensor], source: str) -> None:
    """Where none of the right shape are stored, the network keeps its own."""
    for name, own in network.state_dict().items():
        if name in stored and stored[name].shape == own.shape:
            own.copy_(stored[name])
        else:
            print(f"{source} has no {name} of shape {tuple(own.shape)}: it starts afresh")


def drop_notes(graph: onnx.GraphProto) -> None:
    """The exporter notes each node's stack trace, with the paths of the machine that it ran on."""
    graph.ClearField("value_info")
    for part in (graph, *graph.node, *graph.initializer, *graph.input, *graph.output):
        part.ClearField("metadata_props")


def _halve_weights(graph: onnx.GraphProto, names: set[str]) -> None:
    for node in graph.node:
        node.input[:] = [name + WIDENED if name in names else name for name in node.input]
    for weights in graph.initializer:
        if weights.name in names:
            weights.CopyFrom(numpy_helper.from_array(numpy_helper.to_array(weights).astype(np.float16), weights.name))
            cast = onnx.helper.make_node("Cast", [weights.name], [weights.name + WIDENED], to=onnx.TensorProto.FLOAT)
            graph.node.insert(0, cast)
