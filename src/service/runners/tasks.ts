import { InputError } from "../../base/errors.ts";
import { saveDocument } from "../../document/storage.ts";
import type { Inkgraph } from "../../engine/inkgraph.ts";
import type { ExamOptions } from "../../engine/read-exam.ts";
import type { FindTarget } from "../../exam/search/search.ts";
import { searchFor } from "../../exam/search/search.ts";
import type { PupilPaper } from "../../export/class-result.ts";
import type { ClassResult } from "../../export/class-schema.ts";
import { findResult } from "../../export/find-result.ts";
import { mistakesOf } from "../../export/mistakes.ts";
import { shrinkToFit, toSharp } from "../../image/raster.ts";
import type { KeyEntry } from "../../input/answer-key.ts";
import { openPaper } from "../../input/paper.ts";
import type { MathInput } from "../../input/writing.ts";
import type { Progress } from "../../pipeline/run.ts";
import type { SetOptions } from "../../synth/set/write-set.ts";
import type { HandOptions } from "../../synth/synthesiser.ts";
import type { TaskContext } from "./protocol.ts";
import { readSnippet } from "./read-snippet.ts";
import type { StoredExam } from "./stored-exam.ts";
import { storedIndex, storedPaper } from "./stored-exam.ts";

const PREVIEW_SIDE = 2600;

const runOptions = ({ signal, onProgress }: TaskContext) => ({
  signal,
  onProgress: ({ done }: Progress) => onProgress(done),
});

/** A paper, and where its finished pages are kept between its turns. */
interface Paper {
  path: string | string[];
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
      { path, resumeFolder, ...options }: Paper & Pick<ExamOptions, "name" | "cleaned" | "pages">,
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

    snippet: ({ path, resumeFolder }: Paper & { path: string }, context: TaskContext) =>
      readSnippet(engine, path, inTurns(resumeFolder, context)),

    /** One page of an upload as a JPEG, since browsers cannot show HEIC, TIFF or PDF. */
    async preview({ path, page }: { path: string[]; page: number }): Promise<Uint8Array> {
      const source = await openPaper(path);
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

    async markClass({ papers, key }: { papers: PupilPaper[]; key?: KeyEntry[] }) {
      return (await import("../../export/class-result.ts")).classResult(papers, key);
    },

    async mistakes(sheet: {
      result: ClassResult;
      pupil: ClassResult["pupils"][number];
      figures: string[][];
      pictures: Map<string, Uint8Array>;
    }) {
      const { examWord } = await import("../../export/word/paper.ts");
      return examWord(mistakesOf(sheet.result, sheet.pupil, sheet.figures), sheet.pictures);
    },

    async words(path: string, { signal }: TaskContext) {
      return engine.words(path, { signal });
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
