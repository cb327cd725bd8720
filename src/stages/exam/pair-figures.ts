import { areasOn } from "../../layout/graph-rows.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { assignFigures, pairScore } from "../../layout/pairing.ts";
import { type Box, grow, sharedArea, unionOf } from "../../image/geometry.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";

const MAX_FIGURES = 6;
const NAMES_A_FIGURE =
  /图(?![象像]|书)|图[象像]如|\b(?:fig(?:ure)?s?|diagram|graphed|(?:following|this) graph|graph (?:below|above)|shown|picture)\b/i;
/** A drawing this sure is printed, even if no question names it. */
const SURELY_PRINTED = 0.88;

/** Gives each figure to at most one question, by min-cost flow. Pupils' sketches are left unpaired. */
export const pairFiguresStage: DocumentStage = {
  scope: "document",
  needs: ["questions", "figures"],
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
          const isPrinted = expected[at].includes(figure) || figure.confidence >= SURELY_PRINTED;
          return isPrinted ? pairScore(figure.place, area, extent) + (expected[at].includes(figure) ? 0.5 : 0) : 0;
        }),
      );
      assignFigures(scores, MAX_FIGURES).forEach((chosen, at) => {
        if (chosen !== undefined) document.link(figures[at], "illustrates", areas[chosen].question);
      });
    }
  },
};

/** The likeliest drawings in or by a question's area, as many as its text speaks of. */
function expectedFigures(
  question: DocumentNode<"question">,
  area: Box,
  figures: DocumentNode<"figure">[],
): DocumentNode<"figure">[] {
  const text = [question.stem, ...question.parts.map((part) => part.text)].join(" ");
  if (!NAMES_A_FIGURE.test(text)) return [];
  const labels = new Set(text.normalize("NFKC").match(/(?<=(?:图|fig\.?|figure) ?\(?)[\d甲乙丙]/gi));
  const promise = ({ place, confidence }: DocumentNode<"figure">) =>
    confidence ** 3 * Math.sqrt(sharedArea(place, grow(area, 1.5)));
  return figures
    .filter((figure) => promise(figure) > 0)
    .sort((a, b) => promise(b) - promise(a))
    .slice(0, Math.max(1, labels.size));
}
