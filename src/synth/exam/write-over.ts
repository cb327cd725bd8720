// What a pupil and a teacher leave on a paper. Lengths are in heights of a printed digit.

import type { Random } from "../../base/random.ts";
import { clamp, maxBy, sum } from "../../base/stats.ts";
import { type Box, centreOf, heightOf, sharedArea, widthOf } from "../../image/geometry.ts";
import type { Formula } from "../../ink/formula.ts";
import { mapPoints, type Point, resample } from "../../ink/strokes.ts";
import { spellMathematics } from "../content/formulas.ts";
import { UnwritableError } from "../errors.ts";
import type { Draw } from "../hand/write.ts";
import type { Writer } from "../hand/writer.ts";
import { boxOfLine } from "../print/paragraph.ts";
import { scribble } from "../render/clutter.ts";
import { inkOf, type PenKind } from "../render/inks.ts";
import { integer } from "../seeds.ts";
import { writeChinese } from "./chinese-hand.ts";
import type { PrintedPage } from "./compose.ts";
import { inventDiagram } from "./figures.ts";
import { grade, markOption, markWords } from "./marks.ts";
import { boxOfWriting, Scribe, type Writing } from "./scribe.ts";
import { OPTION_LETTERS, type PrintedQuestion } from "./set-question.ts";

export interface People {
  pupil: Writer;
  teacher: Writer;
  draw: Draw;
  pen?: PenKind;
}

const NOTES = {
  zh: "解 所以 因为 由题意得 当且仅当 不成立 最小值 单调递增 综上所述 代入得 设 舍去 证明 又因为 恒成立 注意定义域".split(
    " ",
  ),
  en: ["so", "check", "because", "therefore", "why?", "not true", "by symmetry", "substitute"],
};
/** A formula from a solution that is a step of working, and fits a line. */
const WORTH_COPYING = /^(?=.*[=<>])(?!.*boxed).{5,70}$/;
const PUPILS_PENS: PenKind[] = ["gel", "gel", "gel", "ballpoint", "ballpoint", "pencil"];
/** How many places are tried for a line of working. The emptiest wins, so a crowded page gets written over. */
const PLACES_TRIED = 14;

/** The writing that belongs to each question. */
export async function writeOver(page: PrintedPage, people: People, random: Random): Promise<Writing[][]> {
  const sitting = new Sitting(page, people, random);
  return Promise.all(page.questions.map((question) => sitting.answer(question)));
}

class Sitting {
  readonly #pupil: Scribe;
  /** The pupil again, with a pencil for rough work and a red pen for corrections. */
  readonly #otherPens: Scribe[];
  readonly #teacher?: Scribe;
  /** How much this pupil writes, from 0 to 1. */
  readonly #zeal: number;
  readonly #taken: Box[];

  constructor(
    private readonly page: PrintedPage,
    { pupil, teacher, draw, pen }: People,
    private readonly random: Random,
  ) {
    const size = random.between(1.2, 1.8) * pupil.style.size;
    const holding = (kind: PenKind) =>
      new Scribe({ writer: pupil, draw }, inkOf(kind, random), "handwriting", size, random);
    this.#pupil = holding(pen ?? random.pick(PUPILS_PENS));
    this.#otherPens = pen ? [] : (["pencil", "red", "red"] as const).filter(() => random.chance(0.45)).map(holding);
    if (random.chance(0.6))
      this.#teacher = new Scribe({ writer: teacher, draw }, inkOf("red", random), "marks", 1.5, random);
    this.#zeal = random.between(0.15, 1);
    const blocks = [...page.furniture, ...page.questions.map(({ block }) => block)];
    this.#taken = blocks.flatMap(({ lines, figures }) => [...lines.map(boxOfLine), ...figures.map(({ box }) => box)]);
  }

