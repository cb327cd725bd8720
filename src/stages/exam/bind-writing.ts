import { groupBy } from "../../base/lists.ts";
import { maxBy } from "../../base/stats.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import { toMarked } from "../../document/marked-text.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { plainOf } from "../../document/plain-text.ts";
import { textSpans } from "../../document/spans.ts";
import { type AnswerPlaces, answerScore } from "../../exam/answers/places.ts";
import { type Box, centreOf, grow, heightOf, overlapX, overlapY, sharedArea, unionOf } from "../../image/geometry.ts";
import { isOption } from "../../layout/cell.ts";
import { type Area, areasOn } from "../../layout/graph-rows.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";

type Writing = DocumentNode<"writing">;

/** A choice's place, its confidence and its size must add up to this. */
const LEAST_SCORE = 2.5;
/** Other letters that score within this of the best may be the answer instead. */
const CLOSE_SCORE = 1;
/** An entry less sure than this stays among the handwriting, and is not given as the answer. */
const LEAST_CONFIDENCE = 0.08;
/** In text heights: writing further than this from every question belongs to none. */
const MAX_DISTANCE = 25;
/** What a choice gains by being surely read, larger than print, and of several letters: a lone one may name a point. */
const BONUS = { sure: 2, large: 0.5, several: 0.4 };
/** In text heights: how far above or below its slot an entry may stand. */
const OFF_SLOT = 0.8;
/** In text heights: working starts a little above its question's row, and what is far above the first is a name or a mark. */
const [HEAD_START, FAR_ABOVE] = [0.5, 4];
/** In text heights: a tick or a cross this near an answer is for that answer. */
const BY_ANSWER = 1;
/** People write beside a question more readily than above or below it. */
const VERTICAL_COST = 3;

/** Gives each line of handwriting to its question, and picks out the final answers. */
export const bindWritingStage: DocumentStage = {
  scope: "document",
  needs: ["questions", "handwriting"],
  uses: ["lines", "rows"],
  adds: ["answers"],
  run({ document }) {
    for (const page of document.nodes("page")) {
      const writings = document.targets(page, "contains", "writing");
      const areas = areasOn(document, page).map((area) => ({ ...area, places: placesOf(document, area, page.page) }));
      const owners = new Map([...choicesFor(areas, writings), ...entriesFor(areas, writings)]);
      for (const [writing, question] of pickedAnswers(document, page, areas, new Set(owners.values()))) {
        writings.push(writing);
        owners.set(writing, question);
      }
      for (const grade of document.targets(page, "contains", "grade")) {
        const [, answered] =
          [...owners].find(([{ place }]) => sharedArea(grow(place, BY_ANSWER), grade.place) > 0) ?? [];
        const question = answered ?? nearest(areas, grade.place)?.question;
        if (question) document.link(question, "contains", grade);
      }
      for (const writing of writings) {
        const answered = owners.get(writing);
        const inSlot = areas.find(({ places }) => places.slots.some((slot) => sharedArea(slot, writing.place) > 0));
        const question = answered ?? (inSlot ?? nearest(areas, writing.place))?.question;
        if (question) document.link(question, "contains", writing);
        if (!answered) continue;
        document.link(writing, "answers", answered);
        document.record("answered", {
          page: page.page,
          number: answered.number,
          text: toMarked(writing.spans),
          box: writing.box,
        });
      }
    }
  },
};

/** For each question with no written answer, all that is picked in it as one line of writing. */
function pickedAnswers(
  document: DocumentGraph,
  page: DocumentNode<"page">,
  areas: Area[],
  answered: Set<Area["question"]>,
): [Writing, Area["question"]][] {
  const picks = groupBy(document.targets(page, "contains", "pick"), ({ place }) => nearest(areas, place)?.question);
  return [...picks].flatMap(([question, own]): [Writing, Area["question"]][] => {
    if (!question || answered.has(question)) return [];
    const areLetters = own.every((pick) => /^[A-H]+$/.test(plainOf(pick)));
    const texts = own.map(plainOf).sort();
    // Pupils also ring the options that they are weighing up.
    const confidence = Math.min(...own.map((pick) => pick.confidence)) / own.length;
    const spans = own.length === 1 ? own[0].spans : textSpans(texts.join(areLetters ? "" : ", "), { source: "glyphs" });
    const [box, place] = [unionOf(own.map((pick) => pick.box)), unionOf(own.map((pick) => pick.place))];
    return [
      [document.add("writing", { page: page.page, box, place, confidence, spans, role: "choice" }, page), question],
    ];
  });
}

