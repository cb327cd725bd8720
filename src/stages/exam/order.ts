import { runsOf } from "../../base/lists.ts";
import { maxBy, mean } from "../../base/stats.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import { toMarked } from "../../document/marked-text.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { plainOf } from "../../document/plain-text.ts";
import { hasRole, probabilityOf } from "../../document/roles.ts";
import { grow, sharedArea, unionOf } from "../../image/geometry.ts";
import { enumeratorsOf } from "../../layout/enumerators.ts";
import { agreedRoles } from "../../layout/lists.ts";
import { readingBlocks } from "../../layout/reading-order.ts";
import { rowsOf } from "../../layout/rows.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { layOut } from "./lay-out.ts";

/** The roles of the lines that are no part of the exam's text, each with the audit log's reason. */
const REASONS = { furniture: "header or footer", caption: "on a figure", figure: "on a figure", stray: "handwriting" };
const ASIDE = Object.keys(REASONS) as (keyof typeof REASONS)[];
/** More symbols than a figure's label mostly has, a figure's least confidence, and its captions' reach in text heights. */
const [LONGER_THAN_LABEL, LIKELY_FIGURE, CAPTION_REACH] = [8, 0.3, 2];

/** In print evidence. */
const ONE_SURE_GLYPH = 2;

type Line = DocumentNode<"line">;

/** Picks out the exam's own print, and puts it into columns and rows in reading order. */
export const orderStage: PageStage = {
  scope: "page",
  needs: ["lines", "figures"],
  adds: ["rows"],
  async run({ document, page, model }) {
    const successor = await layOut(document, page, model);
    const lines = document.targets(page, "contains", "line");
    for (const line of inMargin(lines)) line.roles &&= { ...line.roles, continuation: 0, furniture: 1 };
    const figures = document
      .targets(page, "contains", "figure")
      .filter((figure) => hasRole(figure, "figure") && figure.confidence > LIKELY_FIGURE);
    // A long line is a caption only where there is a figure to crop it with. Elsewhere it would be lost.
    const isOrphan = (line: Line) =>
      hasRole(line, "caption") &&
      line.printEvidence > 0 &&
      plainOf(line).length >= LONGER_THAN_LABEL &&
      !figures.some(({ place }) => sharedArea(grow(place, CAPTION_REACH), line.place) > 0);
    // The layout model has seen no picture without print, and makes a question of its likeliest speck.
    const hasPrint = lines.some(({ printEvidence }) => printEvidence >= ONE_SURE_GLYPH);
    const kept = lines.filter((line) => hasPrint && (!hasRole(line, ...ASIDE) || isOrphan(line)));
    for (const line of lines.filter((one) => !kept.includes(one))) {
      const reason = REASONS[maxBy(ASIDE, (role) => probabilityOf(line, role)) ?? "stray"];
      document.record("set-aside", { page: page.page, reason, text: toMarked(line.spans), box: line.box });
    }
    const columns = readingBlocks(kept, successor).map(rowsOf);
    for (const row of columns.flat()) continueQuestionIn(row);
    for (const [line, roles] of agreedRoles(columns.flat(2))) line.roles = roles;
    document.chain(columns.map((rows) => addColumn(document, page, rows.flatMap(partedAtQuestions))));
  },
};

/** A heading starts a row. What seems one after a question's opening is the rest of that, beyond a gap. */
function continueQuestionIn([first, ...rest]: Line[]): void {
  if (!hasRole(first, "question")) return;
  for (const line of rest.filter((one) => hasRole(one, "heading") && enumeratorsOf(plainOf(one)).length === 0))
    line.roles &&= { ...line.roles, heading: 0, continuation: probabilityOf(line, "heading", "continuation") };
}

/** No text goes on further out than all of a page's question numbers. What stands there is a sealing line's, or the like. */
function inMargin(lines: Line[]): Line[] {
  const lefts = lines.filter((line) => hasRole(line, "question")).map(({ place }) => place[0]);
  const isOutside = ({ place }: Line) => lefts.length > 1 && lefts.every((left) => place[2] < left);
  return lines.filter(
    (line) => hasRole(line, "continuation") && plainOf(line).length < LONGER_THAN_LABEL && isOutside(line),
  );
}

/** Short questions may share a row where there are no columns. An empty bracket before a number stays with it. */
const partedAtQuestions = (row: Line[]): Line[][] =>
  runsOf(row, (before, line) => !hasRole(line, "question") || /^[(（)）\s_]*$/.test(plainOf(before)));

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
