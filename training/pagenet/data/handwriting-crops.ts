// Samples of loose handwriting, which the trainer scatters over pages.
import sharp from "sharp";
import type { Random } from "../../../src/base/random.ts";
import type { Style } from "../../../src/document/glyph.ts";
import { heightOf, widthOf } from "../../../src/image/geometry.ts";
import { evenLight, levelAt, stretch } from "../../../src/image/light.ts";
import { createRaster, fromSharp, invert } from "../../../src/image/raster.ts";
import { type Formula, fitInto, type Glyph, strokesOf } from "../../../src/ink/formula.ts";
import { boundsOf, mapPoints, type Stroke } from "../../../src/ink/strokes.ts";
import { spellMathematics } from "../../../src/synth/content/formulas.ts";
import { NOTATION } from "../../../src/synth/content/notation.ts";
import { UnwritableError } from "../../../src/synth/errors.ts";
import { inventDoodle, inventGradingMark, wobbled } from "../../../src/synth/exam/doodles.ts";
import type { People } from "../../../src/synth/exam/write-over.ts";
import { write } from "../../../src/synth/hand/write.ts";
import { parseFormula } from "../../../src/synth/notation/latex.ts";
import { scribble } from "../../../src/synth/render/clutter.ts";
import { press } from "../../../src/synth/render/inks.ts";
import { integer } from "../../../src/synth/seeds.ts";
import { inDigits } from "../../mathnet/data/augment.ts";
import { writeChinese } from "../../mathnet/data/chinese.ts";
import { readExpressions, readLoneGlyphs } from "../../mathnet/data/corpus.ts";
import { joined } from "../../mathnet/data/haste.ts";
import type { Corpus } from "./corpus.ts";
import type { Sample } from "./sample.ts";
import { targetsOf, toNumbers } from "./targets.ts";

/** Writing whose digits are 1 high, and the pixels that a digit is to take. Without a style it has no labels. */
interface HandwritingCrop extends Formula {
  digit: number;
  style?: Style;
}

const PRINTED_DIGIT = 16;
const MARGIN = 3;

export class HandwritingMaker {
  readonly #expressions: Formula[];
  readonly #choices: Glyph[];

  constructor(
    folder: string,
    private readonly corpus: Corpus,
  ) {
    this.#expressions = readExpressions(folder).filter(({ heldOut, glyphs }) => !heldOut && glyphs.length < 25);
    this.#choices = readLoneGlyphs(folder).filter(({ label }) => /^[A-D]$/.test(label));
  }

  /** Undefined if the pen cannot write what was picked. */
  async make(people: People, random: Random): Promise<Sample | undefined> {
    const share = random.between(0, 1);
    const digit = random.between(13, 27);
    const unlabelled = (strokes: Stroke[]) => ({ glyphs: [{ label: "", strokes }], edges: [], digit: PRINTED_DIGIT });
    if (share < 0.05) return toSample("marks", unlabelled(inventGradingMark(random)), random);
    if (share < 0.25) return toSample("writing", unlabelled(inventDoodle(random)), random);
    if (share < 0.43) return toSample("writing", this.#answer(random), random);
    if (share < 0.55) return toSample("writing", { ...this.#realInk(random), digit, style: "formula" }, random);
    if (share < 0.68) {
      const glyphs = writeChinese(this.corpus.phrase("zh", random).replace(/\P{Script=Han}/gu, "") || "解", random);
      const hurried = glyphs.map(({ label, strokes }) => ({
        label,
        strokes: wobbled(strokes, 1.2, 0.1, random),
      }));
      return toSample("writing", { glyphs: hurried, edges: [], digit: 0.85 * digit, style: "prose" }, random);
    }
    const latex = share < 0.78 ? spellMathematics("<option>", random, NOTATION) : this.corpus.formula(random);
    try {
      const written = await write(parseFormula(latex), people.pupil, random, people.draw);
      return toSample("writing", { ...written, digit, style: "formula" }, random);
    } catch (error) {
      if (error instanceof UnwritableError) return undefined;
      throw error;
    }
  }

  #realInk(random: Random): Formula {
    const { glyphs, edges } = inDigits(random.pick(this.#expressions));
    const squeeze = random.between(0.6, 1);
    return {
      edges,
      glyphs: glyphs.map(({ label, strokes }) => ({
        label,
        strokes: mapPoints(strokes, (x, y) => [x * squeeze, y]),
      })),
    };
  }

  /** The letters of the chosen options, large and careless, and now and then crossed out. */
  #answer(random: Random): HandwritingCrop {
    const letters = random.shuffled([..."ABCD"]).slice(0, random.chance(0.6) ? 1 : integer(random, 2, 4));
    const [lean, narrowness] = [0.1 + random.normal(0.14), random.between(0.5, 0.95)];
    let left = 0;
    const glyphs = letters.sort().map((label) => {
      const [width, top] = [narrowness * random.factor(0.12), random.normal(0.07)];
      const drawing = random.pick(this.#choices.filter((choice) => choice.label === label));
      const { strokes } = fitInto(drawing, [left, top, left + width, top + random.factor(0.1)]);
      left += width + random.between(-0.08, 0.25);
      const loose = strokes.flatMap((stroke) => {
        const [dx, dy] = [random.normal(0.035), random.normal(0.035)];
        return mapPoints([stroke], (x, y) => [x + dx - lean * y, y + dy]);
      });
      return { label, strokes: wobbled(random.chance(0.4) ? joined(loose, 1.2, random) : loose, 1.6, 0.08, random) };
    });
    const digit = random.between(18, 58);
    if (random.chance(0.88)) return { glyphs, edges: [], digit, style: "choice" };
    const struck = { label: "", strokes: [scribble(boundsOf(strokesOf(glyphs)), random)] };
    return { glyphs: [...glyphs, struck], edges: [], digit };
  }
}

function toSample(kind: Sample["kind"], { glyphs, edges, digit, style }: HandwritingCrop, random: Random): Sample {
  const reach = style === "formula" && random.chance(0.4) ? 0.5 : 0;
  const bounds = boundsOf(strokesOf(glyphs));
  const placed = glyphs.map(({ label, strokes }) => ({
    label,
    strokes: mapPoints(joined(strokes, reach, random), (x, y) => [
      MARGIN + (x - bounds[0]) * digit,
      MARGIN + (y - bounds[1]) * digit,
    ]),
  }));
  const [width, height] = [widthOf(bounds), heightOf(bounds)].map((side) => Math.ceil(side * digit) + 2 * MARGIN);
  const layer = createRaster(width, height);
  press(layer, strokesOf(placed), random.between(1.1, style === "choice" ? 3.2 : 2.7), random);
  const drawn = style ? placed.map(({ label, strokes }) => ({ label, style, box: boundsOf(strokes) })) : [];
  const inRow = drawn.slice(1).map((_, at): Formula["edges"][number] => [at, at + 1, "right"]);
  const targets = drawn.length > 0 ? targetsOf(drawn, edges.length > 0 ? edges : inRow) : [];
  return { kind, layers: [layer], glyphs: targets.map((target) => toNumbers(target, digit, true)) };
}

/** A scanned word or line, at about the size that a pupil writes. */
export async function makeScanSample(file: string, random: Random): Promise<Sample> {
  const grey = await fromSharp(sharp(file).resize({ height: integer(random, 40, 76) }), 1);
  const lit = await evenLight(grey, 16);
  return { kind: "scan", layers: [invert(stretch(lit, Math.min(150, levelAt(lit, 0.004)), 232))], glyphs: [] };
}
