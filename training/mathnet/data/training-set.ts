import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Random } from "../../../src/base/random.ts";
import { type Formula, treeOf } from "../../../src/ink/formula.ts";
import { toTokens } from "../../../src/latex/symbol-tokens.ts";
import { writeLatex } from "../../../src/latex/write.ts";
import type { Ink } from "../../../src/recognition/formula/networks.ts";
import { NOT_A_SYMBOL } from "../../../src/recognition/formula/vocabulary.ts";
import type { ModelLoader } from "../../../src/runtime/model.ts";
import { borrowGlyphs, distort, inDigits, rename } from "./augment.ts";
import { type Capture, captureByPen, captureCut, captureUncut, traceDrawn, tracePhotographed } from "./capture.ts";
import { type Expression, readExpressions, readLoneGlyphs } from "./corpus.ts";
import { encodeExample } from "./example.ts";
import { FormulaWriter } from "./generate.ts";
import { GlyphPool } from "./glyph-pool.ts";
import { GENERATED_LABELS, withProducts } from "./labels.ts";
import { graft } from "./recombine.ts";
import { amongStrays, type Scene } from "./strays.ts";

/** The share of examples that each treatment is given to. A folder's `shares.json` may set others. */
const SHARES = {
  generated: 0.46,
  borrowed: 0.6,
  renamed: 0.4,
  traced: 0.66,
  photographed: 0.66,
  untidy: 0.15,
  miscut: 0.15,
};
/** The share of traced examples that are left as they were traced, to learn the cuts from. */
const UNCUT = 0.25;
/** An example that has lost more of its symbols than this share is passed over. */
const MOST_LOST = 0.25;

type Source = "pen" | "drawing" | "photo";

const spelling = (formula: Formula) => JSON.stringify(toTokens(treeOf(formula)));

/** A training folder, and the endless variations on it that the recogniser learns from. */
export class TrainingSet {
  readonly labels: string[];
  /** By writers kept out of training, and spelling no formula that is in it. */
  readonly #heldOut: Expression[];
  readonly #written: Expression[];
  readonly #repeats = new Map<Expression, number>();
  readonly #pool: GlyphPool;
  readonly #shares: typeof SHARES;
  #writer?: FormulaWriter;

  constructor(
    private readonly folder: string,
    private readonly load: ModelLoader,
  ) {
    const file = join(folder, "shares.json");
    const { pasted: generated = SHARES.generated, ...own } = existsSync(file)
      ? JSON.parse(readFileSync(file, "utf8"))
      : {};
    this.#shares = { ...SHARES, generated, ...own };
    const expressions = readExpressions(folder).map((one) => ({ ...one, ...inDigits(withProducts(one)) }));
    this.#written = expressions.filter(({ heldOut }) => !heldOut);
    if (this.#written.length === 0) throw new Error(`${folder} holds no labelled handwriting`);
    const spellings = this.#written.map(spelling);
    const counts = new Map<string, number>();
    for (const key of spellings) counts.set(key, (counts.get(key) ?? 0) + 1);
    for (const [i, key] of spellings.entries()) this.#repeats.set(this.#written[i], counts.get(key) ?? 1);
    this.#heldOut = expressions.filter((expression) => expression.heldOut && !counts.has(spelling(expression)));

    const found = expressions.flatMap((expression) => treeOf(expression).labels);
    const known = new Set([...found, ...(this.#shares.generated > 0 ? GENERATED_LABELS : [])]);
    this.labels = [NOT_A_SYMBOL, ...[...known].sort()];
    const lone = readLoneGlyphs(folder).filter(({ label }) => known.has(label));
    this.#pool = new GlyphPool([...this.#written.flatMap(({ glyphs }) => glyphs), ...lone]);
  }

  async *examples(random: Random): AsyncGenerator<Buffer> {
    const { traced, photographed, miscut } = this.#shares;
    while (true) {
      const source = !random.chance(traced) ? "pen" : random.chance(photographed) ? "photo" : "drawing";
      const scene = await this.scene(source, random);
      const capture = await this.#capture(scene, source, random.chance(UNCUT), random);
      const lost = scene.formula.glyphs.filter((_, glyph) => !capture.owners.includes(glyph));
      if (lost.length > MOST_LOST * scene.formula.glyphs.length) continue;
      yield encodeExample(scene.formula, capture, this.labels, random.chance(miscut) ? random : undefined);
    }
  }

  /** Each held-out expression as it was written, and drawn and traced. */
  *heldOutExamples(random: Random): Generator<Buffer> {
    for (const formula of this.#heldOut) {
      const scene = { formula, strays: [] };
      for (const capture of [captureByPen(scene), captureCut(traceDrawn(scene, random), random)])
        yield encodeExample(formula, capture, this.labels);
    }
  }

  /** The same for the whole recogniser, and photographed too. As many generated formulas are photographed as well. */
  async *heldOutInk(random: Random): AsyncGenerator<{ latex: string; ink: Ink }> {
    const photo = async (scene: Scene) => ({
      latex: writeLatex(treeOf(scene.formula)),
      ink: { ...(await tracePhotographed(scene, this.load, random)), traced: true, isPhoto: true },
    });
    for (const formula of this.#heldOut) {
      const latex = writeLatex(treeOf(formula));
      yield { latex, ink: captureByPen({ formula, strays: [] }) };
      yield { latex, ink: { ...traceDrawn({ formula, strays: [] }, random), traced: true } };
      if (this.#shares.photographed === 0) continue;
      yield photo(amongStrays(formula, 1, random));
      yield photo(await this.scene("photo", random));
    }
  }

  /** A real or generated formula, bent, with whatever else such a source would show. */
  async scene(source: Source, random: Random): Promise<Scene> {
    const isPhoto = source === "photo";
    // Photos are mostly of school mathematics, of which there is no real ink.
    const formula = random.chance(this.#shares.generated * (isPhoto ? 1.9 : 1))
      ? await this.writer.write(random.chance(isPhoto ? 0.92 : 0.25) ? "pupil" : "student", random)
      : this.#vary(this.#pickWritten(random), random);
    // Writing on paper is steadier than on a tablet.
    const unsteadiness = isPhoto ? random.between(0.1, 0.9) : random.between(0.3, 1.3);
    return amongStrays(distort(formula, unsteadiness, random), isPhoto ? 1 : this.#shares.untidy, random);
  }

  async #capture(scene: Scene, source: Source, isUncut: boolean, random: Random): Promise<Capture> {
    if (source === "pen") return captureByPen(scene, random);
    const tracing = source === "photo" ? await tracePhotographed(scene, this.load, random) : traceDrawn(scene, random);
    return isUncut ? captureUncut(tracing) : captureCut(tracing, random);
  }

  get writer(): FormulaWriter {
    this.#writer ??= new FormulaWriter(this.folder, this.load, (chance) => {
      const some = () => treeOf(this.#pickWritten(chance));
      return writeLatex(rename(graft(graft(some(), some(), chance), some(), chance), 0.3, this.#pool, chance));
    });
    return this.#writer;
  }

  #vary(formula: Formula, random: Random): Formula {
    if (!random.chance(this.#shares.borrowed)) return formula;
    return borrowGlyphs(formula, this.#pool, random.chance(this.#shares.renamed) ? 0.5 : 0, random);
  }

  /** Some formulas were copied out by dozens of writers; each of those copies is picked less often. */
  #pickWritten(random: Random): Formula {
    while (true) {
      const expression = random.pick(this.#written);
      if (random.chance((this.#repeats.get(expression) ?? 1) ** -0.4)) return expression;
    }
  }
}