  async answer(printed: PrintedQuestion): Promise<Writing[]> {
    const { random } = this;
    const answer =
      printed.question.type !== "long-answer" && random.chance(0.85) ? await this.#finalAnswer(printed) : [];
    const marked = [...printed.block.lines.entries()].filter(() => random.chance(0.35 * this.#zeal));
    const marks = marked.map(([index, line]) =>
      (index < printed.firstOption ? markWords : markOption)(line, this.#anyPen(), random),
    );
    const writings = [...answer, ...(await Promise.all(marks))];
    const passages = Math.round(this.#zeal * random.between(0, printed.question.type === "long-answer" ? 9 : 6));
    const ideas = random.shuffled([...new Set(printed.question.working)].filter((latex) => WORTH_COPYING.test(latex)));
    const working = await Promise.all(Array.from({ length: passages }, () => this.#passage(printed.space, ideas)));
    writings.push(...working.flat());
    if (random.chance(0.15 * this.#zeal)) writings.push(this.#sketch(printed));
    if (this.#teacher && random.chance(0.6)) {
      const at = centreOf(answer.length > 0 ? boxOfWriting(answer[0]) : printed.space);
      writings.push(await grade(at, this.#teacher, random));
    }
    return writings;
  }

  #anyPen(): Scribe {
    return this.random.pick([this.#pupil, ...this.#otherPens]);
  }

  /** In the bracket or on the blank; with neither, in the margin. Now and then a first try is crossed out beside it. */
  async #finalAnswer({ question, block, space }: PrintedQuestion): Promise<Writing[]> {
    const { random } = this;
    const letters = [...OPTION_LETTERS.slice(0, question.options.length)];
    const chosen = random.shuffled(letters).slice(0, random.chance(0.85) ? 1 : integer(random, 2, 3));
    const anything = chosen.sort().join("") || spellMathematics(random.chance(0.8) ? "<value>" : "<interval>", random);
    const latex = question.answers ? random.pick(question.answers) : anything;
    const draft = await this.#pupil.draft(latex, letters.length > 0 ? random.between(1.1, 1.7) : 0.9);
    const slot = block.lines.flat().findLast(({ kind }) => kind === "blank" || kind === "bracket");
    const [x, y] = slot ? centreOf(slot.box) : [space[0] - 2.2, space[1] + 1];
    const answer = this.#pupil.put("answer", letters.length > 0 ? latex : `$${latex}$`, draft, [
      x + random.normal(0.4),
      y - 0.3 + random.normal(0.3),
    ]);
    this.#taken.push(boxOfWriting(answer));
    if (!slot || !random.chance(0.08)) return [answer];
    const mistake = this.#pupil.put("strike", "", await this.#pupil.draft(random.pick([..."ABCD"])), [
      boxOfWriting(answer)[2] + 1.5,
      y,
    ]);
    return [
      answer,
      this.#pupil.draw("strike", [...mistake.glyphs[0].strokes, scribble(boxOfWriting(mistake), random)]),
    ];
  }

  /** A few lines of working, one under another. */
  async #passage(space: Box, ideas: string[]): Promise<Writing[]> {
    const pen = this.#anyPen();
    const count = integer(this.random, 1, clamp(Math.floor(heightOf(space) / 5), 1, 4));
    const lines = await Promise.all(Array.from({ length: count }, () => this.#line(space, ideas.splice(-1), pen)));
    const boxes = lines.map(({ draft }) => boxOfWriting(draft));
    const heights = boxes.map((box) => heightOf(box) + 0.5);
    const [left, top] = this.#findRoom(space, Math.max(...boxes.map(widthOf)), sum(heights));
    return lines.map(({ role, text, draft }, i) =>
      pen.put(role, text, draft, [
        left + widthOf(boxes[i]) / 2 + this.random.normal(0.4),
        top + sum(heights.slice(0, i)) + heights[i] / 2,
      ]),
    );
  }

  async #line(
    space: Box,
    ideas: string[],
    pen: Scribe,
  ): Promise<{ role: Writing["role"]; text: string; draft: Formula }> {
    const { random } = this;
    const { language } = this.page.design;
    if (random.chance(0.2)) {
      const text = random.pick(NOTES[language]);
      const draft =
        language === "zh"
          ? pen.sized({ glyphs: writeChinese(text, random), edges: [] })
          : await pen.draft(`\\text{${text}}`);
      return { role: "note", text, draft };
    }
    for (const latex of [...ideas, spellMathematics(random.pick(["<equation>", "<formula>"]), random)]) {
      // A solution is only a source of ideas, so what the pen cannot write of it is passed over.
      const draft = await pen
        .draft(latex, 0.85)
        .catch((error) => (error instanceof UnwritableError ? undefined : Promise.reject(error)));
      if (draft && widthOf(boxOfWriting(draft)) < 0.8 * widthOf(space))
        return { role: "working", text: `$${latex}$`, draft };
    }
    const short = spellMathematics("<latin>=<value>", random);
    return { role: "working", text: `$${short}$`, draft: await pen.draft(short) };
  }

  #sketch({ space }: PrintedQuestion): Writing {
    const { random } = this;
    const side = random.between(7, 13);
    const [left, top] = this.#findRoom(space, side, side);
    const strokes = inventDiagram(random).lines.flatMap((line) => {
      const [dx, dy, bow] = [random.normal(0.15), random.normal(0.15), random.normal(0.25)];
      return mapPoints([resample(line, 24)], (x, y) => [
        left + dx + side * x + bow * Math.sin(5 * y),
        top + dy + side * y + bow * Math.sin(5 * x),
      ]);
    });
    return this.#anyPen().draw("sketch", strokes);
  }

  /** The top left corner for writing of this size, on the paper and by its question. */
  #findRoom(space: Box, width: number, height: number): Point {
    const { random } = this;
    const places = Array.from({ length: PLACES_TRIED }, (): Box => {
      const left = clamp(random.between(space[0] - 3, space[2] + 4 - width), 1, this.page.design.width - width - 1);
      const top = clamp(random.between(space[1], space[3] + 1 - height), 1, this.page.design.height - height - 1);
      return [left, top, left + width, top + height];
    });
    const best = maxBy(places, (place) => -sum(this.#taken.map((box) => sharedArea(box, place)))) ?? places[0];
    this.#taken.push(best);
    return [best[0], best[1]];
  }
}
