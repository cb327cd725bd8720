import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PipelineError } from "../../src/base/errors.ts";
import { manifest } from "../../src/base/package-files.ts";
import { Checkpoints } from "../../src/pipeline/checkpoints.ts";
import { loadDescription } from "../../src/pipeline/description.ts";
import { planPipeline } from "../../src/pipeline/plan.ts";
import { runPipeline } from "../../src/pipeline/run.ts";
import { seeded, tempFolder } from "../support.ts";

const stage = (needs, adds, run = () => {}, scope = "page") => ({ scope, needs, adds, run });

function plan(stages) {
  const factories = Object.fromEntries(Object.entries(stages).map(([name, one]) => [name, () => one]));
  return planPipeline({ version: 1, given: ["image"], stages: Object.keys(stages).map((use) => ({ use })) }, factories);
}

const pages = (count) => ({ count, read: async () => ({ box: [0, 0, 10, 10], layers: {} }) });

describe("planning", () => {
  it.each([
    ["an unmet need", { a: stage(["ink"], ["x"]) }, /"a" needs "ink", which no stage adds/],
    ["a cycle", { a: stage(["y"], ["x"]), b: stage(["x"], ["y"]) }, /cycle/],
    ["a stage that needs itself", { a: stage(["x"], ["x"]) }, /cycle/],
    [
      "a page stage after a document stage",
      { a: stage([], ["x"], () => {}, "document"), b: stage(["x"], []) },
      /after the last page/,
    ],
  ])("rejects %s", (_, stages, message) => {
    expect(() => plan(stages)).toThrow(message);
  });

  const waits = (stages) => Object.fromEntries(plan(stages).map(({ name, after }) => [name, after.toSorted()]));

  it("waits for all that add a thing, and lets those that refine it take turns", () => {
    const stages = {
      c: stage(["x"], ["x"]),
      d: stage(["x"], ["x"]),
      e: stage(["x"], []),
      a: stage([], ["x"]),
      b: stage([], ["x"]),
    };
    expect(waits(stages)).toEqual({ a: [], b: [], c: [..."ab"], d: [..."abc"], e: [..."abcd"] });
  });

  it("waits for what a stage only uses, unless it is missing or comes later", () => {
    const user = { ...stage([], ["y"]), uses: ["x", "z", "late"] };
    expect(waits({ user, a: stage([], ["x"]), b: stage(["y"], ["late"]) })).toEqual({
      a: [],
      user: ["a"],
      b: ["user"],
    });
  });

  it("names an unknown stage, and the field at fault in a description", () => {
    expect(() => planPipeline({ version: 1, given: [], stages: [{ use: "constructor" }] }, {})).toThrow(
      /no stage "constructor"/,
    );
    expect(() => loadDescription({ version: 2, given: [], stages: [] })).toThrow(/version/);
    expect(() => loadDescription("no-such-pipeline.json")).toThrow(PipelineError);
  });
});

