import { describeProblem } from "../../base/describe-problem.ts";
import { InputError } from "../../base/errors.ts";
import { runsOf } from "../../base/lists.ts";
import { mean } from "../../base/stats.ts";
import { phraseFinder, TOLERANCES } from "./phrase.ts";
import { toMarkdown } from "../../export/markdown/spans.ts";
import { centreOf, contains, unionOf } from "../../image/geometry.ts";
import { type FindResult, type FindTarget, findTargetSchema } from "../../export/find-schema.ts";
import type { PlacedPiece, TextIndex, TextRun } from "./text-index.ts";

/** A part of a run. */
export interface Found extends TextRun {
  score: number;
}

/** Checks a target at once, so that a bad one need not wait for a page to be read. */
export function searchFor(given: FindTarget): (index: TextIndex) => Found[] {
  const { data: target, error } = findTargetSchema.safeParse(given);
  if (error) throw new RangeError(`Expected a query of up to 500 characters, or a box (${describeProblem(error)})`);
  if ("box" in target) {
    const isInside = ({ page, box }: PlacedPiece) => page === (target.page ?? 1) && contains(target.box, centreOf(box));
    return ({ runs }) =>
      runs
        .map((run) => ({ ...run, pieces: run.pieces.filter(isInside) }))
        .filter(({ pieces }) => pieces.length > 0)
        .map((run) => ({ ...run, score: mean(run.pieces.map(({ confidence }) => confidence)) }));
  }
  const hitsIn = phraseFinder(target.query);
  if (!hitsIn) throw new InputError("empty", "the query holds no letter, digit or sign to look for");
  return ({ runs }) =>
    runs
      .flatMap((run) =>
        hitsIn(run.pieces, TOLERANCES[run.ink])
          .sort((a, b) => a.start - b.start)
          .map(({ start, end, score }) => ({ ...run, pieces: run.pieces.slice(start, end), score })),
      )
      .sort((a, b) => b.score - a.score);
}

export const linesOf = ({ pieces }: Found): PlacedPiece[][] => runsOf(pieces, (a, b) => a.line === b.line);

export function findResult(found: Found[]): FindResult {
  const matches = found.map((one) => {
    const boxes = linesOf(one).map((line) => ({ page: line[0].page, box: unionOf(line.map(({ box }) => box)) }));
    const [{ page }] = boxes;
    return {
      page,
      box: unionOf(boxes.filter((part) => part.page === page).map(({ box }) => box)),
      boxes,
      text: toMarkdown(one.pieces.map(({ text }) => text).join("")),
      score: Number(one.score.toFixed(3)),
      ink: one.ink,
      question: one.question,
    };
  });
  return { version: 1, matches };
}
