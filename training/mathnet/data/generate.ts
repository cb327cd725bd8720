// Formulas that nobody wrote, in the hand of a pupil or of a student at a tablet.

import type { Random } from "../../../src/base/random.ts";
import { type Formula, type Glyph, strokesOf, treeOf } from "../../../src/ink/formula.ts";
import { boundsOf, mapPoints } from "../../../src/ink/strokes.ts";
import { isValidTree, joinTrees } from "../../../src/latex/tree.ts";
import { SOME_CHARACTER } from "../../../src/recognition/formula/vocabulary.ts";
import type { ModelLoader } from "../../../src/runtime/model.ts";
import { spellMathematics } from "../../../src/synth/content/formulas.ts";
import { UnwritableError } from "../../../src/synth/errors.ts";
import { wobbled } from "../../../src/synth/exam/doodles.ts";
import { inventStyle } from "../../../src/synth/hand/style.ts";
import { write } from "../../../src/synth/hand/write.ts";
import { Writer } from "../../../src/synth/hand/writer.ts";
import type { Measures } from "../../../src/synth/layout/measures.ts";
import { parseFormula } from "../../../src/synth/notation/latex.ts";
import { Pen } from "../../../src/synth/pen/pen.ts";
import { readDrawings } from "../../pen/data/drawings.ts";
import { writeChinese } from "./chinese.ts";
import { readSolutions } from "./formula-corpus.ts";
import { runOn } from "./haste.ts";
import { GENERATED_LABELS, inkLabel, withGridsInside } from "./labels.ts";
import { LECTURES } from "./lectures.ts";
import { Shapes } from "./shapes.ts";

export type Hand = "pupil" | "student";

/** Where writing between the lines of an exercise book differs from the tablet ink that the generator measured. */
const ON_PAPER: Measures = {
  "sub.sink": [0.05, 0.14],
  "sup.rise": [0.66, 0.16],
  "script.scale": [0.58, 0.13],
  "script.gap": [0.08, 0.1],
  "fraction.above": [0.13, 0.1],
  "fraction.below": [0.14, 0.1],
  "fraction.scale": [0.76, 0.16],
  "root.clearance": [0.2, 0.1],
  "root.overhang": [0.1, 0.2],
  "size \\angle": [0, 0.18],
  "size \\circ": [-0.7, 0.35],
  "size \\triangle": [-0.25, 0.2],
  "size .": [-2.1, 0.4],
  "size (": [0.1, 0.25],
  "size )": [0.1, 0.25],
  "size 0": [-0.25, 0.24],
  "centre 0": [-0.45, 0.13],
  "size 1": [0.04, 0.2],
  "size 6": [0.04, 0.15],
  "size 7": [0.04, 0.16],
  "centre 7": [-0.42, 0.13],
  "size 9": [0.12, 0.18],
  "centre 9": [-0.38, 0.15],
  "size a": [-0.35, 0.2],
  "size O": [-0.1, 0.18],
  "size x": [-0.25, 0.2],
  ...Object.fromEntries([..."ABCEFGHLMNPRSTVXY"].map((label) => [`size ${label}`, [0.03, 0.14]])),
};
/** CROHME has few letters in subscripts, which sit higher than its digits, and lacks these capitals, which are as tall as its own. */
const AT_A_TABLET: Measures = {
  "sub.sink": [0.16, 0.2],
  "script.scale": [0.57, 0.19],
  ...Object.fromEntries([..."DIJKOQUWZN"].map((label) => [`size ${label}`, [0.2, 0.18]])),
};
const SHARES = {
  lectures: 0.5,
  fromSolutions: 0.25,
  regrafted: 0.15,
  lines: 0.025,
  words: 0.02,
  chinese: 0.04,
  sketched: 0.4,
  mistaken: 0.05,
};
const MOST_SYMBOLS = 40;
/** A lecture's letters lie deeper in the grammar than a pupil's. */
const LECTURE_DEPTH = 9;

export class FormulaWriter {
  readonly #pens: Record<Hand, Pen>;
  readonly #shapes: Shapes;
  readonly #solutions: ReturnType<typeof readSolutions>;

  /** `regraft` gives the LaTeX of a formula that is put together from the real ones. */
  constructor(
    folder: string,
    load: ModelLoader,
    private readonly regraft: (random: Random) => string,
  ) {
    this.#pens = { student: new Pen(load), pupil: new Pen(load) };
    Object.assign(this.#pens.pupil.measures, ON_PAPER);
    Object.assign(this.#pens.student.measures, AT_A_TABLET);
    this.#shapes = new Shapes(this.#pens.student, readDrawings(folder));
    this.#solutions = readSolutions(folder);
  }

  /** Its digits are about 1 high. */
  async write(hand: Hand, random: Random): Promise<Formula> {
    while (true) {
      const formula = await this.#attempt(hand, random).catch((error) => {
        if (!(error instanceof UnwritableError)) throw error;
      });
      const tree = formula && treeOf(formula);
      const isKnown = tree?.labels.every((label) => GENERATED_LABELS.has(label));
      if (formula && tree && isKnown && tree.labels.length <= MOST_SYMBOLS && isValidTree(tree)) return formula;
    }
  }

