import sharp from "sharp";
import { InputError, messageOf } from "../../errors.ts";
import type { QuestionType } from "../../exam/question.ts";
import { widthOf } from "../../image/geometry.ts";
import type { Random } from "../../random.ts";
import type { Question } from "../content/questions.ts";
import { type LineProblem, problemOf } from "../errors.ts";
import { shiftBox } from "../layout/piece.ts";
import { TooWideError } from "../print/paragraph.ts";
import { integer } from "../seeds.ts";
import { Block, type FigureSource } from "./blocks.ts";
import { type Design, footer, sectionHeading, titleLines } from "./design.ts";
import { inventDiagram } from "./figures.ts";
import { type PrintedQuestion, setQuestion } from "./set-question.ts";

/** What goes on the page. */
export interface Material {
  /** A question, of this type if there is one. Undefined when there are no more. */
  nextQuestion(type: QuestionType): Question | undefined;
  /** The paths of pictures to print as figures, besides our own diagrams. */
  pictures: string[];
}

export interface PrintedPage {
  design: Design;
  questions: PrintedQuestion[];
  /** The title, the headings of sections and the footers. */
  furniture: Block[];
  /** Questions that were passed over, since they cannot be printed. */
  problems: LineProblem[];
}

const TYPES: QuestionType[] = ["multiple-choice", "short-answer", "long-answer"];
const MENTIONS_FIGURE = /如图|图中|figure|diagram/i;
const FIGURE_SHARE = 0.12;
/** A column is full once this many questions in a row have not fitted, or after this many could not be printed. */
const MISFITS = 3;
const MAX_TRIES = 200;

/** Fills a paper's columns with questions in order. A question is never split between columns. */
export async function composePage(design: Design, material: Material, random: Random): Promise<PrintedPage> {
  const { language, columns } = design;
  const page: PrintedPage = { design, questions: [], furniture: [], problems: [] };
  const isFirst = random.chance(0.3);
  let section = isFirst ? 0 : random.index(TYPES.length);
  let number = isFirst ? 1 : 5 * section + integer(random, 2, 7);
  let sectionEnd = number + integer(random, 2, 8);
  let headed = isFirst ? undefined : TYPES[section];
  const firstPage = isFirst ? 1 : integer(random, 2, 4);
  const newBlock = () => new Block(design.type, design.leading);

  for (const [index, column] of columns.entries()) {
    const width = widthOf(column);
    let top = column[1];
    if (isFirst && index === 0) {
      const title = newBlock();
      for (const [i, line] of titleLines(language, random).entries())
        title.addCentred(line, width, i ? "upright" : "bold");
      page.furniture.push(title.moveBy(column[0], top));
      top = title.bottom + 1;
    }
    for (let [misfits, tries] = [0, 0]; misfits < MISFITS && tries < MAX_TRIES; tries++) {
      const question = material.nextQuestion(TYPES[section]);
      if (!question) break;
      const figure = await figureFor(question, width, material, random);
      let printed: PrintedQuestion;
      try {
        printed = setQuestion(question, { number, width, figure }, design, random);
      } catch (error) {
        if (!(error instanceof TooWideError)) page.problems.push(problemOf(error, question.line));
        continue;
      }
      const heading = newBlock();
      const opensSection = question.type === TYPES[section] && headed !== question.type;
      if (opensSection)
        heading.addParagraph(sectionHeading(language, question.type, random), 0, width, design.indent, "bold");
      if (top + heading.bottom + printed.block.box[3] > column[3]) {
        misfits++;
        continue;
      }
      if (opensSection) page.furniture.push(heading.moveBy(column[0], top));
      if (opensSection) [top, headed] = [heading.bottom, question.type];
      printed.block.moveBy(column[0], top);
      page.questions.push({ ...printed, space: shiftBox(printed.space, column[0], top) });
      top = printed.block.bottom;
      if (++number >= sectionEnd && section < TYPES.length - 1)
        [section, sectionEnd] = [section + 1, number + integer(random, 2, 5)];
    }
    if (design.spread || index === 0) {
      const foot = newBlock();
      foot.addCentred(footer(language, firstPage + index), design.spread ? width : design.width - 2 * column[0]);
      page.furniture.push(foot.moveBy(column[0], column[3] + 1.5));
    }
  }
  return page;
}

async function figureFor(
  { stem }: Question,
  width: number,
  { pictures }: Material,
  random: Random,
): Promise<FigureSource | undefined> {
  if (!MENTIONS_FIGURE.test(stem) && !random.chance(FIGURE_SHARE)) return undefined;
  const side = random.between(13, 19);
  if (pictures.length === 0 || random.chance(0.3)) {
    return { content: inventDiagram(random), width: side * random.between(1, 1.2), height: side };
  }
  const file = random.pick(pictures);
  const size = await sharp(file)
    .metadata()
    .catch((error) => {
      throw new InputError("unreadable", `the figure ${file} cannot be read (${messageOf(error)})`);
    });
  const scale = Math.min(
    (1.1 * side) / Math.sqrt(size.width * size.height),
    (0.8 * width) / size.width,
    24 / size.height,
  );
  return { content: file, width: scale * size.width, height: scale * size.height };
}
