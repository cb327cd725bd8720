import { groupBy } from "../../../src/base/lists.ts";
import type { Random } from "../../../src/base/random.ts";
import type { Glyph } from "../../../src/ink/formula.ts";
import { boundsOf, longerSide, type Stroke } from "../../../src/ink/strokes.ts";
import { inventStyle } from "../../../src/synth/hand/style.ts";
import type { Draw } from "../../../src/synth/hand/write.ts";
import { Writer } from "../../../src/synth/hand/writer.ts";
import type { Pen } from "../../../src/synth/pen/pen.ts";
import { fromShape, MAX_STROKES, toShape } from "../../../src/synth/pen/shape.ts";
import { sketchLetterform } from "./letterforms.ts";

/** The pen is the slowest part of an example, so it draws a symbol so many times in all, so many at once. */
const [MOST_DRAWN, DRAWN_AT_ONCE] = [320, 16];
/** With this many real drawings of a symbol, half of those used are real. */
const PLENTY = 150;
/** How often a writer draws a symbol as they did before. */
const SAME_AGAIN = 0.65;

/**
 * Symbols that a careless hand draws for one another, so that only their neighbours tell them apart. No two are digits:
 * the recogniser must never learn to doubt a clear digit for the sake of a sum.
 */
const MISTAKABLE =
  String.raw`6 b|6 b|0 O o|O D|0 a|2 z Z|9 q g|9 P|a q|1 l /|1 (|1 )|1 I|5 S s|+ t|+ f|\angle L <|\angle C|C ( c|x X \times|x \chi
  |x \pi|u n|U V v u|k K R|p P \rho|D P|m M|N \sim|w W \omega|y Y|y g|A 4|B 8|E Z|r \gamma v|\alpha 2 \partial|7 >|. ,|\circ 0`
    .split("|")
    .map((group) => group.trim().split(" "));

/** The shapes that generated formulas are written with: the pen's, real ones, and sketched school forms. */
export class Shapes {
  readonly #real: Map<string, Glyph[]>;
  readonly #drawn = new Map<string, Stroke[][]>();

  constructor(
    private readonly pen: Pen,
    real: Glyph[],
  ) {
    // The layout cannot scale a lone point.
    const usable = real.filter(({ strokes }) => strokes.length <= MAX_STROKES && longerSide(boundsOf(strokes)) > 0);
    this.#real = groupBy(usable, ({ label }) => label);
  }

  /** One person's way with the symbols. They take a share of them from the sketches, and draw a share like others. */
  hand(sketched: number, mistaken: number, random: Random): Draw {
    const habits = new Map<string, Stroke[]>();
    return async (orders) => {
      const shapes: Stroke[][] = [];
      for (const { label } of orders) {
        const alike = MISTAKABLE.filter((group) => group.includes(label)).flat();
        const drawn = alike.length > 0 && random.chance(mistaken) ? random.pick(alike) : label;
        const shape =
          (random.chance(SAME_AGAIN) && habits.get(label)) ||
          (random.chance(sketched) && sketchLetterform(drawn, random)) ||
          (await this.#pick(drawn, random));
        habits.set(label, shape);
        shapes.push(shape);
      }
      return shapes;
    };
  }

  async #pick(label: string, random: Random): Promise<Stroke[]> {
    const real = this.#real.get(label) ?? [];
    if (random.chance(real.length / (real.length + PLENTY))) {
      const { strokes } = random.pick(real);
      return fromShape(toShape(strokes), strokes.length);
    }
    const drawn = this.#drawn.get(label) ?? [];
    this.#drawn.set(label, drawn);
    if (drawn.length < MOST_DRAWN && random.chance(1 / (1 + drawn.length / 8))) {
      const hands = Array.from({ length: DRAWN_AT_ONCE }, () =>
        Writer.of(this.pen, inventStyle(random.index(2 ** 31))),
      );
      drawn.push(...(await this.pen.draw((await Promise.all(hands)).map((writer) => writer.order(label, random)))));
    }
    return random.pick(drawn);
  }
}
