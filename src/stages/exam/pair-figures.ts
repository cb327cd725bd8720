import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { type Box, unionOf } from "../../image/geometry.ts";
import { assignFigures, pairScore } from "../../layout/pairing.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";

const MAX_FIGURES = 6;
const NAMES_A_FIGURE = /图|\b(?:fig(?:ure)?s?|diagram|graph(?:ed)?|shown|picture|below|following)\b/i;
/** A drawing with this share of straight lines is printed, even if no question names it. */
const SURELY_PRINTED = 0.75;
/** How far, in text heights, the last question of a column may reach below its text. */
const LAST_REACH = 14;

/** Gives each figure to at most one question, by min-cost flow. Pupils' sketches are left unpaired. */
export const pairFiguresStage: DocumentStage = {
  scope: "document",
  needs: ["questions", "figures"],
  adds: ["pairs"],
  run({ document }) {
    for (const page of document.nodes("page")) {
      const figures = document.targets(page, "contains", "figure");
      const columns = document.targets(page, "contains", "column");
      const areas = columns.flatMap((column) => areasIn(document, column));
      const extent = unionOf([...columns, ...figures].map(({ place }) => place));
      const scores = figures.map((figure) =>
        areas.map(({ question, area }) => {
          const isNamed = NAMES_A_FIGURE.test([question.stem, ...question.parts.map(({ text }) => text)].join(" "));
          // Naming a figure draws one from nearby, and lowers the bar for what counts as printed.
          const belief = isNamed ? 2.5 * (figure.confidence - 0.1) : 8 * (figure.confidence - SURELY_PRINTED) - 1;
          return pairScore(figure.place, area, extent) + Math.min(1, belief) - (isNamed ? 0.9 : 0.3);
        }),
      );
      assignFigures(scores, MAX_FIGURES).forEach((chosen, at) => {
        if (chosen !== undefined) document.link(figures[at], "illustrates", areas[chosen].question);
      });
    }
  },
};

/** The space that each question has in a column: its full width, down to whatever comes next. */
function areasIn(
  document: DocumentGraph,
  column: DocumentNode<"column">,
): { question: DocumentNode<"question">; area: Box }[] {
  const [left, , right, bottom] = column.place;
  const rows = document.targets(column, "contains", "row");
  const owners = rows.map((row) => document.sources(row, "contains", "question").at(0));
  return [...new Set(owners)].flatMap((question) => {
    if (!question) return [];
    const next = rows.at(owners.lastIndexOf(question) + 1);
    const area: Box = [left, rows[owners.indexOf(question)].place[1], right, next?.place[1] ?? bottom + LAST_REACH];
    return area[3] > area[1] ? [{ question, area }] : [];
  });
}
