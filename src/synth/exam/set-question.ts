import type { Random } from "../../base/random.ts";
import type { Box } from "../../image/geometry.ts";
import { splitAtBars } from "../../latex/delimiters.ts";
import type { Question } from "../content/questions.ts";
import { Block, type FigureSource } from "./blocks.ts";
import type { Design } from "./design.ts";

export interface PrintedQuestion {
  question: Question;
  number: number;
  /** All that is printed but the number, as Markdown. */
  text: string;
  block: Block;
  /** The index in the block's lines from which its options start. */
  firstOption: number;
  /** The column that it stands in, from its top to where the next thing starts. */
  space: Box;
}

export const OPTION_LETTERS = "ABCDEFGH";
/** Text narrower than this does not run beside a figure. */
const MIN_TEXT_WIDTH = 30;

/** A question in a column of this width, with its top left corner at the origin. */
export function setQuestion(
  question: Question,
  { number, width, figure }: { number: number; width: number; figure?: FigureSource },
  design: Design,
  random: Random,
): PrintedQuestion {
  const { indent, numbering, lettering } = design;
  const block = new Block(design.type, design.leading);
  const beside = figure && width - figure.width > MIN_TEXT_WIDTH && random.chance(0.65) ? figure : undefined;
  const stem = withPlaceToAnswer(question, design);
  let right = width;

  // A run of table rows is one piece; every other line is a paragraph.
  for (const [i, piece] of (stem.match(/(?:^\|.*\|$\n?){2,}|.+/gm) ?? []).entries()) {
    const label = i === 0 ? numbering.replace("#", `${number}`) : "";
    if (/\n/.test(piece)) {
      if (label) block.addParagraph(label, 0, right);
      block.addTable(cellsOf(piece), indent, right);
    } else block.addParagraph(label + piece, label ? 0 : indent, right, label ? indent : 0);
    if (i === 0 && beside) {
      block.addFigure(beside, width - beside.width, block.bottom);
      right -= beside.width + 2;
    }
  }
  if (figure && !beside) {
    block.addFigure(figure, random.between(0.05, 0.6) * (width - figure.width), block.bottom);
    block.bottom += figure.height + design.leading;
  }
  const firstOption = block.lines.length;
  const lettered = (pattern: string) =>
    question.options.map((option, i) => pattern.replace("#", OPTION_LETTERS[i]) + option);
  if (question.options.length > 0) block.addOptions(lettered(lettering), indent, right);
  block.bottom = Math.max(block.bottom, block.box[3] + design.leading);
  if (question.type === "long-answer") block.bottom += random.between(8, 20);
  const text = [stem, ...lettered("#. ")].join("\n");
  return { question, number, text, block, firstOption, space: [0, 0, width, block.bottom] };
}

/** Banks often leave out the bracket or the blank that a paper prints. */
function withPlaceToAnswer({ type, stem }: Question, { language }: Design): string {
  if (type === "long-answer" || /___|[(（] +[)）]|\|$/.test(stem)) return stem;
  if (type === "short-answer") return `${stem} ____`;
  return language === "zh" ? `${stem.replace(/\s*[．.。]$/, "")}（ ）` : stem;
}

function cellsOf(table: string): string[][] {
  const rows = table
    .trim()
    .split("\n")
    .filter((line) => !/^[|\-: ]+$/.test(line));
  return rows.map((line) =>
    splitAtBars(line.slice(1))
      .slice(0, -1)
      .map((cell) => cell.trim()),
  );
}
