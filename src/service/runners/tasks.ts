import { InputError } from "../../base/errors.ts";
import { saveDocument } from "../../document/storage.ts";
import type { Inkgraph } from "../../engine/inkgraph.ts";
import type { ExamOptions } from "../../engine/read-exam.ts";
import type { FindTarget } from "../../exam/search/search.ts";
import { searchFor } from "../../exam/search/search.ts";
import { findResult } from "../../export/find-result.ts";
import { shrinkToFit, toSharp } from "../../image/raster.ts";
import { readInput } from "../../input/bytes.ts";
import { openPages } from "../../input/pages.ts";
import type { MathInput } from "../../input/writing.ts";
import type { Progress } from "../../pipeline/run.ts";
import type { SetOptions } from "../../synth/set/write-set.ts";
import type { HandOptions } from "../../synth/synthesiser.ts";
import type { TaskContext } from "./protocol.ts";
import { readSnippet } from "./read-snippet.ts";
import type { StoredExam } from "./stored-exam.ts";
import { storedIndex, storedPaper } from "./stored-exam.ts";

const PREVIEW_SIDE = 1800;

const runOptions = ({ signal, onProgress }: TaskContext) => ({
  signal,
  onProgress: ({ done }: Progress) => onProgress(done),
});

/** A paper, and where its finished pages are kept between its turns. */
interface Paper {
  path: string;
  resumeFolder: string;
}

/** Offers a break between pages, but not before the first: every turn must get further. */
function inTurns(resumeFolder: string, context: TaskContext): ExamOptions {
  let pages = 0;
  return {
    ...runOptions(context),
    resumeFolder,
    beforePage: async () => (pages++ > 0 ? context.offerBreak() : undefined),
  };
}

/** All the heavy work of the service. Inputs and outputs cross between processes, so they are plain data. */
export function createTasks(engine: Inkgraph) {
  return {
    async exam(
      { path, resumeFolder, ...options }: Paper & Pick<ExamOptions, "name" | "cleaned">,
      context: TaskContext,
    ) {
      const { result, auditLog, pictures, document } = await engine.exam(path, {
        ...options,
        ...inTurns(resumeFolder, context),
      });
      return { result, auditLog, pictures, graph: saveDocument(document, { isLean: true }) };
    },

    async find(
      { path, resumeFolder, target, masks }: Paper & { target: FindTarget; masks: boolean },
      context: TaskContext,
    ) {
      const reading = await engine.exam(path, inTurns(resumeFolder, context));
      return engine.find(reading, target, { masks, signal: context.signal });
    },

    async findStored({ target, ...exam }: StoredExam & { target: FindTarget }) {
      return findResult(searchFor(target)(await storedIndex(exam)));
    },

    async math(input: MathInput, context: TaskContext) {
      const { result, labelGraph, picture } = await engine.math(input, runOptions(context));
      return { result, labelGraph, picture };
    },

    snippet: ({ path, resumeFolder }: Paper, context: TaskContext) =>
      readSnippet(engine, path, inTurns(resumeFolder, context)),

    /** One page of an upload as a JPEG, since browsers cannot show HEIC, TIFF or PDF. */
    async preview({ path, page }: { path: string; page: number }): Promise<Uint8Array> {
      const source = await openPages(await readInput(path));
      try {
        if (page > source.count) throw new InputError("not-found", `the file has no page ${page}`);
        return await toSharp(await shrinkToFit((await source.read(page - 1)).pixels, PREVIEW_SIDE))
          .jpeg()
          .toBuffer();
      } finally {
        source.close();
      }
    },

    async word({ pictures, ...exam }: StoredExam & { pictures: Map<string, Uint8Array> }) {
      const { examWord } = await import("../../export/word/paper.ts");
      return examWord(await storedPaper(exam), pictures);
    },

    /** The symbols in one sample of a hand. */
    async glyphs({ sample, name }: { sample: { label?: string; strokes: number[][][] }; name: string }) {
      const hand = await engine.synth.handIn(sample, name);
      return "glyphs" in hand ? hand.glyphs : [];
    },

    write: ({ kind, text, ...options }: { kind: "math" | "text"; text: string } & HandOptions) =>
      engine.synth[kind](text, options),

    writeSet: (options: SetOptions, { signal, onProgress }: TaskContext) =>
      engine.synth.set({ ...options, workers: 1, signal, onProgress: (done, count) => onProgress(done / count) }),
  };
}

type Tasks = ReturnType<typeof createTasks>;
export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
