import { readFileSync } from "node:fs";
import { InferenceSession, Tensor } from "onnxruntime-node";
import { expect, it } from "vitest";
import { Random } from "../../src/base/random.ts";
import { findOcrFiles } from "../../src/recognition/ocr/files.ts";
import { OnnxGraph } from "../../src/runtime/paddle/onnx-graph.ts";
import { rewritten } from "../../src/runtime/paddle/rewrite.ts";

const files = findOcrFiles();

async function outputOn(model, height) {
  const random = new Random(1);
  const pixels = Float32Array.from({ length: 3 * height * 96 }, () => random.between(-1, 1));
  const session = await InferenceSession.create(model, { intraOpNumThreads: 1, logSeverityLevel: 4 });
  return Object.values(await session.run({ x: new Tensor("float32", pixels, [1, 3, height, 96]) }))[0];
}

it.each([
  ["detector", 64],
  ["recogniser", 48],
])("rewrites PP-OCR's %s into fewer steps that give the same numbers", async (name, height) => {
  const before = readFileSync(files[name]);
  const after = rewritten(before);
  expect(new OnnxGraph(after).nodes.length).toBeLessThan(0.8 * new OnnxGraph(before).nodes.length);
  const [expected, actual] = [await outputOn(before, height), await outputOn(after, height)];
  expect(actual.dims).toEqual(expected.dims);
  expect(actual.data.every((value, at) => Math.abs(value - expected.data[at]) < 1e-3)).toBe(true);
});

it("lets the recogniser take lower line crops", async () => {
  const { dims } = await outputOn(rewritten(readFileSync(files.recogniser)), 32);
  expect(dims).toEqual([1, 12, files.alphabet.length]);
});
