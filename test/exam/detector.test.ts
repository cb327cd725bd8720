import { describe, expect, it } from "vitest";
import { createRaster } from "../../src/image/raster.ts";
import { detect } from "../../src/layout/detector.ts";
import { readTyped } from "./typed.ts";

describe("a detector with RF-DETR's contract", () => {
  const settings = { side: 32, classes: ["background", "figure", "long-answer"], threshold: 0.5 };
  const picture = createRaster(200, 100, 3, 255);

  it("gets a normalised square, and gives boxes in the picture's pixels", async () => {
    const inputs = [];
    const model = {
      async run(given) {
        inputs.push(...given);
        return {
          dets: { dims: [1, 3, 4], data: Float32Array.of(0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1, 1, 0.5, 0.5, 1, 1) },
          labels: { dims: [1, 3, 4], data: Float32Array.of(-9, -9, 2, 9, 9, -9, -9, -9, -9, -1, -9, -9) },
        };
      },
    };
    expect(await detect(model, picture, settings)).toEqual([
      { label: "long-answer", box: [50, 25, 150, 75], confidence: expect.closeTo(0.88) },
    ]);
    expect(inputs[0].dims).toEqual([1, 3, 32, 32]);
    expect([inputs[0].data[0], inputs[0].data.at(-1)]).toEqual([expect.closeTo(2.249), expect.closeTo(2.64)]);
  });

  it("is named as the wrong kind of model if it lacks those outputs", async () => {
    await expect(detect({ run: async () => ({}) }, picture, settings)).rejects.toThrow(/"dets" and "labels"/);
  });
});

describe("the detector's boxes", () => {
  const page = "1. Find the sum of the angles.\nFind the longest side.\nFind the shortest side.";
  const withRegion = (label, place) => ({
    more: (document, parent) => document.add("region", { ...parent, label, place, confidence: 0.95 }, parent),
  });

  it("start a question whose number is lost", async () => {
    expect((await readTyped([page])).result.questions).toHaveLength(1);
    const { questions } = (await readTyped([page], withRegion("long-answer", [0, 1.5, 30, 5]))).result;
    expect(questions).toMatchObject([{ number: "1" }, { number: "2", status: "review" }]);
  });

  it("take the ok from a question that is partly hidden", async () => {
    const { questions } = (await readTyped([page], withRegion("partial", [0, 0, 30, 5]))).result;
    expect(questions).toMatchObject([{ status: "review", reasons: ["part of it is hidden"] }]);
  });
});
