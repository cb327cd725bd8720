import { z } from "zod";
import { InputError } from "../base/errors.ts";
import type { MathResult } from "../export/math-schema.ts";
import { boundsOf } from "../ink/strokes.ts";
import type { ModelLoader } from "../runtime/model.ts";
import { cropsOf } from "./brush/crops.ts";
import { isPainted, Painter } from "./brush/painter.ts";
import { strokeIndices, toInkml } from "./formats/inkml.ts";
import { toSvg } from "./formats/svg.ts";
import { labelOfLine, parseLabel, writeLabel } from "./hand/line.ts";
import { type Hand, type Recognise, readSample, type StyleSample } from "./hand/samples.ts";
import { adjusted, inventStyle, type Style, styleFromGlyphs } from "./hand/style.ts";
import { Writer } from "./hand/writer.ts";
import { Pen } from "./pen/pen.ts";
import { drawPicture } from "./render/picture.ts";
import { randomFor } from "./seeds.ts";
import { checked, handOptionsSchema } from "./set/options.ts";
import type { SetOptions, SetReport } from "./set/write-set.ts";

export type HandOptions = z.input<typeof handOptionsSchema>;

/** One formula or line, written. Boxes and ink are in the picture's pixels. */
export interface Handwriting extends Pick<MathResult, "symbols" | "edges"> {
  label: string;
  width: number;
  height: number;
  png: Uint8Array;
  svg: string;
  inkml: string;
}

/** Writes by hand. Methods reject with a `RangeError` for a bad option, and an `InputError` for bad content. */
export class Synthesiser {
  #loadedPen?: Pen;

  constructor(
    private readonly load: ModelLoader,
    private readonly recognise: Recognise,
  ) {}

  /** Writes a formula. Rejects with an `UnwritableError` that names the symbol at fault. */
  math(latex: string, options: HandOptions = {}): Promise<Handwriting> {
    return this.#write("math", latex, options);
  }

  /** Writes a line of Latin or Chinese text. In a style from images, its words are painted by the brush. */
  text(line: string, options: HandOptions = {}): Promise<Handwriting> {
    return this.#write("text", line, options);
  }

  /** The hand of a few samples by one writer, or the one in a saved style. */
  async style(samples: readonly StyleSample[]): Promise<Style> {
    const hands: Hand[] = [];
    for (const [index, sample] of samples.entries()) {
      const name = typeof sample === "string" ? sample : `sample ${index + 1}`;
      const read = await this.handIn(sample, name);
      if ("glyphs" in read) hands.push(read);
      else if (samples.length === 1) return read;
      else throw new InputError("unreadable", `${name}: a saved style must be given alone, or blended`);
    }
    const glyphs = hands.flatMap((hand) => hand.glyphs);
    return styleFromGlyphs(glyphs, cropsOf(hands.flatMap(({ lineCrops }) => lineCrops ?? [])));
  }

  /**
   * What one sample shows that the pen and brush can use. Errors call it `name`.
   * @internal
   */
  async handIn(sample: StyleSample, name: string): Promise<Hand | Style> {
    const read = await readSample(sample, this.recognise).catch((error) => {
      throw error instanceof InputError
        ? new InputError(error.code, `${name}: ${error.message}`, { cause: error })
        : error;
    });
    return "glyphs" in read ? { ...read, glyphs: read.glyphs.filter((glyph) => this.#pen.canRead(glyph)) } : read;
  }

  /** Writes a labelled set to a folder, on threads of its own. */
  async set(options: SetOptions): Promise<SetReport> {
    // Loaded late, with its fonts and typesetter, which those who only read need not wait for.
    const { writeSet } = await import("./set/write-set.ts");
    return writeSet(options);
  }

  get #pen(): Pen {
    this.#loadedPen ??= new Pen(this.load);
    return this.#loadedPen;
  }

  async #write(kind: "math" | "text", line: string, options: HandOptions): Promise<Handwriting> {
    const settings = checked(handOptionsSchema.strict(), options);
    const label = labelOfLine(kind, checked(z.string(), line));
    const style = adjusted(settings.style ?? inventStyle(settings.seed), settings);
    const random = randomFor(settings.seed, label);
    parseLabel(kind, label);
    const written =
      kind === "text" && isPainted(style)
        ? await new Painter(style, this.#pen, this.load, settings).write(label, random)
        : await writeLabel(kind, label, await Writer.of(this.#pen, style), random, (orders) =>
            this.#pen.draw(orders, settings.steps),
          );
    const picture = await drawPicture(written, style.size, settings, random);
    const { png, width, height, formula } = picture;
    const symbols = strokeIndices(formula).map((strokes, i) => ({
      label: formula.glyphs[i].label,
      box: boundsOf(formula.glyphs[i].strokes),
      strokes,
    }));
    const [svg, inkml] = [toSvg(label, picture), toInkml(label, "w0", formula)];
    return { label, width, height, png, svg, inkml, symbols, edges: formula.edges };
  }
}
