import type { Random } from "../../base/random.ts";
import { sum } from "../../base/stats.ts";
import { createRaster, crop, invert, type Raster, resize } from "../../image/raster.ts";
import { type Glyph, strokesOf } from "../../ink/formula.ts";
import { boundsOf, mapPoints, type Stroke } from "../../ink/strokes.ts";
import { trace } from "../../ink/trace.ts";
import { createOcr, type Ocr } from "../../recognition/ocr/engine.ts";
import { findOcrFiles } from "../../recognition/ocr/files.ts";
import { LINE_HEIGHT } from "../../recognition/ocr/recognise.ts";
import { ROWS } from "../../recognition/words/line-crops.ts";
import { LineReader } from "../../recognition/words/reader.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import { inventStyle, type Style } from "../hand/style.ts";
import { drawTogether } from "../hand/together.ts";
import { write } from "../hand/write.ts";
import { Writer } from "../hand/writer.ts";
import { labelOfCharacter } from "../notation/labels.ts";
import { parseText } from "../notation/text.ts";
import type { Pen } from "../pen/pen.ts";
import { Brush } from "./brush.ts";
import { drawLike, pixelsOf } from "./crops.ts";
import { BASELINE, DIGIT, drawGuide, sketch } from "./guide.ts";
import { cellsOf, type Layout, layOutWord, pitchOf } from "./layout.ts";
import { joinWords, type PaintedLine, type Word } from "./line.ts";

const TRIES = 5;
/** Lines are traced at this many times their size, where they are thick enough to thin. */
const ENLARGEMENT = 3;

export interface BrushOptions {
  brush?: string;
  preview?: boolean;
}

/** What became of a line's words. */
export interface Tally {
  /** Paintings that did not read back as their text. */
  dropped: number;
  /** Words that the pen drew, since no painting passed or the brush lacks one of their characters. */
  drawn: number;
}

/** Whether text in a style is painted by the brush, and not drawn by the pen. */
export const isPainted = ({ writers }: Style): boolean => writers.every(({ crops }) => crops !== undefined);

/** Paints text in a hand that was taken from photos. */
export class Painter {
  readonly #checker = new LineReader();
  readonly #brush: Brush;
  #hand?: Promise<{ style: Float32Array; pitch: number }>;
  #ocr?: Ocr;

  constructor(
    private readonly style: Style,
    private readonly pen: Pen,
    private readonly load: ModelLoader,
    private readonly options: BrushOptions,
  ) {
    this.#brush = new Brush(load, options.brush);
  }

  async write(label: string, random: Random): Promise<PaintedLine & { tally: Tally }> {
    const tally = { dropped: 0, drawn: 0 };
    const words: Word[] = [];
    for (const text of label.split(" ").filter((word) => /\P{Default_Ignorable_Code_Point}/u.test(word)))
      words.push((await this.#paint(text, tally, random)) ?? (await this.#draw(text, tally, random)));
    return { ...joinWords(words, this.style, random), tally };
  }

  async #paint(text: string, tally: Tally, random: Random): Promise<Word | undefined> {
    if (!this.#brush.canPaint(text)) return undefined;
    this.#hand ??= this.#enrol();
    const [{ style, pitch }, { preview }] = [await this.#hand, this.options];
    for (let tries = 0; tries < TRIES; tries++) {
      const layout = layOutWord(text, this.#brush.bearings, pitch, random);
      const [writer, draw] = [await this.#anyWriter(random), drawTogether(this.pen)];
      const sketches = await Promise.all(
        layout.letters.map(async ({ text: letter, x }) => ({ x, strokes: await sketch(letter, writer, random, draw) })),
      );
      const guide = drawGuide(sketches, layout.width);
      const ink = await this.#brush.paint({ layout, guide, style, preview }, random);
      if (preview || (await this.#readsAs(ink, text))) return { ink, glyphs: await tracedLetters(ink, layout) };
      tally.dropped++;
    }
    return undefined;
  }

  /** Our reader has met few written digits, and passes a letter for one. So PP-OCR must agree about those. */
  async #readsAs(ink: Raster, text: string): Promise<boolean> {
    if ((await this.#checker.read(ink, this.load)).text.replaceAll(" ", "") !== text) return false;
    if (!/\d/.test(text)) return true;
    this.#ocr ??= createOcr(findOcrFiles(), this.load);
    const read = await this.#ocr.recognise(await resize(invert(ink), (ink.width * LINE_HEIGHT) / ROWS, LINE_HEIGHT));
    const digitsOf = (characters: string) => characters.replace(/\D/g, "");
    return digitsOf(read.map((character) => character.text).join("")) === digitsOf(text);
  }

  async #draw(text: string, tally: Tally, random: Random): Promise<Word> {
    tally.drawn++;
    const { glyphs } = await write(parseText(text), await this.#anyWriter(random), random);
    const [left, , right] = boundsOf(strokesOf(glyphs));
    const placed = glyphs.map(({ label, strokes }) => ({
      label,
      strokes: mapPoints(strokes, (x, y) => [DIGIT * (x - left + 0.5), BASELINE + DIGIT * y]),
    }));
    const ink = createRaster(Math.ceil(DIGIT * (right - left + 1)), ROWS);
    drawLike(
      this.style.writers.flatMap(({ crops = [] }) => crops.map(pixelsOf)),
      ink,
      strokesOf(placed),
    );
    return { ink, glyphs: placed };
  }

  /** The brush learnt from guides in invented hands, and takes only the letters' forms from them. */
  #anyWriter(random: Random): Promise<Writer> {
    return Writer.of(this.pen, { ...inventStyle(random.index(2 ** 31)), joining: 0 });
  }

  async #enrol() {
    const { writers } = this.style;
    const crops = writers.map((writer) => (writer.crops ?? []).map(pixelsOf));
    const styles = await Promise.all(crops.map((own) => this.#brush.styleOf(own)));
    const shares = writers.map(({ weight }) => weight / sum(writers.map((writer) => writer.weight)));
    const runs = await Promise.all(crops.flat().map(async (ink) => (await this.#checker.read(ink, this.load)).letters));
    return {
      style: styles[0].map((_, axis) => sum(styles.map((style, at) => shares[at] * style[axis]))),
      pitch: pitchOf(runs, this.#brush.bearings),
    };
  }
}

/** The centre lines of the ink in each letter's columns. A letter too faint to trace is a dot. */
async function tracedLetters(ink: Raster, layout: Layout): Promise<Glyph[]> {
  const cells = cellsOf(layout);
  const large = await resize(ink, ENLARGEMENT * ink.width, ENLARGEMENT * ink.height);
  return layout.letters.map(({ text, x }, at) => {
    const [left, right] = [cells.indexOf(at), cells.lastIndexOf(at) + 1];
    const traced = trace(crop(large, [ENLARGEMENT * left, 0, ENLARGEMENT * right, large.height]));
    const strokes: Stroke[] = mapPoints(traced, (u, v) => [left + u / ENLARGEMENT, v / ENLARGEMENT]);
    return { label: labelOfCharacter(text), strokes: strokes.length > 0 ? strokes : [[[x, BASELINE]]] };
  });
}
