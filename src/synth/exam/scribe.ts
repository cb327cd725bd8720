import type { Random } from "../../base/random.ts";
import { type Box, centreOf } from "../../image/geometry.ts";
import { type Formula, type Glyph, strokesOf } from "../../ink/formula.ts";
import { boundsOf, mapPoints, type Point, type Stroke } from "../../ink/strokes.ts";
import type { Edge } from "../../latex/tree.ts";
import { type Draw, write } from "../hand/write.ts";
import type { Writer } from "../hand/writer.ts";
import { fill } from "../layout/stretch.ts";
import { parseFormula } from "../notation/latex.ts";
import type { Ink } from "../render/inks.ts";

/** Something written over the print. */
export interface Writing {
  role: "answer" | "working" | "note" | "sketch" | "circle" | "underline" | "strike" | "tick" | "cross" | "score";
  /** As Markdown; empty for a mark that is not text. */
  text: string;
  glyphs: Glyph[];
  edges: Edge[];
  /** `marks` are the teacher's ticks, crosses and scores. */
  layer: "handwriting" | "marks";
  ink: Ink;
}

/** Someone with a pen, who writes at `size` times the height of the print. */
export class Scribe {
  constructor(
    private readonly hand: { writer: Writer; draw: Draw },
    private readonly ink: Ink,
    private readonly layer: Writing["layer"],
    readonly size: number,
    private readonly random: Random,
  ) {}

  /** A formula at this scribe's size, times `scale`, not yet placed. */
  async draft(latex: string, scale = 1): Promise<Formula> {
    return this.sized(await write(parseFormula(latex), this.hand.writer, this.random, this.hand.draw), scale);
  }

  sized({ glyphs, edges }: Formula, scale = 1): Formula {
    const [size, tilt] = [this.size * scale, this.random.normal(0.025)];
    return { edges, glyphs: moveGlyphs(glyphs, (x, y) => [size * x, size * (y + tilt * x)]) };
  }

  /** Puts a draft down with its middle at a point. */
  put(role: Writing["role"], text: string, { glyphs, edges }: Formula, [x, y]: Point): Writing {
    const middle = centreOf(boundsOf(strokesOf(glyphs)));
    const placed = moveGlyphs(glyphs, (u, v) => [u + x - middle[0], v + y - middle[1]]);
    return { role, text, glyphs: placed, edges, layer: this.layer, ink: this.ink };
  }

  /** A symbol stretched over a box: an O as a ring around a word, a minus sign as a line under it. */
  async mark(role: Writing["role"], latex: string, box: Box): Promise<Writing> {
    return this.draw(role, fill(strokesOf((await this.draft(latex)).glyphs), box));
  }

  draw(role: Writing["role"], strokes: Stroke[]): Writing {
    return { role, text: "", glyphs: [{ label: role, strokes }], edges: [], layer: this.layer, ink: this.ink };
  }
}

export const boxOfWriting = ({ glyphs }: Formula): Box => boundsOf(strokesOf(glyphs));

function moveGlyphs(glyphs: Glyph[], move: (x: number, y: number) => Point): Glyph[] {
  return glyphs.map(({ label, strokes }) => ({ label, strokes: mapPoints(strokes, move) }));
}
