import json
import subprocess

import torch

from trainkit.paths import DIST

# Runs one ONNX file as the product does. Tensors travel as JSON.
RUN_IN_NODE = """
const { WorkerPool } = await import(process.argv[1]);
const { path, inputs } = JSON.parse((await import("node:fs")).readFileSync(0, "utf8"));
const tensors = inputs.map(({ data, dims, array }) => ({ dims, data: globalThis[array].from(data) }));
const outputs = await new WorkerPool(1).model(path).run(tensors);
console.log(JSON.stringify(Object.values(outputs).map(({ data }) => [...data])));
"""


def run_in_node(path, *inputs):
    """The file's outputs, each flattened."""
    tensors = [{"data": x.flatten().tolist(), "dims": x.shape, "array": array_for(x)} for x in inputs]
    command = ["node", "--input-type=module", "-e", RUN_IN_NODE, (DIST / "runtime/pool.js").as_uri()]
    request = json.dumps({"path": str(path), "inputs": tensors})
    answers = json.loads(subprocess.run(command, input=request, capture_output=True, text=True, check=True).stdout)
    return [torch.tensor(answer, dtype=torch.float32) for answer in answers]


def array_for(tensor):
    if tensor.dtype == torch.uint8:
        return "Uint8ClampedArray"
    return "Float32Array" if tensor.is_floating_point() else "Int32Array"


def assert_node_agrees(network, path, *inputs):
    with torch.no_grad():
        expected = network.eval()(*inputs)
    for answer, ours in zip(run_in_node(path, *inputs), expected, strict=True):
        tolerance = 1 if ours.dtype == torch.uint8 else 2e-3
        torch.testing.assert_close(answer, ours.flatten().float(), atol=tolerance, rtol=2e-3)
    return expected
