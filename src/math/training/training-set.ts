import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Formula, treeOf } from "../../ink/formula.ts";
import { trace } from "../../ink/trace.ts";
import { toTokens } from "../../latex/tokens.ts";
import type { SymbolTree } from "../../latex/tree.ts";
import { writeLatex } from "../../latex/write.ts";
import type { Random } from "../../random.ts";
import type { Ink } from "../networks.ts";
import { NOT_A_SYMBOL } from "../vocabulary.ts";
import { borrowGlyphs, distort, rename } from "./augment.ts";
import { captureByPen, captureByTracing, drawAtRandom } from "./capture.ts";
import { type Expression, readExpressions, readLoneGlyphs } from "./corpus.ts";
import { encodeExample } from "./example.ts";
import { readPrintedFormulas } from "./formula-corpus.ts";
import { GlyphPool } from "./glyph-pool.ts";
import { paste } from "./paste.ts";
import { concatenate, graft } from "./recombine.ts";

/** The share of examples that each treatment is given to. A folder's `shares.json` may set others. */
const SHARES = { pasted: 0.25, borrowed: 0.6, renamed: 0.4, traced: 0.55, miscut: 0.15 };

const spelling = (formula: Formula) => JSON.stringify(toTokens(treeOf(formula)));

/** A training folder, and the endless variations on it that the recogniser learns from. */
export class TrainingSet {
  readonly labels: string[];
  /** By writers kept out of training, and spelling no formula that is in it. */
  readonly heldOut: Expression[];
  readonly #written: Expression[];
  readonly #repeats = new Map<Expression, number>();
  readonly #pool: GlyphPool;
  readonly #printed: SymbolTree[];
  readonly #shares: typeof SHARES;

  constructor(folder: string) {
    const shares = join(folder, "shares.json");
    this.#shares = { ...SHARES, ...(existsSync(shares) && JSON.parse(readFileSync(shares, "utf8"))) };
    const expressions = readExpressions(folder);
    this.#written = expressions.filter(({ heldOut }) => !heldOut);
    if (this.#written.length === 0) throw new Error(`${folder} holds no labelled handwriting`);
    const spellings = this.#written.map(spelling);
    const counts = new Map<string, number>();
    for (const key of spellings) counts.set(key, (counts.get(key) ?? 0) + 1);
    for (const [i, key] of spellings.entries()) this.#repeats.set(this.#written[i], counts.get(key) ?? 1);
    this.heldOut = expressions.filter((expression) => expression.heldOut && !counts.has(spelling(expression)));

    const known = new Set(expressions.flatMap((expression) => treeOf(expression).labels));
    this.labels = [NOT_A_SYMBOL, ...[...known].sort()];
    const lone = readLoneGlyphs(folder).filter(({ label }) => known.has(label));
    this.#pool = new GlyphPool([...this.#written.flatMap(({ glyphs }) => glyphs), ...lone]);
    this.#printed = readPrintedFormulas(folder, (label) => this.#pool.has(label));
  }

  *examples(random: Random): Generator<Buffer> {
    while (true) {
      const formula = distort(this.#variation(random), random.between(0.3, 1.3), random);
      const traced = random.chance(this.#shares.traced) ? captureByTracing(formula, random) : undefined;
      const capture = traced ?? captureByPen(formula, random);
      yield encodeExample(formula, capture, this.labels, random.chance(this.#shares.miscut) ? random : undefined);
    }
  }

  /** Each held-out expression as it was written, and traced. */
  *heldOutExamples(random: Random): Generator<Buffer> {
    for (const formula of this.heldOut) {
      for (const capture of [captureByPen(formula), captureByTracing(formula, random)]) {
        if (capture) yield encodeExample(formula, capture, this.labels);
      }
    }
  }

  /** The same for the whole recogniser. Here a picture in which symbols run together stays in. */
  *heldOutInk(random: Random): Generator<{ latex: string; ink: Ink }> {
    for (const formula of this.heldOut) {
      const latex = writeLatex(treeOf(formula));
      const { pixels } = drawAtRandom(formula, random);
      yield { latex, ink: captureByPen(formula) };
      yield { latex, ink: { pixels, strokes: trace(pixels), traced: true } };
    }
  }

  #variation(random: Random): Formula {
    if (random.chance(this.#shares.pasted)) return paste(this.#inventTree(random), this.#pool, random);
    const formula = this.#pickWritten(random);
    if (!random.chance(this.#shares.borrowed)) return formula;
    return borrowGlyphs(formula, this.#pool, random.chance(this.#shares.renamed) ? 0.5 : 0, random);
  }

  /** A formula from the printed corpus, or one put together from parts of the written ones. */
  #inventTree(random: Random): SymbolTree {
    const written = () => treeOf(this.#pickWritten(random));
    const isPrinted = this.#printed.length > 0 && random.chance(0.6);
    const tree = isPrinted ? random.pick(this.#printed) : graft(graft(written(), written(), random), written(), random);
    const second = written();
    const isShort = tree.labels.length + second.labels.length < 20;
    const operator = random.pick(["=", "=", "+", "-", undefined].filter((label) => !label || this.#pool.has(label)));
    const whole = isShort && random.chance(0.35) ? concatenate(tree, second, operator) : tree;
    return rename(whole, random.chance(0.5) ? 0.3 : 0, this.#pool, random);
  }

  /** Some formulas were copied out by dozens of writers; each of those copies is picked less often. */
  #pickWritten(random: Random): Formula {
    while (true) {
      const expression = random.pick(this.#written);
      if (random.chance((this.#repeats.get(expression) ?? 1) ** -0.4)) return expression;
    }
  }
}
