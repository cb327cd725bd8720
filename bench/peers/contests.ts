// A labelled set as files that every reader can take, with the way to score our output and a peer's plain text.
import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type ExamPage, scoreExams } from "../../src/eval/exam.ts";
import { loadExamSet } from "../../src/eval/exam-set.ts";
import { scoreMath } from "../../src/eval/math.ts";
import { loadMathSet } from "../../src/eval/math-set.ts";
import type { ExamResult } from "../../src/export/exam-schema.ts";
import type { MathResult } from "../../src/export/math-schema.ts";
import { openWriting } from "../../src/input/writing.ts";
import { jsonLines, runInkgraph } from "../command.ts";
import type { InputKind } from "./peers.ts";

type Scores = Record<string, number | null>;

export interface Contest {
  kind: InputKind;
  paths: string[];
  /** Runs our whole command. The scoring is left for later, so that it is not timed. */
  runOurs(): Promise<() => Scores>;
  scoreTexts(texts: string[]): Scores;
}

export function contestOn(set: string, scratch: string): Promise<Contest> {
  return existsSync(join(set, "labels.tsv")) ? mathContest(set, scratch) : examContest(set);
}

async function examContest(folder: string): Promise<Contest> {
  const set = await loadExamSet(folder);
  const paths = set.map(({ path }) => path);
  const score = (reads: ExamPage["reads"][]): Scores => {
    const { stem_sim, found, formulas } = scoreExams(set.map((page, at) => ({ ...page, reads: reads[at] }))).scores;
    return { stem_sim, found, formulas };
  };
  return {
    kind: "pages",
    paths,
    async runOurs() {
      const results = jsonLines<ExamResult>(await runInkgraph(["exam", "--json", ...paths]));
      return () => score(results.map(({ questions }) => questions));
    },
    scoreTexts: (texts) => score(texts.map(cutAtNumbers)),
  };
}

/** Plain OCR knows no questions, so its text is cut wherever a line starts with a number. */
function cutAtNumbers(text: string): ExamPage["reads"] {
  const [, ...parts] = text.split(/^\s*(\d{1,2})\s*[.．、,，)]/m);
  return Array.from({ length: parts.length / 2 }, (_, at) => ({
    number: parts[2 * at],
    text: parts[2 * at + 1].replaceAll("$", ""),
    type: "long-answer",
    status: "ok",
    figures: [],
    answer: null,
  }));
}

async function mathContest(folder: string, scratch: string): Promise<Contest> {
  const set = await loadMathSet(folder);
  const isInk = set.every(({ path }) => /\.(inkml|json)$/i.test(path));
  const paths: string[] = [];
  for (const [at, { path }] of set.entries())
    paths.push(isInk ? await asStrokeJson(path, join(scratch, `${at}.json`)) : path);
  const scoreTexts = (texts: string[]): Scores => {
    const cases = set.map((item, at) => ({ ...item, read: texts[at], confidence: 0, milliseconds: 0 }));
    const { exact, token_error } = scoreMath(cases).scores;
    return { exact, token_error };
  };
  return {
    kind: isInk ? "strokes" : "formula images",
    paths,
    async runOurs() {
      const results = jsonLines<MathResult>(await runInkgraph(["math", "--json", ...paths]));
      return () => scoreTexts(results.map(({ latex }) => latex));
    },
    scoreTexts,
  };
}

async function asStrokeJson(source: string, target: string): Promise<string> {
  const writing = await openWriting(await readFile(source));
  const strokes = "strokes" in writing ? writing.strokes.map(({ points }) => points) : [];
  await writeFile(target, JSON.stringify({ strokes }));
  return target;
}
