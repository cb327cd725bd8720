"""A copy of a convolutional network with 8-bit convolutions, which a CPU runs about three times as fast."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import onnx
import onnxruntime
from onnxruntime import quantization
from torch import Tensor

from .onnx_files import drop_notes

QUANTISED_OPERATORS = ["Conv", "Add", "Relu", "Resize", "Reshape", "Transpose"]


def save_quantised(path: Path, samples: Iterable[Tensor]) -> Path:
    """Writes NAME.int8.onnx beside NAME.onnx. The samples are typical inputs, which set each layer's range."""
    target = path.with_suffix(".int8.onnx")
    with TemporaryDirectory() as folder:
        model = _folded(path, Path(folder) / "folded.onnx")
        feeds = ({model.graph.input[0].name: sample.contiguous().numpy()} for sample in samples)
        quantization.quantize_static(
            model,
            target,
            _Samples(feeds),
            op_types_to_quantize=QUANTISED_OPERATORS,
            nodes_to_quantize=_trunk(model.graph),
            per_channel=True,
            # With 7-bit weights, processors that lack VNNI do not overflow, and so give the same results.
            reduce_range=True,
            activation_type=quantization.QuantType.QUInt8,
            weight_type=quantization.QuantType.QInt8,
        )
    quantised = onnx.load(target)
    drop_notes(quantised.graph)
    onnx.save(quantised, target)
    return target


class _Samples:
    def __init__(self, feeds: Iterable[Mapping[str, object]]) -> None:
        self._feeds = iter(feeds)

    def get_next(self) -> Mapping[str, object] | None:
        return next(self._feeds, None)


def _folded(path: Path, scratch: Path) -> onnx.ModelProto:
    """With the float16 weights widened, so that the quantiser sees them as constants."""
    options = onnxruntime.SessionOptions()
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_BASIC
    options.optimized_model_filepath = str(scratch)
    onnxruntime.InferenceSession(path, options)
    return onnx.load(scratch)


def _trunk(graph: onnx.GraphProto) -> list[str]:
    """The nodes that lead to another layer. The last layers give logits, which 8 bits would make too coarse."""
    needed: set[str] = set()
    trunk = []
    for node in reversed(graph.node):
        if needed.intersection(node.output):
            trunk.append(node.name)
        if node.name in trunk or node.op_type in ("Conv", "MatMul"):
            needed.update(node.input)
    return trunk