function placesOf(document: DocumentGraph, { question, place }: Area, page: number): AnswerPlaces {
  const rows = document
    .targets(question, "contains", "row")
    .filter((row) => row.page === page && overlapX(row.place, place) > 0);
  const lines = rows.map((row) => document.targets(row, "contains", "line"));
  const firstOption = lines.findIndex((cells, at) => at > 0 && cells.some(isOption));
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
          const size = BONUS.large * Math.min(1, heightOf(writing.place) - 1);
          const several = plainOf(writing).length > 1 ? BONUS.several : 0;
          return {
            question,
            writing,
            isInPlace: places.slots.length === 0 || places.slots.some((slot) => isIn(writing, slot)),
            score: answerScore(writing.place, places) + BONUS.sure * writing.confidence + size + several,
          };
        }),
    );
  const chosen: [Writing, Area["question"]][] = [];
  for (const { writing, question, score, isInPlace } of pairs.sort(
    (a, b) => rednessOf(a.writing) - rednessOf(b.writing) || b.score - a.score,
  )) {
    if (score < LEAST_SCORE || chosen.some((pair) => pair[0] === writing || pair[1] === question)) continue;
    chosen.push([writing, question]);
    const isRival = (other: (typeof pairs)[number]) =>
      other.question === question &&
      !other.writing.isRed &&
      other.score > score - CLOSE_SCORE &&
      plainOf(other.writing) !== plainOf(writing);
    writing.isContested = writing.isRed || !isInPlace || pairs.some(isRival);
  }
  return chosen;
}

/** What stands in each slot of the other questions, in the slots' order. */
function entriesFor(areas: (Area & { places: AnswerPlaces })[], writings: Writing[]): [Writing, Area["question"]][] {
  const slots = areas
    .filter(({ question }) => question.type !== "multiple-choice")
    .flatMap(({ question, places }) => places.slots.map((place, index) => ({ question, place, index })));
  // Writing that reaches into two slots, as in a table, fills one.
  const bySlot = groupBy(
    writings.filter(({ role }) => role !== "working"),
    (writing) =>
      maxBy(
        slots.filter(({ place }) => isIn(writing, place)),
        ({ place }) => overlapY(writing.place, place) + overlapX(writing.place, place),
      ),
  );
  return slots.flatMap((slot): [Writing, Area["question"]][] => {
    const own = bySlot.get(slot) ?? [];
    const entry = maxBy(
      own.every(({ isRed }) => isRed) ? own : own.filter(({ isRed }) => !isRed),
      ({ place, role }) => overlapY(place, slot.place) + Number(role === "entry"),
    );
    if (!entry || entry.confidence < LEAST_CONFIDENCE) return [];
    entry.slot = slot.index;
    // A lone letter in a blank is mostly a misread digit.
    entry.isContested = entry.isRed || entry.role === "choice";
    return [[entry, slot.question]];
  });
}

const rednessOf = ({ isRed }: Writing): number => Number(isRed ?? false);

const isIn = ({ place }: Writing, slot: Box): boolean => overlapX(place, slot) > 0 && overlapY(place, slot) > -OFF_SLOT;

function nearest(areas: Area[], place: Box): Area | undefined {
  const [x, y] = centreOf(place);
  const distance = ({ place: area }: Area) =>
    Math.max(0, area[0] - x, x - area[2]) +
    VERTICAL_COST * Math.max(0, area[1] - HEAD_START - y, y - area[3] + HEAD_START);
  const near = areas.filter((area) => distance(area) < MAX_DISTANCE && y > area.place[1] - FAR_ABOVE);
  return maxBy(near, (area) => -distance(area));
}
