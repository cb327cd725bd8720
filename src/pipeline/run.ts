import { DocumentGraph, type GraphData } from "../document/graph.ts";
import type { Box } from "../image/geometry.ts";
import type { Model } from "../runtime/model.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { Layers, type LayerTypes } from "./layers.ts";
import type { Plan, Step } from "./plan.ts";
import type { StageContext } from "./stage.ts";

/** Reported as each step ends. */
export interface Progress {
  /** A stage's name, or "decode" for reading a page from the file. */
  stage: string;
  /** Counted from 1. Absent for a stage that works on the whole document. */
  page?: number;
  pages: number;
  /** The share of all steps that are done, from 0 to 1. */
  done: number;
  /** How long this step took. */
  seconds: number;
}

export interface RunOptions {
  /** Aborting it rejects the call with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** The pages to work on, each with its extent and the layers that the pipeline is given. */
export interface PipelineInput {
  readonly count: number;
  /** The pages to read, counted from 1. By default all. */
  readonly numbers?: readonly number[];
  /** Stands for the file, at the start of each id. */
  readonly scope?: string;
  read(index: number): Promise<{ box: Box; layers: Partial<LayerTypes> }>;
  /** Where finished pages are kept, so that a run that was cut short need not read them again. */
  readonly checkpoints?: Checkpoints;
}

export interface Runtime {
  model(path: string, signal: AbortSignal): Model;
}

/** Runs the page stages on one page after another, and then the document stages. */
export async function runPipeline(
  plan: Plan,
  input: PipelineInput,
  runtime: Runtime,
  options: RunOptions = {},
): Promise<DocumentGraph> {
  const document = new DocumentGraph(input.scope);
  const failure = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, failure.signal]) : failure.signal;
  const pageSteps = plan.filter(({ stage }) => stage.scope === "page");
  const documentSteps = plan.filter(({ stage }) => stage.scope === "document");
  const { numbers = Array.from({ length: input.count }, (_, index) => index + 1) } = input;
  const total = numbers.length * (pageSteps.length + 1) + documentSteps.length;
  let finished = 0;

  async function step<T>(stage: string, page: number | undefined, work: () => T | Promise<T>): Promise<T> {
    signal.throwIfAborted();
    const start = performance.now();
    try {
      const result = await work();
      const seconds = (performance.now() - start) / 1000;
      options.onProgress?.({ stage, page, pages: input.count, done: ++finished / total, seconds });
      return result;
    } catch (error) {
      // Stops the stages that run beside this one.
      failure.abort(error);
      throw error;
    }
  }

  const contextFor = (name: string, graph: DocumentGraph): StageContext => ({
    document: graph.writtenBy(name),
    model: (path) => runtime.model(path, signal),
    signal,
  });

  async function readPage(number: number): Promise<GraphData> {
    const graph = new DocumentGraph(input.scope);
    const given = await step("decode", number, () => input.read(number - 1));
    const page = graph.add("page", { page: number, box: given.box, confidence: 1 });
    const layers = new Layers(given.layers);
    await runSideBySide(pageSteps, signal, ({ name, stage }) =>
      step(name, number, () => stage.run({ ...contextFor(name, graph), page, layers })),
    );
    await input.checkpoints?.save(number, graph.export());
    return graph.export();
  }

  for (const number of numbers) {
    const saved = await input.checkpoints?.load(number);
    if (saved) finished += pageSteps.length + 1;
    document.import(saved ?? (await readPage(number)));
  }
  await runSideBySide(documentSteps, signal, ({ name, stage }) =>
    step(name, undefined, () => (stage.scope === "document" ? stage.run(contextFor(name, document)) : undefined)),
  );
  return document;
}

/** Starts each step as soon as those that it waits for have ended. Nothing still runs when this settles. */
async function runSideBySide(steps: Plan, signal: AbortSignal, run: (step: Step) => Promise<void>): Promise<void> {
  const started = new Map<string, Promise<void>>();
  for (const step of steps) {
    const ready = Promise.all(step.after.map((name) => started.get(name)));
    started.set(
      step.name,
      ready.then(() => run(step)),
    );
  }
  await Promise.allSettled(started.values());
  // Any failure has aborted the signal, with the first error as its reason.
  signal.throwIfAborted();
}