  /** One invented person, who writes any line that they are given. */
  async person(hand: Hand, random: Random): Promise<(latex: string) => Promise<Formula>> {
    const isPupil = hand === "pupil";
    const writer = await Writer.of(this.#pens[hand], {
      ...inventStyle(random.index(2 ** 31)),
      spacing: isPupil ? 0.48 + random.between(0, 0.85) ** 2 : random.between(0.45, 1.2),
      slant: isPupil ? 4 + random.normal(6) : random.normal(4),
      neatness: isPupil ? random.between(0.5, 0.95) : random.between(0.25, 0.75),
    });
    const draw = this.#shapes.hand(
      isPupil ? random.between(0, 2 * SHARES.sketched) : 0.05,
      isPupil ? 2 * SHARES.mistaken * random.between(0, 1) ** 2 : 0.02,
      random,
    );
    return async (latex) => {
      const { glyphs, edges } = await write(parseFormula(latex), writer, random, draw);
      return withGridsInside({ edges, glyphs: glyphs.map((glyph) => ({ ...glyph, label: inkLabel(glyph.label) })) });
    };
  }

  async #attempt(hand: Hand, random: Random): Promise<Formula> {
    const isPupil = hand === "pupil";
    const person = await this.person(hand, random);
    const line = () => person(this.#content(hand, random));
    let formula = await line();
    if (isPupil && this.#solutions.phrases.length > 0 && random.chance(SHARES.chinese)) {
      const words = chinese(random.pick(this.#solutions.phrases), random);
      formula = random.chance(0.6) ? beside(words, formula, random) : beside(formula, words, random);
      if (random.chance(0.3)) formula = beside(formula, await line(), random);
    }
    for (let share = SHARES.lines; random.chance(share); share = 0.3) formula = above(formula, await line(), random);
    return isPupil ? runOn(formula, random) : formula;
  }

  #content(hand: Hand, random: Random): string {
    const { formulas } = this.#solutions;
    const spell = (template: string) => spellMathematics(template, random, LECTURES);
    if (hand === "student" && random.chance(SHARES.lectures))
      return spellMathematics("<lecture>", random, LECTURES, LECTURE_DEPTH);
    if (formulas.length > 0 && random.chance(SHARES.fromSolutions)) return random.pick(formulas);
    if (random.chance(SHARES.words))
      return spell(
        random.pick([String.raw`<algebra>\text{ <connective> }<algebra>`, String.raw`\text{<connective> }<algebra>`]),
      );
    if (hand === "pupil") return withDistinctPoints(spell("<step>"), random);
    return random.chance(SHARES.regrafted) ? this.regraft(random) : spell("<note>");
  }
}

/** The grammar picks each corner of a figure by itself, but nobody writes of the angle ABB. */
function withDistinctPoints(latex: string, random: Random): string {
  const isRepeated = (name: string) => new Set(name).size < name.length && !name.includes("COO");
  return latex.replace(/\b[A-HM-Q]{2,4}\b/g, (name) =>
    isRepeated(name)
      ? random
          .shuffled([..."ABCDEFOP"])
          .slice(0, name.length)
          .join("")
      : name,
  );
}

function chinese(phrase: string, random: Random): Formula {
  const size = random.between(0.75, 1.1);
  const glyphs = writeChinese(phrase, random).map(({ strokes }) => ({
    label: SOME_CHARACTER,
    strokes: mapPoints(wobbled(strokes, 1.2, 0.1, random), (x, y) => [size * x, size * y]),
  }));
  return { glyphs, edges: glyphs.slice(1).map((_, at) => [at, at + 1, "right"]) };
}

const boxOf = ({ glyphs }: Formula) => boundsOf(strokesOf(glyphs));

function beside(first: Formula, second: Formula, random: Random): Formula {
  return together(first, second, "right", boxOf(first)[2] - boxOf(second)[0] + random.between(0.05, 0.7), 0);
}

function above(first: Formula, second: Formula, random: Random): Formula {
  const offset = boxOf(first)[3] - boxOf(second)[1] + random.between(0, 1);
  return together(first, second, "line_start", random.normal(0.8), offset);
}

function together(first: Formula, second: Formula, relation: "right" | "line_start", dx: number, dy: number): Formula {
  const moved = second.glyphs.map(
    (glyph): Glyph => ({ ...glyph, strokes: mapPoints(glyph.strokes, (x, y) => [x + dx, y + dy]) }),
  );
  return { glyphs: [...first.glyphs, ...moved], edges: joinTrees(treeOf(first), treeOf(second), relation).edges };
}
