import sharp from "sharp";
import { InputError, messageOf } from "../../base/errors.ts";
import type { Random } from "../../base/random.ts";
import type { QuestionType } from "../../document/question-text.ts";
import { type Box, shiftBox, widthOf } from "../../image/geometry.ts";
import type { Question } from "../content/questions.ts";
import { type LineProblem, problemOf } from "../errors.ts";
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
/** A column is full once this many questions have been too tall for the rest of it, or this many have been tried. */
const MAX_MISFITS = 3;
const MAX_TRIES = 200;

/** Fills a paper's columns with questions in order. A question is never split between columns. */
export async function composePage(design: Design, material: Material, random: Random): Promise<PrintedPage> {
  const compositor = new Compositor(design, material, random);
  const pageNumber = compositor.opensPaper ? 1 : integer(random, 2, 4);
  for (const [index, column] of design.columns.entries()) {
    await compositor.fill(column, index === 0 && compositor.opensPaper ? compositor.addTitle(column) : column[1]);
    if (design.spread || index === 0) compositor.addFooter(column, pageNumber + index);
  }
  return compositor.page;
}

/** Keeps count of the questions and sections as it sets them. */
class Compositor {
  readonly page: PrintedPage;
  readonly opensPaper: boolean;
  #number: number;
  #section: number;
  /** The number with which the next section starts. */
  #sectionEnd: number;
  #needsHeading: boolean;

  constructor(
    private readonly design: Design,
    private readonly material: Material,
    private readonly random: Random,
  ) {
    this.page = { design, questions: [], furniture: [], problems: [] };
    this.opensPaper = random.chance(0.3);
    this.#needsHeading = this.opensPaper;
    this.#section = this.opensPaper ? 0 : random.pick([0, 0, 1, 2]);
    this.#number = this.opensPaper ? 1 : 5 * this.#section + integer(random, 2, 7);
    this.#sectionEnd = this.#number + integer(random, 2, this.#section === 0 ? 10 : 4);
  }

  /** Returns where the questions start. */
  addTitle(column: Box): number {
    const [title, details] = titleLines(this.design.language, this.random);
    const block = this.#newBlock();
    block.addCentred(title, widthOf(column), "bold");
    block.addCentred(details, widthOf(column));
    this.page.furniture.push(block.moveBy(column[0], column[1]));
    return block.bottom + 1;
  }

  addFooter(column: Box, pageNumber: number): void {
    const { language, spread, width } = this.design;
    const block = this.#newBlock();
    block.addCentred(footer(language, pageNumber), spread ? widthOf(column) : width - 2 * column[0]);
    this.page.furniture.push(block.moveBy(column[0], column[3] + 1.5));
  }

  async fill(column: Box, start: number): Promise<void> {
    let [top, misfits] = [start, 0];
    for (let tries = 0; tries < MAX_TRIES && misfits < MAX_MISFITS; tries++) {
      const question = this.material.nextQuestion(TYPES[this.#section]);
      if (!question) return;
      const printed = await this.#set(question, widthOf(column));
      if (!printed) continue;
      const heading = this.#headingFor(question, widthOf(column))?.moveBy(column[0], top);
      const questionTop = heading?.bottom ?? top;
      if (questionTop + printed.block.box[3] > column[3]) {
        misfits++;
        continue;
      }
      top = printed.block.moveBy(column[0], questionTop).bottom;
      this.#add({ ...printed, space: shiftBox(printed.space, column[0], questionTop) }, heading);
    }
  }

  /** Undefined if it cannot be printed at this width, or at all. */
  async #set(question: Question, width: number): Promise<PrintedQuestion | undefined> {
    const figure = await figureFor(question, width, this.material, this.random);
    try {
      return setQuestion(question, { number: this.#number, width, figure }, this.design, this.random);
    } catch (error) {
      if (!(error instanceof TooWideError)) this.page.problems.push(problemOf(error, question.line));
      return undefined;
    }
  }

  #headingFor({ type }: Question, width: number): Block | undefined {
    if (!this.#needsHeading || type !== TYPES[this.#section]) return undefined;
    const block = this.#newBlock();
    block.addParagraph(sectionHeading(this.design.language, type, this.random), 0, width, this.design.indent, "bold");
    return block;
  }

  #add(question: PrintedQuestion, heading: Block | undefined): void {
    this.page.questions.push(question);
    if (heading) {
      this.page.furniture.push(heading);
      this.#needsHeading = false;
    }
    this.#number++;
    if (this.#number < this.#sectionEnd || this.#section === TYPES.length - 1) return;
    this.#section++;
    this.#sectionEnd = this.#number + integer(this.random, 2, 5);
    this.#needsHeading = true;
  }

  #newBlock(): Block {
    return new Block(this.design.type, this.design.leading);
  }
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
