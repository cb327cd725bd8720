import { z } from "zod";
import { describeProblem } from "../../base/describe-problem.ts";
import { InputError } from "../../base/errors.ts";
import { runsOf } from "../../base/lists.ts";
import { mean } from "../../base/stats.ts";
import { boxSchema } from "../../document/box-schema.ts";
import { confidenceOf } from "../../document/spans.ts";
import { centreOf, contains } from "../../image/geometry.ts";
import { phraseFinder, TOLERANCES } from "./phrase.ts";
import type { Entry, TextRun } from "./text-index.ts";

const MAX_QUERY = 500;

export const findTargetSchema = z.union([
  z.strictObject({ query: z.string().max(MAX_QUERY).describe("Text, LaTeX, or text with formulas between $ signs") }),
  z.strictObject({ box: boxSchema, page: z.int().min(1).optional().describe("By default the first") }),
]);
export type FindTarget = z.infer<typeof findTargetSchema>;

/** A part of a run. */
export interface Found extends TextRun {
  score: number;
}

/** Checks a target at once, so that a bad one need not wait for a page to be read. */
export function searchFor(given: FindTarget): (runs: TextRun[]) => Found[] {
  const { data: target, error } = findTargetSchema.safeParse(given);
  if (error) throw new RangeError(`Expected a query of up to 500 characters, or a box (${describeProblem(error)})`);
  if ("box" in target) {
    const isInside = ({ page, box }: Entry) => page === (target.page ?? 1) && contains(target.box, centreOf(box));
    return (runs) =>
      runs
        .map((run) => ({ ...run, entries: run.entries.filter(isInside) }))
        .filter(({ entries }) => entries.length > 0)
        .map((run) => ({ ...run, score: mean(run.entries.map(({ spans }) => confidenceOf(spans))) }));
  }
  const hitsIn = phraseFinder(target.query);
  if (!hitsIn) throw new InputError("empty", "the query holds no letter, digit or sign to look for");
  return (runs) =>
    runs
      .flatMap((run) =>
        hitsIn(run.entries, TOLERANCES[run.ink])
          .sort((a, b) => a.start - b.start)
          .map(({ start, end, score }) => ({ ...run, entries: run.entries.slice(start, end), score })),
      )
      .sort((a, b) => b.score - a.score);
}

export const linesOf = ({ entries }: Found): Entry[][] => runsOf(entries, (a, b) => a.line === b.line);
