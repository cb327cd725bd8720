import json
import subprocess

import torch

from mathnet.examples import DIST

# Runs one ONNX file as the product does. Tensors travel as JSON.
RUN_IN_NODE = """
const { WorkerPool } = await import(process.argv[1]);
const { path, inputs } = JSON.parse((await import("node:fs")).readFileSync(0, "utf8"));
const tensors = inputs.map(({ data, dims, whole }) => ({ dims, data: (whole ? Int32Array : Float32Array).from(data) }));
const outputs = await new WorkerPool(1).model(path).run(tensors);
console.log(JSON.stringify(Object.values(outputs).map(({ data }) => [...data])));
"""


def assert_node_agrees(network, path, *inputs):
    tensors = [{"data": x.flatten().tolist(), "dims": x.shape, "whole": not x.is_floating_point()} for x in inputs]
    command = ["node", "--input-type=module", "-e", RUN_IN_NODE, (DIST / "runtime/pool.js").as_uri()]
    request = json.dumps({"path": str(path), "inputs": tensors})
    answers = json.loads(subprocess.run(command, input=request, capture_output=True, text=True, check=True).stdout)
    with torch.no_grad():
        expected = network.eval()(*inputs)
    for answer, ours in zip(answers, expected, strict=True):
        torch.testing.assert_close(torch.tensor(answer, dtype=torch.float32), ours.flatten(), atol=2e-3, rtol=2e-3)
    return expected
