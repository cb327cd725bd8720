// Sets a paper's questions in a galley. Lengths are in text heights.
import type { Random } from "../../../src/base/random.ts";
import { FORMULA, TABLE } from "../../../src/document/plain-text.ts";
import type { Role } from "../../../src/document/roles.ts";
import { capitalised, type Enumeration, inventWord } from "./enumerations.ts";
import type { Galley, Paragraph } from "./galley.ts";
import { type LabelledItem, widthOfText } from "./page.ts";
import type { Phrases } from "./phrases.ts";
import type { Style } from "./style.ts";

const ANSWERS = {
  zh: ["【答案】", "【解析】", "答案：", "解：", "答："],
  other: ["Solution:", "Answer:", "Ans.", "Solution.", "Lösung:", "Sol."],
};

/** Mostly what is asked, in one short line. */
const lastSentenceOf = (text: string): string => text.split(/(?<=[.?] |[。，])(?=.{8})/).at(-1) ?? text;

export class QuestionSetter {
  readonly #galley: Galley;
  readonly #style: Style;
  readonly #phrases: Phrases;
  readonly #random: Random;

  constructor(galley: Galley, style: Style, phrases: Phrases, random: Random) {
    [this.#galley, this.#style, this.#phrases, this.#random] = [galley, style, phrases, random];
  }

  question(given: string, isChoice: boolean): void {
    const [galley, style, random] = [this.#galley, this.#style, this.#random];
    const { chances } = style;
    const { stem, options, solution } = this.#phrases.question(style.isChinese, random);
    const label = style.isNumbered ? given : "";
    const hasParts = random.chance(isChoice ? 0.12 : chances.parts);
    const left =
      style.isHanging && !style.isNumberAlone
        ? Math.max(style.tabs.question, Math.min(4, widthOfText(label) + 0.3))
        : 0;
    const opening: Paragraph = {
      role: "question",
      label,
      isLabelBold: style.isNumberBold,
      left: style.firstIndent,
      tab: style.tabs.question,
      wrapTo: left,
    };
    const [start, figure] = [galley.y, random.chance(chances.figure) ? this.#figure() : undefined];
    const isBeside = figure && figure.width < galley.width / 2.5 && random.chance(0.5);
    if (isBeside && random.chance(0.6)) opening.right = figure.width + 1;
    const whole = random.chance(0.6) ? stem + (isChoice && style.isChinese ? "( )" : "") : this.#sentence("question");
    const text = style.isPlain && random.chance(0.7) ? lastSentenceOf(whole) : whole;
    const opensWithPart = hasParts && !isChoice && random.chance(0.25);
    if (isChoice && random.chance(chances.terse / 2)) {
      this.#options(options, left, label);
      return;
    }
    if (style.isNumberAlone) {
      this.#marked(
        random.chance(0.7) ? "" : this.#phrases.text("heading", style.isChinese, random).slice(0, 25),
        opening,
      );
      if (!opensWithPart) galley.paragraph(text, { role: "continuation", left, right: opening.right });
    } else this.#marked(opensWithPart ? `${style.parts[0](1)} ${text}` : text, opening);
    if (isBeside) galley.block(figure.items, galley.width - figure.width, 0);
    this.#inserts(left);
    if (figure && !isBeside)
      galley.block(figure.items, random.between(0, Math.max(0, galley.width - figure.width)), figure.height);
    if (hasParts) this.#parts(left + style.partIndent, 0, opensWithPart && !style.isNumberAlone ? 2 : 1, isChoice);
    if (isChoice) this.#options(options, style.isHanging ? left : style.partIndent, "", isBeside ? figure.width : 0);
    // A last line that only looks like a label: a tag, a name, an outcome.
    if (!isChoice && random.chance(0.06)) {
      const tag = `${capitalised(inventWord(random)).slice(0, 1 + random.index(6))}${1 + random.index(9)}`;
      galley.row([
        {
          text: random.pick([`${tag}:`, `[${tag}, ${tag}]`, `${tag} = ${FORMULA}`]),
          left: random.pick([0, left, galley.width - 9]),
          role: "continuation",
        },
      ]);
    }
    if (isBeside) galley.y = Math.max(galley.y, start + figure.height + galley.pitch);
    if (random.chance(chances.answer))
      galley.paragraph(
        `${random.pick(ANSWERS[style.isChinese ? "zh" : "other"])} ${solution?.slice(0, random.index(400))}`,
        { role: "answer", left },
      );
    if (!isChoice) this.#room(left);
    galley.y += style.gaps.question;
  }

  /** A heading that sets a task, over a figure or rows of sums. */
  task(text: string): void {
    const [galley, random] = [this.#galley, this.#random];
    galley.paragraph(text + (this.#style.isChinese ? random.pick(["。", "。(6分)"]) : ""), {
      role: "question",
      left: 0,
      isBold: this.#style.isNumberBold,
    });
    const [columns, rows] = [2 + random.index(3), random.index(8)];
    const figure = rows === 0 ? this.#figure() : undefined;
    if (figure) galley.block(figure.items, 2, figure.height);
    for (let row = 0; row < rows; row++) {
      const sum = (at: number) => ({
        text: FORMULA.repeat(4 + random.index(6)),
        left: 1 + (at * galley.width) / columns,
        role: "continuation" as const,
      });
      galley.row(Array.from({ length: columns }, (_, at) => sum(at)));
    }
    this.#room(0);
  }

  /** A real line that starts so, and maybe some more. */
  #sentence(role: Role): string {
    const [{ isChinese, chances }, random] = [this.#style, this.#random];
    if (random.chance(chances.terse)) return FORMULA.repeat(3 + random.index(14));
    if (this.#style.isPlain && random.chance(0.6))
      return lastSentenceOf(this.#phrases.question(isChinese, random).stem);
    const more = random.chance(0.5) ? this.#phrases.question(isChinese, random).stem.slice(-random.index(200)) : "";
    return `${this.#phrases.text(role, isChinese, random)} ${more}`.trim();
  }

  #marked(text: string, paragraph: Paragraph): void {
    const { marks, marksAt } = this.#style;
    const own = this.#random.chance(0.8) ? marks.replaceAll("#", String(1 + this.#random.index(14))) : "";
    if (marksAt === "margin") this.#galley.paragraph(text, { right: widthOfText(marks) + 2, ...paragraph }, own);
    else
      this.#galley.paragraph(
        marksAt === "start" ? `${own} ${text}` : marksAt === "end" ? `${text} ${own}` : text,
        paragraph,
      );
  }

  /** What a stem may go on with: displayed formulas, a table with or without rules, code, or another paragraph. */
  #inserts(left: number): void {
    const [galley, random] = [this.#galley, this.#random];
    const role = "continuation";
    while (random.chance(this.#style.chances.display)) {
      const [kind, rows] = [random.index(6), 2 + random.index(5)];
      galley.y += random.between(0, 1);
      if (kind < 2) galley.centred(FORMULA.repeat(4 + random.index(25)), role);
      if (kind === 2) {
        const place: LabelledItem["place"] = [0, 0, random.between(0.3, 0.9) * galley.width, 1.8 * rows];
        galley.block([{ text: TABLE, role, place, confidence: 1 }], left, place[3] + 1);
      }
      const [columns, step] = [2 + random.index(3), random.between(5, 8)];
      const entry = () => this.#phrases.text("option", this.#style.isChinese, random).slice(0, 4);
      for (let row = 1; row <= rows && kind === 3; row++)
        galley.row(
          Array.from({ length: columns }, (_, at) => ({
            text: random.chance(0.5) ? String(row) : entry(),
            left: left + at * step,
            role,
          })),
        );
      for (let row = 1; row <= rows && kind === 4; row++)
        galley.paragraph(this.#phrases.text(role, false, random).slice(0, 30), {
          role,
          left: left + 2,
          label: columns === 2 ? String(row) : "",
          tab: 2 + random.index(3),
        });
      galley.y += random.between(0, 1);
      if (random.chance(0.5)) galley.paragraph(this.#sentence(role), { role, left });
    }
  }

  #parts(left: number, depth: number, first: number, areStatements: boolean): void {
    const [galley, style, random] = [this.#galley, this.#style, this.#random];
    const labelOf = style.parts[areStatements ? 1 : depth];
    const last = random.pick([2, 2, 2, 3, 3, 3, 4, 5, 6]);
    if (!areStatements && random.chance(0.05)) {
      this.#matching(left, last + 1);
      return;
    }
    if (random.chance(style.chances.terse / 2)) {
      const runs = [1, 2, 3].slice(0, last).map((at) => ({
        text: `${labelOf(at)} ${FORMULA.repeat(3 + random.index(6))}`,
        left: left + ((at - 1) * galley.width) / 3.2,
        role: "part" as const,
      }));
      galley.row(runs);
      return;
    }
    for (let value = first; value <= last; value++) {
      galley.y += style.gaps.part;
      this.#marked(this.#sentence("part"), {
        role: "part",
        label: labelOf(value),
        left,
        tab: style.tabs.part,
        wrapTo: style.isHanging ? undefined : 0,
      });
      if (areStatements) continue;
      if (random.chance(0.3)) this.#inserts(left + 2);
      if (depth === 0 && random.chance(0.12)) this.#parts(left + 2, 1, 1, false);
      else if (random.chance(0.4)) this.#room(left + 2);
    }
    if (areStatements && random.chance(0.6))
      galley.paragraph(this.#phrases.text("continuation", style.isChinese, random), { role: "continuation", left });
  }

  /** Two lists side by side. */
  #matching(left: number, count: number): void {
    const [galley, style, random] = [this.#galley, this.#style, this.#random];
    const lefts = [left, left + random.between(0.3, 0.5) * galley.width];
    for (let value = 1; value <= count; value++) {
      const entry = (labelOf: Enumeration) =>
        `${labelOf(value)} ${this.#phrases.text("option", style.isChinese, random).slice(0, galley.width / 5)}`;
      galley.row(style.parts.map((labelOf, side) => ({ text: entry(labelOf), left: lefts[side], role: "part" })));
    }
  }

  /** With a `number`, the options stand on its row, as a cloze test's do. */
  #options(given: string[] | undefined, indent: number, number: string, right = 0): void {
    const [galley, style, random] = [this.#galley, this.#style, this.#random];
    const left = number ? widthOfText(number) + random.between(0.3, 2) : indent;
    const isReal = random.chance(0.5);
    const texts = Array.from(
      { length: style.optionCount },
      (_, at) => (!isReal && given?.[at]) || this.#phrases.text("option", style.isChinese, random),
    );
    const room = galley.width - left - right;
    const fitting = Math.floor(room / (Math.max(...texts.map(widthOfText)) + 3));
    const columns =
      [style.optionCount, 2, 1].find((count) => count <= Math.min(fitting, number ? 5 : style.optionColumns)) ?? 1;
    const rows = Math.ceil(texts.length / columns);
    const step = random.chance(0.2) ? Math.max(...texts.map(widthOfText)) + random.between(2, 4) : room / columns;
    if (number && columns === 1) galley.row([{ text: number, left: 0, role: "question" }]);
    for (let row = 0; row < rows; row++) {
      if (columns === 1) {
        galley.paragraph(texts[row], {
          role: "option",
          label: style.options(row + 1),
          left,
          tab: style.tabs.option,
          right,
        });
        continue;
      }
      const runs = Array.from({ length: columns }, (_, column) => {
        const at = style.lettersDownward ? column * rows + row : row * columns + column;
        const [label, x] = [texts[at] ? style.options(at + 1) : "", left + column * step];
        const text = {
          text: texts[at] ?? "",
          left: x + Math.max(style.tabs.option, widthOfText(label) + 0.3),
          role: "continuation" as const,
        };
        return [{ text: label, left: x, role: "option" as const }, text];
      });
      galley.row([{ text: row === 0 ? number : "", left: 0, role: "question" }, ...runs.flat()]);
    }
  }

  /** Bare paper, or lines, to answer on. */
  #room(left: number): void {
    const [galley, random] = [this.#galley, this.#random];
    if (!random.chance(this.#style.chances.room)) return;
    if (random.chance(0.2)) galley.row([{ text: random.pick(["____", ".".repeat(50)]), left, role: "continuation" }]);
    galley.y += random.between(1, 14);
  }

  #figure(): { items: LabelledItem[]; width: number; height: number } {
    const random = this.#random;
    const [width, height] = [random.between(5, Math.min(25, this.#galley.width - 2)), random.between(4, 12)];
    const drawing: LabelledItem = {
      ...this.#phrases.item("figure", false, random, true),
      place: [0, 0, width, height],
    };
    const labels = Array.from({ length: random.index(6) }, (_, at): LabelledItem => {
      const item = this.#phrases.item("caption", this.#style.isChinese, random);
      const length = Math.min(width, widthOfText(item.text));
      const [x, y] =
        at === 0
          ? [(width - length) / 2, height + 0.4]
          : [random.between(0, width - length), random.between(0, height)];
      return { ...item, place: [x, y, x + length, y + 0.9] };
    });
    // The finder of drawings misses some.
    return { items: random.chance(0.85) ? [drawing, ...labels] : labels, width, height: height + 2 };
  }
}
