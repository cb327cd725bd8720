import type { DocumentNode } from "../../document/nodes.ts";
import { plainText } from "../../document/plain-text.ts";
import { printedSpans } from "../../document/question-text.ts";
import { probabilityOf } from "../../document/roles.ts";
import { allMatches, says } from "../../exam/locale/index.ts";
import { type Box, grow, sharedArea, unionOf } from "../../image/geometry.ts";
import { areasOn } from "../../layout/graph-rows.ts";
import { assignFigures, pairScore } from "../../layout/pairing.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";

const MAX_FIGURES = 6;
/** A figure this sure is printed, even if no question names it. The detector's confidence runs lower, and
 * the layout model must agree. */
const SURELY_PRINTED = { drawn: 0.88, detected: 0.6, role: 0.85 };
/** What a pairing gains if the question's text speaks of the figure. */
const EXPECTED = 0.5;
/** In text heights: how far outside its question's area a figure may lie. */
const NEAR = 1.5;

/** Gives each figure to at most one question, by min-cost flow. Pupils' sketches are left unpaired. */
export const pairFiguresStage: DocumentStage = {
  scope: "document",
  needs: ["questions", "figures"],
  uses: ["rows"],
  adds: ["pairs"],
  run({ document }) {
    for (const page of document.nodes("page")) {
      const figures = document.targets(page, "contains", "figure");
      const columns = document.targets(page, "contains", "column");
      const areas = areasOn(document, page);
      const extent = unionOf([...columns, ...figures].map(({ place }) => place));
      const expected = areas.map(({ question, place: area }) => expectedFigures(question, area, figures));
      const scores = figures.map((figure) =>
        areas.map(({ place: area }, at) => {
          const isPrinted = expected[at].includes(figure) || isSure(figure);
          return isPrinted ? pairScore(figure.place, area, extent) + (expected[at].includes(figure) ? EXPECTED : 0) : 0;
        }),
      );
      assignFigures(scores, MAX_FIGURES).forEach((chosen, at) => {
        if (chosen !== undefined) document.link(figures[at], "illustrates", areas[chosen].question);
      });
    }
  },
};

const isSure = (figure: DocumentNode<"figure">): boolean =>
  figure.confidence >= SURELY_PRINTED[figure.isDetected ? "detected" : "drawn"] &&
  probabilityOf(figure, "stray", "furniture") < 1 - SURELY_PRINTED.role;

/** The likeliest drawings in or by a question's area, as many as its text speaks of. */
function expectedFigures(
  question: DocumentNode<"question">,
  area: Box,
  figures: DocumentNode<"figure">[],
): DocumentNode<"figure">[] {
  const text = plainText(printedSpans({ ...question.content, options: [] }));
  if (!says("namesFigure", text)) return [];
  const labels = new Set(allMatches("figureNumber", text.normalize("NFKC")));
  const promise = ({ place, confidence }: DocumentNode<"figure">) =>
    confidence ** 3 * Math.sqrt(sharedArea(place, grow(area, NEAR)));
  return figures
    .filter((figure) => promise(figure) > 0)
    .sort((a, b) => promise(b) - promise(a))
    .slice(0, Math.max(1, labels.size));
}