describe("running", () => {
  it("starts every stage after all that it needs, in whatever order they are listed", async () => {
    const dags = fc.array(fc.record({ needs: fc.uniqueArray(fc.nat(7)), place: fc.nat() }), {
      minLength: 1,
      maxLength: 8,
    });
    await fc.assert(
      fc.asyncProperty(dags, async (dag) => {
        const ended = new Set();
        const stages = dag.map(({ needs, place }, i) => {
          const earlier = needs.filter((need) => need < i).map((need) => `thing ${need}`);
          const work = async () => {
            expect(earlier.filter((thing) => !ended.has(thing))).toEqual([]);
            await Promise.resolve();
            ended.add(`thing ${i}`);
          };
          return { place, entry: [`stage ${i}`, stage(earlier, [`thing ${i}`], work)] };
        });
        const shuffled = stages.sort((a, b) => a.place - b.place).map(({ entry }) => entry);
        await runPipeline(plan(Object.fromEntries(shuffled)), pages(1), {});
        expect(ended.size).toBe(dag.length);
      }),
      seeded(100),
    );
  });

  it("runs independent stages side by side", async () => {
    let release = () => {};
    const waiting = stage([], ["x"], () => new Promise((resolve) => (release = resolve)));
    const releasing = stage([], ["y"], () => new Promise((resolve) => setImmediate(() => resolve(release()))));
    const document = await runPipeline(plan({ waiting, releasing }), pages(1), {});
    expect(document.nodes("page")).toHaveLength(1);
  });

  it("credits each node to its stage, and shows document stages every page", async () => {
    const marking = stage([], ["marks"], ({ document, page }) => void document.add("mark", { ...page }, page));
    const counting = stage(
      ["marks"],
      [],
      ({ document }) => document.warn(`${document.nodes("mark").length} marks`),
      "document",
    );
    const reports = [];
    const document = await runPipeline(
      plan({ counting, marking }),
      pages(3),
      {},
      { onProgress: ({ done }) => reports.push(done) },
    );
    expect(document.warnings).toEqual(["3 marks"]);
    expect(document.targets(document.nodes("page")[1], "contains", "mark")).toMatchObject([
      { stage: "marking", page: 2 },
    ]);
    expect(reports).toEqual([1, 2, 3, 4, 5, 6, 7].map((step) => step / 7));
  });

  it("stops at a failure, and aborts the stages beside it", async () => {
    const ran = [];
    const stages = {
      beside: stage([], ["y"], ({ signal }) => new Promise((resolve) => signal.addEventListener("abort", resolve))),
      failing: stage([], ["x"], () => new Promise((_, reject) => setImmediate(() => reject(new Error("broken"))))),
      later: stage(["x"], [], () => ran.push("later")),
    };
    await expect(runPipeline(plan(stages), pages(2), {})).rejects.toThrow("broken");
    expect(ran).toEqual([]);
  });

  it("can be cancelled, and then goes on from the last finished page", async () => {
    const read = [];
    const reading = stage([], ["marks"], ({ document, page }) => {
      read.push(page.page);
      document.add("mark", { ...page }, page);
      document.record("saw", { page: page.page });
    });
    const steps = plan({ reading });
    const input = { ...pages(4), checkpoints: new Checkpoints(tempFolder(), Uint8Array.of(1), steps) };
    const cancel = new AbortController();
    const onProgress = ({ page }) => page === 3 && cancel.abort(new Error("enough"));
    await expect(runPipeline(steps, input, {}, { signal: cancel.signal, onProgress })).rejects.toThrow("enough");

    const resumed = await runPipeline(steps, input, {});
    expect(read).toEqual([1, 2, 3, 4]);
    expect(resumed.export()).toEqual((await runPipeline(steps, pages(4), {})).export());
  });
});

describe("a checkpoint", () => {
  const factories = { ink: () => stage([], ["x"]), check: () => stage(["x"], [], () => {}, "document") };
  function checkpoints(folder, { ink, check, settings } = {}) {
    const stages = [
      { use: "ink", options: ink },
      { use: "check", options: check },
    ];
    return new Checkpoints(
      folder,
      Buffer.from("file"),
      planPipeline({ version: 1, given: [], stages }, factories),
      settings,
    );
  }

  it.each([
    [false, { ink: { lift: true } }, { ink: { lift: false } }],
    [false, {}, { ink: { lift: false } }],
    [false, {}, { settings: { reader: "my-class" } }],
    [true, { ink: { a: 1, b: 2 } }, { ink: { b: 2, a: 1 } }],
    [true, {}, { check: { secondLook: false }, settings: { reader: undefined } }],
  ])("fits (%s) if saved with %j and loaded with %j", async (fits, saved, loaded) => {
    const folder = tempFolder();
    await checkpoints(folder, saved).save(1, "page");
    expect(await checkpoints(folder, loaded).load(1)).toBe(fits ? "page" : undefined);
  });

  it("keeps its name where no option is set, so that stored ones are found", async () => {
    const folder = tempFolder();
    await checkpoints(folder).save(1, "page");
    const key = createHash("sha256").update(`file${manifest.version},ink,check`).digest("hex").slice(0, 24);
    expect(readdirSync(folder)).toEqual([`${key}.1`]);
  });
});
