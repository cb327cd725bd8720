import { maxBy } from "../../base/stats.ts";
import { type Area, areasOn } from "../../layout/graph-rows.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { OPTION_LABEL } from "../../layout/labels.ts";
import { type AnswerPlaces, answerScore } from "../../exam/answers/places.ts";
import { type Box, centreOf, heightOf, overlapX, overlapY } from "../../image/geometry.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";

type Writing = DocumentNode<"writing">;

/** A choice's place, its confidence and its size must add up to this. */
const LEAST_SCORE = 2.5;
/** An entry less sure than this stays among the handwriting, and is not given as the answer. */
const LEAST_CONFIDENCE = 0.08;
/** In text heights: writing further than this from every question belongs to none. */
const MAX_DISTANCE = 25;

/** Gives each line of handwriting to its question, and picks out the final answers. */
export const bindWritingStage: DocumentStage = {
  scope: "document",
  needs: ["questions", "handwriting"],
  adds: ["answers"],
  run({ document }) {
    for (const page of document.nodes("page")) {
      const writings = document.targets(page, "contains", "writing");
      const areas = areasOn(document, page).map((area) => ({ ...area, places: placesOf(document, area, page.page) }));
      const owners = new Map([...choicesFor(areas, writings), ...entriesFor(areas, writings)]);
      for (const writing of writings) {
        const answered = owners.get(writing);
        const question = answered ?? nearest(areas, writing.place)?.question;
        if (question) document.link(question, "contains", writing);
        if (!answered) continue;
        document.link(writing, "answers", answered);
        document.record("answered", { page: page.page, number: answered.number, text: writing.text, box: writing.box });
      }
    }
  },
};

function placesOf(document: DocumentGraph, { question, place }: Area, page: number): AnswerPlaces {
  const rows = document
    .targets(question, "contains", "row")
    .filter((row) => row.page === page && overlapX(row.place, place) > 0);
  const lines = rows.map((row) => document.targets(row, "contains", "line"));
  const firstOption = lines.findIndex((cells, at) => at > 0 && cells.some(({ text }) => OPTION_LABEL.test(text)));
  const stemEnd = rows.at(firstOption < 0 ? -1 : firstOption - 1)?.place ?? place;
  return { slots: lines.flat().flatMap(({ slots }) => slots ?? []), stemEnd, area: place };
}

/** The best pairs first, so that no letter answers two questions. */
function choicesFor(areas: (Area & { places: AnswerPlaces })[], writings: Writing[]): [Writing, Area["question"]][] {
  const pairs = areas
    .filter(({ question }) => question.type === "multiple-choice")
    .flatMap(({ question, places }) =>
      writings
        .filter(({ role }) => role === "choice")
        .map((writing) => {
          const size = Math.min(0.5, 0.5 * (heightOf(writing.place) - 1));
          // A lone letter may name a point in a sketch.
          const several = writing.text.length > 1 ? 0.4 : 0;
          return {
            question,
            writing,
            score: answerScore(writing.place, places) + 2 * writing.confidence + size + several,
          };
        }),
    );
  const chosen: [Writing, Area["question"]][] = [];
  for (const { writing, question, score } of pairs.sort((a, b) => b.score - a.score)) {
    if (score >= LEAST_SCORE && chosen.every((pair) => pair[0] !== writing && pair[1] !== question))
      chosen.push([writing, question]);
  }
  return chosen;
}

/** What stands in each slot of the other questions, in the slots' order. */
function entriesFor(areas: (Area & { places: AnswerPlaces })[], writings: Writing[]): [Writing, Area["question"]][] {
  return areas
    .filter(({ question }) => question.type !== "multiple-choice")
    .flatMap(({ question, places }) =>
      places.slots.flatMap((slot): [Writing, Area["question"]][] => {
        const within = writings.filter(
          ({ role, place }) => role !== "working" && overlapX(place, slot) > 0 && overlapY(place, slot) > -0.8,
        );
        const entry = maxBy(within, ({ place, role }) => overlapY(place, slot) + Number(role === "entry"));
        return entry && entry.confidence >= LEAST_CONFIDENCE ? [[entry, question]] : [];
      }),
    );
}

function nearest(areas: Area[], place: Box): Area | undefined {
  const [x, y] = centreOf(place);
  const distance = ({ place: area }: Area) =>
    Math.max(0, area[0] - x, x - area[2]) + 3 * Math.max(0, area[1] - 0.5 - y, y - area[3] + 0.5);
  // What is written above a page's first question is mostly a name or a mark.
  const near = areas.filter((area) => distance(area) < MAX_DISTANCE && y > area.place[1] - 4);
  return maxBy(near, (area) => -distance(area));
}
