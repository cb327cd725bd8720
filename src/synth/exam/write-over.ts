// What a pupil and a teacher leave on a paper. Lengths are in heights of a printed digit.

import type { Random } from "../../base/random.ts";
import { centreOf } from "../../image/geometry.ts";
import { mapPoints, resample } from "../../ink/strokes.ts";
import { spellMathematics } from "../content/formulas.ts";
import type { Draw } from "../hand/write.ts";
import type { Writer } from "../hand/writer.ts";
import { scribble } from "../render/clutter.ts";
import { inkOf, type PenKind } from "../render/inks.ts";
import { integer } from "../seeds.ts";
import type { PrintedPage } from "./compose.ts";
import { inventDiagram } from "./figures.ts";
import { FreeSpace } from "./free-space.ts";
import { grade, markOption, markWords } from "./marks.ts";
import { boxOfWriting, Scribe, type Writing } from "./scribe.ts";
import { OPTION_LETTERS, type PrintedQuestion } from "./set-question.ts";
import { writeWorking } from "./working.ts";

export interface People {
  pupil: Writer;
  teacher: Writer;
  draw: Draw;
  pen?: PenKind;
}

const PUPILS_PENS: PenKind[] = ["gel", "gel", "gel", "ballpoint", "ballpoint", "pencil"];
/** The share of pupils who correct themselves in red, and of those who do rough work in pencil. */
const [IN_RED, IN_PENCIL] = [0.12, 0.3];
/** Where the right answer is not known, this share of a teacher's marks are ticks. */
const TICKED = 0.7;

/** The writing that belongs to each question. */
export async function writeOver(page: PrintedPage, people: People, random: Random): Promise<Writing[][]> {
  const sitting = new Sitting(page, people, random);
  return Promise.all(page.questions.map((question) => sitting.answer(question)));
}

class Sitting {
  readonly #pupil: Scribe;
  /** The pupil again, with any other pens that they mark the print with. */
  readonly #otherPens: Scribe[];
  readonly #teacher?: Scribe;
  /** How much this pupil writes, from 0 to 1. */
  readonly #zeal: number;
  readonly #space: FreeSpace;

  constructor(
    private readonly page: PrintedPage,
    { pupil, teacher, draw, pen }: People,
    private readonly random: Random,
  ) {
    const size = random.between(1.2, 1.8) * pupil.style.size;
    const holding = (kind: PenKind) =>
      new Scribe({ writer: pupil, draw }, inkOf(kind, random), "handwriting", size, random);
    this.#pupil = holding(pen ?? random.pick(PUPILS_PENS));
    this.#otherPens = pen
      ? []
      : (["pencil", "red"] as const).filter((kind) => random.chance(kind === "red" ? IN_RED : IN_PENCIL)).map(holding);
    if (random.chance(0.6))
      this.#teacher = new Scribe({ writer: teacher, draw }, inkOf("red", random), "marks", 1.5, random);
    this.#zeal = random.between(0.15, 1);
    this.#space = new FreeSpace(page, random);
  }

  async answer(printed: PrintedQuestion): Promise<Writing[]> {
    const { random } = this;
    const { type, options, answers, key } = printed.question;
    const letters = random.shuffled([...OPTION_LETTERS.slice(0, options.length)]);
    const chosen = letters.slice(0, random.chance(0.85) ? 1 : integer(random, 2, 3)).sort();
    const anything = chosen.join("") || spellMathematics(random.chance(0.8) ? "<value>" : "<interval>", random);
    const given = answers ? random.pick(answers) : anything;
    const answer = type !== "long-answer" && random.chance(0.85) ? await this.#finalAnswer(printed, given) : [];
    const marked = [...printed.block.lines.entries()].filter(() => random.chance(0.2 * this.#zeal));
    const marks = marked.map(([index, line]) =>
      (index < printed.firstOption ? markWords : markOption)(line, this.#anyPen(), random),
    );
    const writings = [...answer, ...(await Promise.all(marks))];
    const isWorked = random.chance(type === "long-answer" ? 0.9 : this.#zeal);
    const sheet = { space: this.#space, language: this.page.design.language };
    const working = isWorked ? await writeWorking(printed, given, this.#pupil, sheet, random) : [];
    writings.push(...working);
    if (random.chance(0.1 * this.#zeal)) writings.push(this.#sketch(printed));
    const judged = answer[0] ?? working.at(-1);
    if (this.#teacher && judged && random.chance(0.85)) {
      const isRight = key === undefined ? random.chance(TICKED) : given === key;
      const box = boxOfWriting(judged);
      const [x, y] = centreOf(box);
      writings.push(...(await grade([judged.role === "answer" ? x : box[2], y], isRight, this.#teacher, random)));
    }
    return writings;
  }

  #anyPen(): Scribe {
    return this.random.pick([this.#pupil, ...this.#otherPens]);
  }

  /** In the bracket or on the blank; with neither, in the margin. Now and then a first try is crossed out beside it. */
  async #finalAnswer({ question, block, space }: PrintedQuestion, latex: string): Promise<Writing[]> {
    const { random } = this;
    const isChoice = question.options.length > 0;
    const draft = await this.#pupil.draft(latex, isChoice ? random.between(1.1, 1.7) : 0.9);
    const slot = block.lines.flat().findLast(({ kind }) => kind === "blank" || kind === "bracket");
    const [x, y] = slot ? centreOf(slot.box) : [space[0] - 2.2, space[1] + 1];
    const answer = this.#pupil.put("answer", isChoice ? latex : `$${latex}$`, draft, [
      x + random.normal(0.4),
      y - 0.3 + random.normal(0.3),
    ]);
    this.#space.take(boxOfWriting(answer));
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

  #sketch({ space }: PrintedQuestion): Writing {
    const { random } = this;
    const side = random.between(7, 13);
    const [left, top] = this.#space.find(space, side, side);
    const strokes = inventDiagram(random).lines.flatMap((line) => {
      const [dx, dy, bow] = [random.normal(0.15), random.normal(0.15), random.normal(0.25)];
      return mapPoints([resample(line, 24)], (x, y) => [
        left + dx + side * x + bow * Math.sin(5 * y),
        top + dy + side * y + bow * Math.sin(5 * x),
      ]);
    });
    return this.#anyPen().draw("sketch", strokes);
  }
}
