import { mean } from "../../base/stats.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import { toMarked } from "../../document/marked-text.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { plainText } from "../../document/plain-text.ts";
import { centreOf, contains, unionOf } from "../../image/geometry.ts";
import { isAnchor, isLabelled, isProse } from "../../layout/cell.ts";
import { footersOf, sliversOf } from "../../layout/margins.ts";
import { handwritingAmong, printedRowsOf } from "../../layout/printed-rows.ts";
import { readingBlocks } from "../../layout/reading-order.ts";
import type { PageStage } from "../../pipeline/stage.ts";

/** No label on a figure is long and even enough to gather this much print evidence. */
const PLAIN_PRINT = 10;
/** A page whose lines all have at most so many characters shows a texture. */
const LONGEST_SPECK = 2;

type Line = DocumentNode<"line">;

/** Picks out the exam's own print, and puts it into columns and rows in reading order. */
export const orderStage: PageStage = {
  scope: "page",
  needs: ["lines", "figures"],
  adds: ["rows"],
  run({ document, page }) {
    const figures = document.targets(page, "contains", "figure");
    const isOnFigure = (line: Line) =>
      line.printEvidence < PLAIN_PRINT &&
      !isProse(line) &&
      !isAnchor(line) &&
      !isLabelled(line) &&
      figures.some(({ place }) => contains(place, centreOf(line.place)));

    let lines = document.targets(page, "contains", "line");
    const setAside = (reason: string, unwanted: Line[]) => {
      for (const { spans, box } of unwanted)
        document.record("set-aside", { page: page.page, reason, text: toMarked(spans), box });
      lines = lines.filter((line) => !unwanted.includes(line));
    };
    setAside("handwriting", handwritingAmong(lines));
    setAside("neighbouring page", sliversOf(lines));
    setAside("header or footer", footersOf(lines));
    setAside("on a figure", lines.filter(isOnFigure));
    if (lines.every(isSpeck)) setAside("texture", lines);
    const columns = readingBlocks(lines)
      .map(printedRowsOf)
      .filter((rows) => rows.length > 0);
    const placed = new Set(columns.flat(2));
    setAside(
      "stray",
      lines.filter((line) => !placed.has(line)),
    );

    document.chain(columns.map((rows) => addColumn(document, page, rows)));
  },
};

const isSpeck = ({ spans }: Line): boolean =>
  spans.every(({ kind }) => kind === "text") && plainText(spans).trim().length <= LONGEST_SPECK;

function addColumn(document: DocumentGraph, page: DocumentNode<"page">, rows: Line[][]): DocumentNode {
  const around = (lines: Line[]) => ({
    page: page.page,
    box: unionOf(lines.map(({ box }) => box)),
    place: unionOf(lines.map(({ place }) => place)),
    confidence: mean(lines.map(({ confidence }) => confidence)),
  });
  const column = document.add("column", around(rows.flat()), page);
  const rowNodes = rows.map((lines) => {
    const row = document.add("row", around(lines), column);
    for (const line of lines) document.link(row, "contains", line);
    return row;
  });
  document.chain(rowNodes);
  return column;
}
