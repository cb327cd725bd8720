import { join } from "node:path";
import { Command, Option } from "commander";
import { MATH_MODEL } from "../base/package-files.ts";
import type { MathReading } from "../engine/read-math.ts";
import { isMeantAsWriting } from "../input/format.ts";
import { DECODERS, MAX_STEPS } from "../recognition/formula/decoders.ts";
import type { MathOptions } from "../recognition/formula/options.ts";
import { type BatchOptions, runBatch } from "./batch.ts";
import { type EngineFlags, inputsAtOnce, wholeNumber, withEngine, withEngineFlags } from "./engine.ts";
import { listInputs } from "./inputs.ts";

const FORMATS = {
  latex: ({ result }: MathReading) => `${result.latex}\n`,
  json: ({ result }: MathReading) => `${JSON.stringify(result)}\n`,
  mathml: ({ result }: MathReading) => `${result.mathml}\n`,
  lg: ({ labelGraph }: MathReading) => labelGraph,
  svg: ({ picture }: MathReading) => picture,
};

export interface MathFlags extends MathOptions, EngineFlags {
  pipeline?: string;
}

interface Flags extends BatchOptions, MathFlags {
  format: keyof typeof FORMATS;
}

/** Adds the flags that choose how mathematics is read. */
export function withMathFlags(command: Command): Command {
  return withEngineFlags(command)
    .addOption(
      new Option("--decoder <name>", "the sequence decoder that proposes and ranks readings").choices(DECODERS),
    )
    .option("--steps <n>", "the most steps that the diffusion decoder takes", wholeNumber(1, MAX_STEPS))
    .option("--no-fusion", "read handwriting from its strokes alone")
    .option("--no-graph", "do not search the symbol graph for readings")
    .option("--no-print", "take every picture for handwriting")
    .option("--model <dir>", "a stroke reader of your own, as the trainer writes it")
    .option("--pixel-model <dir>", "the same for the pixel reader")
    .option("--pipeline <file>", "run this pipeline in place of the built-in one");
}

/** The engine's options for those flags. One that was not given is left to the pipeline. */
export function mathEngineOptions({
  decoder,
  steps,
  fusion,
  graph,
  print,
  model,
  pixelModel,
  pipeline,
  ...flags
}: MathFlags) {
  const math = {
    decoder,
    steps,
    model,
    pixelModel,
    fusion: fusion && undefined,
    graph: graph && undefined,
    print: print && undefined,
  };
  const preload = ["strokes.onnx", "symbols.onnx"].map((name) => join(model ?? MATH_MODEL, name));
  return { ...flags, math, pipelines: { math: pipeline }, preload };
}

export function mathCommand(): Command {
  const command = new Command("math")
    .description("turn handwritten or printed mathematics, as images, InkML or stroke JSON, into LaTeX")
    .argument("<input...>", "files, folders, or - for standard input")
    .option("-o, --out <dir>", "write NAME.json, NAME.lg and NAME.graph.svg here")
    .addOption(
      new Option("-f, --format <name>", "what to print")
        .choices(Object.keys(FORMATS))
        .default("latex")
        .conflicts("out"),
    )
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }))
    .option("-q, --quiet", "show no progress");
  return withMathFlags(command).action(async (paths: string[], flags: Flags) => {
    const inputs = await listInputs(paths, isMeantAsWriting, flags.out);
    await withEngine(mathEngineOptions(flags), (engine) =>
      runBatch(inputs, { ...flags, atOnce: inputsAtOnce(flags).math }, async (input, { name }) => {
        const reading = await engine.math(input);
        const { result } = reading;
        const isListed = inputs.length > 1 && flags.format === "latex";
        return {
          printed: `${isListed ? `${name}\t` : ""}${FORMATS[flags.format](reading)}`,
          files: () => [
            [`${name}.lg`, reading.labelGraph],
            [`${name}.graph.svg`, reading.picture],
            [`${name}.json`, `${JSON.stringify(result)}\n`],
          ],
          warnings: result.warnings,
        };
      }),
    );
  });
}
