// Ruled tables. Their cells are the patches of paper that long level and upright lines enclose.

import type { OnFault } from "../../base/contain.ts";
import { mean, sum } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { joinLines } from "../../document/join.ts";
import { components } from "../../image/components.ts";
import { areaOf, type Box, centreOf, contains, heightOf, widthOf } from "../../image/geometry.ts";
import { close, erode } from "../../image/morphology.ts";
import { crop } from "../../image/raster.ts";
import type { Source } from "./line-crop.ts";
import { isChinese, type ReadLine, readLines } from "./lines.ts";
import { INK_LEVEL, type Print } from "./print.ts";
import { withTallFormulas } from "./tall-formulas.ts";

export interface Table {
  box: Box;
  /** A cell that spans several rows or columns stands in the first of them. */
  cells: { box: Box; row: number; column: number }[];
}

/** In text heights: the least size of a table, the shortest rule, and how far two cells' edges may differ and line up. */
const [MIN_WIDTH, MIN_HEIGHT, MIN_RULE, ALIGNED] = [4, 2.2, 1.15, 0.5];
/** In text heights: an upright rule may be shorter, since it need only span one row. */
const MIN_UPRIGHT_RULE = 0.6 * MIN_RULE;
/** In pixels: rules are thickened by this, so that paper does not leak from cell to cell through a small break. */
const SEAL = 2;
/** The grey level from which a pixel is a cell's paper. Well above ink's, so that a pale rule still parts cells. */
const PAPER_LEVEL = INK_LEVEL + 40;
/** A cell's least side in text heights, and the share of its box that is paper. Less is a sliver, or no rectangle. */
const CELL = { side: 0.6, paper: 0.7 };
/** A table's fewest cells, the share that hold print, and the share of its box that they take. Less is a figure. */
const TABLE = { cells: 4, filled: 0.4, area: 0.6 };
/** In text heights: the least height of a table that lays out a page, and the text in the cells that hold most of it. */
const LAYOUT = { height: 25, cell: 18 };
/** A fainter glyph does not show that a cell holds print. */
const LEAST_OBJECTNESS = 0.5;

export async function readLinesAndTables(
  glyphs: readonly Glyph[],
  print: Print,
  readers: Pick<Source, "recognise" | "readPrint" | "explained">,
  onFault: OnFault,
): Promise<ReadLine[]> {
  const tables = findTables(print);
  const within = (box: Box) => glyphs.filter((glyph) => contains(box, centreOf(glyph.box)));
  const tabled = new Set(tables.flatMap(({ box }) => within(box)));
  const source = { page: print.greyscale, isChinese: isChinese(glyphs), ...readers };
  const read = (some: readonly Glyph[]) => readLines(some, source, onFault);
  const free = glyphs.filter((glyph) => !tabled.has(glyph));
  const [lines, ...contents] = await Promise.all([
    withTallFormulas(free, print, source, onFault).then(read),
    ...tables.map((table) => Promise.all(table.cells.map(({ box }) => read(within(box))))),
  ]);
  return [
    ...lines,
    ...tables.flatMap((table, at) =>
      isLayout(table, contents[at], print) ? contents[at].flat() : lineOf(table, contents[at]),
    ),
  ];
}

/** Some papers are set in a table from top to bottom. Its cells hold questions, and no data. */
function isLayout({ box }: Table, contents: ReadLine[][], { textHeight }: Print): boolean {
  const lengths = contents.map((lines) => sum(lines.map((line) => widthOf(line.box))) / textHeight);
  const inLongCells = sum(lengths.filter((length) => length > LAYOUT.cell));
  return heightOf(box) > LAYOUT.height * textHeight && inLongCells > sum(lengths) / 2;
}

function findTables(print: Print): Table[] {
  const unit = print.textHeight;
  const centres = print.predictions.printed
    .filter(({ objectness }) => objectness > LEAST_OBJECTNESS)
    .map(({ box }) => centreOf(box));
  return print.marks
    .filter(({ box }) => widthOf(box) > MIN_WIDTH * unit && heightOf(box) > MIN_HEIGHT * unit)
    .map(({ box }) => ({ box, cells: cellsIn(box, print) }))
    .filter(({ box, cells }) => {
      const filled = cells.filter((cell) => centres.some((centre) => contains(cell.box, centre)));
      const isGrid =
        cells.some(({ row }) => row > 0) && cells.some(({ column }) => column > 0) && cells.length >= TABLE.cells;
      return (
        isGrid &&
        filled.length >= TABLE.filled * cells.length &&
        sum(cells.map((cell) => areaOf(cell.box))) > TABLE.area * areaOf(box)
      );
    });
}

function cellsIn(frame: Box, { pixels, textHeight }: Print): Table["cells"] {
  const picture = crop(pixels, frame);
  // Thickened first, so that a rule that slopes a little still holds a long level run.
  const thick = erode(picture, 1);
  const [level, upright] = [close(thick, MIN_RULE * textHeight, 0), close(thick, 0, MIN_UPRIGHT_RULE * textHeight)];
  const rules = erode({ ...picture, data: level.data.map((value, at) => Math.min(value, upright.data[at])) }, SEAL);
  const boxes = components(rules, PAPER_LEVEL, 255)
    .filter(
      ({ box, pixels: paper }) =>
        Math.min(widthOf(box), heightOf(box)) > CELL.side * textHeight && paper.length > CELL.paper * areaOf(box),
    )
    .map(({ box }) => box.map((edge, side) => edge + frame[side % 2]) as Box);
  const rankOf = (box: Box, side: 0 | 1) => {
    const edges = boxes.map((other) => other[side]).sort((a, b) => a - b);
    return edges.filter((edge, at) => at > 0 && edge <= box[side] && edge - edges[at - 1] > ALIGNED * textHeight)
      .length;
  };
  return boxes.map((box) => ({ box, row: rankOf(box, 1), column: rankOf(box, 0) }));
}

function lineOf({ box, cells }: Table, contents: ReadLine[][]): ReadLine {
  const count = (side: "row" | "column") => 1 + Math.max(...cells.map((cell) => cell[side]));
  const rows = Array.from({ length: count("row") }, () =>
    Array.from({ length: count("column") }, (): ReadLine[] => []),
  );
  const readsBefore = (a: ReadLine, b: ReadLine) =>
    Number(a.band[1] > b.band[3]) - Number(b.band[1] > a.band[3]) || a.box[0] - b.box[0];
  cells.forEach(({ row, column }, at) => {
    rows[row][column].push(...contents[at].toSorted(readsBefore));
  });
  const lines = rows.flat(2);
  return {
    spans: [{ kind: "table", rows: rows.map((row) => row.map((cell) => joinLines(cell.map(({ spans }) => spans)))) }],
    box,
    band: box,
    confidence: mean(lines.map(({ confidence }) => confidence)),
    printEvidence: sum(lines.map(({ printEvidence }) => printEvidence)),
    isExact: lines.every(({ isExact }) => isExact),
    // A corner between two headings is left empty by the printer.
    slots: cells
      .filter(({ row, column }, at) => contents[at].length === 0 && row + column > 0)
      .sort((a, b) => a.row - b.row || a.column - b.column)
      .map((cell) => cell.box),
  };
}
