// A pupil's working, line under line. Lengths are in heights of a printed digit.

import type { Random } from "../../base/random.ts";
import { sum } from "../../base/stats.ts";
import { type Box, heightOf, widthOf } from "../../image/geometry.ts";
import type { Formula } from "../../ink/formula.ts";
import type { Point } from "../../ink/strokes.ts";
import type { Language, Question } from "../content/questions.ts";
import { UnwritableError } from "../errors.ts";
import type { FreeSpace } from "./free-space.ts";
import { boxOfWriting, type Scribe, type Writing } from "./scribe.ts";
import type { PrintedQuestion } from "./set-question.ts";

/** A formula that is a step of working, and fits a line. */
const WORTH_COPYING = /^(?=.*[=<>])(?!.*boxed).{2,70}$/;
const OPENINGS = { zh: ["解：", "解：由题意得", "解：因为"], en: ["we have", "given", "solution:"] };
const [MOST_LINES, MOST_ROUGH_LINES] = [8, 3];
const [LEADING, COLUMN_GAP] = [0.6, 4];

interface Line {
  role: Writing["role"];
  text: string;
  draft: Formula;
  box: Box;
}

/** Under a long question, in as many columns as it needs. A short one has no such room, and gets rough work beside it. */
export async function writeWorking(
  { question, block, space: area }: PrintedQuestion,
  answer: string,
  pen: Scribe,
  { space, language }: { space: FreeSpace; language: Language },
  random: Random,
): Promise<Writing[]> {
  const isLong = question.type === "long-answer";
  const steps = stepsOf(question, answer).slice(isLong ? -MOST_LINES : -MOST_ROUGH_LINES);
  const drafted = await Promise.all(steps.map((latex) => lineOf("working", `$${latex}$`, latex, pen, isLong)));
  const lines = drafted.flat().filter(({ box }) => widthOf(box) < 0.8 * widthOf(area));
  if (lines.length === 0) return [];
  if (!isLong) return stacked(lines, space.find(area, widthOfAll(lines), heightOfAll(lines)), pen, random);

  if (random.chance(language === "zh" ? 0.8 : 0.2)) {
    const opening = random.pick(OPENINGS[language]);
    lines.unshift(...(await lineOf("note", opening, `\\text{${opening}}`, pen, isLong)));
  }
  const writings: Writing[] = [];
  const top = block.box[3] + 1;
  for (let left = area[0] + random.between(1, 5); lines.length > 0; ) {
    const overflow = lines.findIndex((_, at) => at > 0 && top + heightOfAll(lines.slice(0, at + 1)) > area[3] + 1);
    const column = lines.splice(0, overflow < 0 ? lines.length : overflow);
    if (left + widthOfAll(column) > area[2] + 2) break;
    writings.push(...stacked(column, [left, top], pen, random));
    space.take([left, top, left + widthOfAll(column), top + heightOfAll(column)]);
    left += widthOfAll(column) + COLUMN_GAP;
  }
  return writings;
}

/** A pupil who gives a wrong number has slipped in the last step. */
function stepsOf({ working, key }: Question, answer: string): string[] {
  const steps = [...new Set(working)].filter((latex) => WORTH_COPYING.test(latex));
  const last = steps.at(-1);
  return key && last?.endsWith(`=${key}`) ? steps.with(-1, last.slice(0, -key.length) + answer) : steps;
}

/** A bank's solution may hold what the pen cannot write. That step is passed over. */
async function lineOf(role: Line["role"], text: string, latex: string, pen: Scribe, isLong: boolean): Promise<Line[]> {
  try {
    const draft = await pen.draft(latex, isLong ? 0.9 : 0.75);
    return [{ role, text, draft, box: boxOfWriting(draft) }];
  } catch (error) {
    if (error instanceof UnwritableError) return [];
    throw error;
  }
}

const widthOfAll = (lines: Line[]) => Math.max(...lines.map(({ box }) => widthOf(box)));
const heightOfAll = (lines: Line[]) => sum(lines.map(({ box }) => heightOf(box) + LEADING));

function stacked(lines: Line[], [left, top]: Point, pen: Scribe, random: Random): Writing[] {
  return lines.map(({ role, text, draft, box }, at) =>
    pen.put(role, text, draft, [
      left + widthOf(box) / 2 + random.normal(0.3),
      top + heightOfAll(lines.slice(0, at)) + heightOf(box) / 2,
    ]),
  );
}
