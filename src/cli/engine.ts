import { type Command, InvalidArgumentError } from "commander";
import type { Inkgraph, InkgraphOptions } from "../engine/inkgraph.ts";
import { DEFAULT_WORKERS, WorkerPool } from "../runtime/pool.ts";

export type EngineFlags = Pick<InkgraphOptions, "workers" | "threads" | "provider" | "ocrModels">;

/** While one input waits for a model, another has the main thread. More than three pages cost too much memory. */
export const inputsAtOnce = ({ workers = DEFAULT_WORKERS }: EngineFlags) => ({
  exam: Math.min(3, 2 * workers - 1),
  math: 8 * workers,
});

/** Adds the flags that set the engine up. */
export function withEngineFlags(command: Command): Command {
  return command
    .option("--workers <n>", "threads that run models (default: one a core, up to 4)", wholeNumber(1, 64))
    .option("--threads <n>", "ONNX Runtime's threads within each worker (default: 1)", wholeNumber(1, 256))
    .option("--provider <name>", "ONNX Runtime's execution provider, such as cuda, dml or coreml (default: cpu)")
    .option(
      "--ocr-models <dir>",
      "a folder of PP-OCR files to use in place of the bundled ones (default: INKGRAPH_OCR_MODELS, or a pulled model)",
    );
}

/** Runs `work` with an engine, and closes it afterwards. The `preload` models load while its code does. */
export async function withEngine<T>(
  { preload, ...options }: InkgraphOptions & { preload?: string[] },
  work: (engine: Inkgraph) => Promise<T>,
): Promise<T> {
  const pool = new WorkerPool(options.workers, options);
  if (preload) pool.preload(preload);
  try {
    // Loaded late, so that --help and usage errors need not wait for the image libraries.
    const { Inkgraph } = await import("../engine/inkgraph.ts");
    return await work(new Inkgraph(options, pool));
  } finally {
    await pool.close();
  }
}

/** A parser for a flag's value. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}
