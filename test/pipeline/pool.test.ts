import { describe, expect, it, onTestFinished } from "vitest";
import { createRaster } from "../../src/image/raster.ts";
import { findOcrFiles } from "../../src/recognition/ocr/files.ts";
import { toTensor } from "../../src/recognition/ocr/tensor.ts";
import { WorkerPool } from "../../src/runtime/pool.ts";
import { fixture, tempFolder } from "../support.ts";

const { detector } = findOcrFiles();
const white = [toTensor(createRaster(32, 32, 1, 255), 32, 32)];

function onePool() {
  const pool = new WorkerPool(1);
  onTestFinished(() => pool.close());
  return pool;
}

describe("the worker pool", () => {
  it("names a model that is damaged, and goes on working", async () => {
    const pool = onePool();
    await expect(pool.model(fixture("formats/marks.png")).run(white)).rejects.toThrow(
      /marks.png is missing or damaged/,
    );
    expect(Object.values(await pool.model(detector).run(white))[0].dims).toEqual([1, 1, 32, 32]);
  });

  it("finishes a run that has started, and drops those of a cancelled call that have not", async () => {
    const cancel = new AbortController();
    const model = onePool().model(detector, cancel.signal);
    const runs = Array.from({ length: 30 }, () => model.run(white));
    cancel.abort();
    const outcomes = (await Promise.allSettled(runs)).map(({ status }) => status);
    expect([outcomes[0], outcomes.at(-1)]).toEqual(["fulfilled", "rejected"]);
  });

  it("names a provider that is not there", async () => {
    const pool = new WorkerPool(1, { provider: "abacus" });
    onTestFinished(() => pool.close());
    await expect(pool.model(detector).run(white)).rejects.toThrow(/with the provider "abacus"/);
  });

  it("refuses work once it is closed", async () => {
    const pool = onePool();
    await pool.close();
    await expect(pool.model(detector).run(white)).rejects.toThrow(/closed/);
  });

  it("says what a folder of OCR models lacks", () => {
    expect(() => findOcrFiles(tempFolder())).toThrow(/expected one \*rec\*.onnx/);
  });
});
