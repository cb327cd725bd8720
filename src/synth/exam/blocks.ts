// Sets questions and headings as blocks of print. Lengths are in heights of a digit.
import { type Box, centreOf, heightOf, shiftBox, unionOf } from "../../image/geometry.ts";
import { mapPoints, type Stroke } from "../../ink/strokes.ts";
import type { Sym } from "../notation/nodes.ts";
import {
  boxOfLine,
  breakLines,
  type Line,
  lineOf,
  runsOf,
  shiftLine,
  TooWideError,
  widthOfRuns,
} from "../print/paragraph.ts";
import type { Type } from "../print/typeset.ts";
import type { Diagram } from "./figures.ts";

/** A diagram of ours, or the path of a picture, with its size. */
export interface FigureSource {
  content: Diagram | string;
  width: number;
  height: number;
}

export interface Figure {
  box: Box;
  lines: Stroke[];
  captions: Line[];
  file?: string;
}

/** Print that is filled from the top down. */
export class Block {
  lines: Line[] = [];
  /** A table's rules. */
  rules: Stroke[] = [];
  figures: Figure[] = [];
  /** Where the next thing goes. */
  bottom = 0;

  constructor(
    private readonly type: Type,
    /** The space between lines. */
    private readonly leading: number,
  ) {}

  get box(): Box {
    return unionOf([...this.lines.map(boxOfLine), ...this.figures.map(({ box }) => box)]);
  }

  addParagraph(text: string, left: number, right: number, indent = 0, font?: Sym["font"]): void {
    for (const line of breakLines(runsOf(text, this.type, font), right - left, indent))
      this.#addRow([shiftLine(line, left, 0)]);
  }

  addCentred(text: string, width: number, font?: Sym["font"]): void {
    for (const line of breakLines(runsOf(text, this.type, font), width)) {
      this.#addRow([shiftLine(line, (width - boxOfLine(line)[2]) / 2, 0)]);
    }
  }

  /** All in one row if they fit, or else in two columns, or one under another. */
  addOptions(options: string[], left: number, right: number): void {
    const runs = options.map((option) => runsOf(option, this.type));
    const widest = Math.max(...runs.map(widthOfRuns)) + 1.5;
    const across = [options.length, 2].find((count) => count * widest <= right - left);
    if (!across) {
      for (const option of options) this.addParagraph(option, left, right, 2);
      return;
    }
    for (let first = 0; first < options.length; first += across) {
      const row = runs.slice(first, first + across);
      this.#addRow(row.map((option, i) => shiftLine(lineOf(option), left + (i * (right - left)) / across, 0)));
    }
  }

  addTable(rows: string[][], left: number, right: number): void {
    const cells = rows.map((row) => row.map((cell) => lineOf(runsOf(cell, this.type))));
    const pitch = Math.max(...cells.flat().map(widthOfRuns)) + 3;
    const columns = Math.max(...rows.map((row) => row.length));
    if (pitch * columns > right - left) throw new TooWideError("a table is wider than the column");
    const xs = Array.from({ length: columns + 1 }, (_, i) => (left + right + pitch * (2 * i - columns)) / 2);
    const ys = [this.bottom];
    for (const row of cells) {
      this.bottom += 0.6;
      this.#addRow(
        row.map((cell, i) => shiftLine(cell, xs[i] + (pitch - widthOfRuns(cell)) / 2, 0)),
        0.6,
      );
      ys.push(this.bottom);
    }
    this.rules.push(...ys.map((y): Stroke => xs.map((x) => [x, y])), ...xs.map((x): Stroke => ys.map((y) => [x, y])));
    this.bottom += this.leading;
  }

  /** Puts a figure with its top left corner at a place. `bottom` stays where it is, so that text can run beside it. */
  addFigure({ content, width, height }: FigureSource, left: number, top: number): void {
    const box: Box = [left, top, left + width, top + height];
    if (typeof content === "string") {
      this.figures.push({ box, lines: [], captions: [], file: content });
      return;
    }
    const captions = content.captions.map(([latex, [x, y]]) => {
      const caption = lineOf(runsOf(`$${latex}$`, this.type));
      const middle = centreOf(boxOfLine(caption));
      return shiftLine(caption, left + x * width - middle[0], top + y * height - middle[1]);
    });
    const lines = mapPoints(content.lines, (x, y) => [left + x * width, top + y * height]);
    this.figures.push({ box: unionOf([box, ...captions.map(boxOfLine)]), lines, captions });
  }

  moveBy(dx: number, dy: number): this {
    const move = (strokes: Stroke[]) => mapPoints(strokes, (x, y) => [x + dx, y + dy]);
    const moveLines = (lines: Line[]) => lines.map((line) => shiftLine(line, dx, dy));
    this.lines = moveLines(this.lines);
    this.rules = move(this.rules);
    this.figures = this.figures.map(({ box, lines, captions, file }) => ({
      box: shiftBox(box, dx, dy),
      lines: move(lines),
      captions: moveLines(captions),
      file,
    }));
    this.bottom += dy;
    return this;
  }

  /** Lines that share a baseline. */
  #addRow(row: Line[], leading = this.leading): void {
    const filled = row.filter((line) => line.length > 0);
    const box = unionOf([[0, -1.15, 0, 0.25], ...filled.map(boxOfLine)]);
    this.lines.push(...filled.map((line) => shiftLine(line, 0, this.bottom - box[1])));
    this.bottom += heightOf(box) + leading;
  }
}
