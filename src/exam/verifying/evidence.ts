// What the pixels of a question's own part of the page say, apart from any text that claims to be its reading.

import { groupBy } from "../../base/lists.ts";
import { median, sum } from "../../base/stats.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode, NodeKind } from "../../document/nodes.ts";
import { probabilityOf } from "../../document/roles.ts";
import type { Spans } from "../../document/spans.ts";
import { confidenceOf, spacedAtomsOf } from "../../document/spans.ts";
import {
  areaOf,
  type Box,
  centreOf,
  contains,
  grow,
  overlapX,
  overlapY,
  sharedArea,
  unionOf,
} from "../../image/geometry.ts";
import { areasOn, type GraphRow, rowsOf } from "../../layout/graph-rows.ts";
import { signsOf } from "../comparable.ts";

export interface Evidence {
  question: DocumentNode<"question">;
  rows: GraphRow[];
  /** Those of its rows. A second reading may change their spans. */
  lines: DocumentNode<"line">[];
  /** About how many printed characters among its rows are in none of them. */
  unread: number;
  /** About how many lines in its area were set aside though they are its own. */
  setAside: number;
  /** The mean doubt in its page's lines, which says how well the page can be read at all. */
  pageDoubt: number;
  /** What lies over it. */
  occlusions: DocumentNode<"cover">[];
  figures: DocumentNode<"figure">[];
  /** Whether the detector takes it for partly hidden. */
  isPartial: boolean;
  /** Whether far more bare paper follows it than follows the other questions of its page. */
  endsInGap: boolean;
  /** The number of the question after it, if there is one. */
  nextNumber?: string | null;
  /** Whether the question before or after it has its number, with no heading between them. */
  isRepeated: boolean;
  isOutsideAlphabet: boolean;
}

/** In text heights: about two rows. */
const WIDE_GAP = 2.5;
/** In text heights: how far above and below a question's rows an unread mark is still theirs. */
const ROW_MARGIN = 0.3;
/** In text heights: a mark this near a figure is its label, and no unread text. */
const LABEL_REACH = 1.5;
/** The chance that a printed line is a question's own, however sure the layout model is that it is not. */
const ASIDE_DOUBT = 0.05;
/** The print evidence of one sure glyph. */
const GLYPH_EVIDENCE = 2;
/** The share of a question's print that a partly hidden region must hold. With less, the region is a neighbour's. */
const IN_PARTIAL = 0.6;
/** In text heights: how far below a question's print an occlusion may hide its next rows. */
const NEXT_ROWS = 2.5;
/** In text heights: an occlusion that overlaps less only grazes the question. */
const LEAST_HIDDEN = { width: 1.5, height: 0.6 };
/**
 * A patch is a figure's shading if this share of it lies within `margin` text heights of the figure, and it has under
 * this share of the figure's area. A larger one may be an occlusion that was itself taken for a figure.
 */
const SHADING = { inside: 0.8, margin: 0.5, largest: 0.65 };

/** For each question, in order. */
export function evidenceIn(document: DocumentGraph): Evidence[] {
  const rows = rowsOf(document);
  const places = new Map(rows.map(({ node }, at) => [node, at]));
  const areas = document.nodes("page").flatMap((page) => areasOn(document, page).map((area) => ({ ...area, page })));
  const questions = document.inReadingOrder("question").map((question) => {
    const own = document.targets(question, "contains", "row").flatMap((node) => places.get(node) ?? []);
    return { question, rows: own.map((at) => rows[at]), gap: rows.at(Math.max(...own) + 1)?.linePitch ?? Infinity };
  });
  const doubts = new Map(
    [...groupBy(rows, ({ page }) => page)].map(([page, own]) => [
      page,
      1 - median(own.map(({ node }) => node.confidence)),
    ]),
  );
  return questions.map(({ question, rows: own, gap }, at) => {
    const around = areas
      .filter((area) => area.question === question)
      .map(({ page, place }) => surroundingsOf(document, page, place, own));
    const figures = around.flatMap((found) => found.figures);
    const usualGaps = questions
      .filter((other) => other.question !== question && other.question.page === question.page && other.gap < Infinity)
      .map((other) => other.gap);
    return {
      question,
      rows: own,
      lines: own.flatMap(({ cells }) => cells),
      unread: sum(around.map(({ unread }) => unread)),
      setAside: sum(around.map(({ setAside }) => setAside)),
      pageDoubt: doubts.get(question.page) ?? 0,
      occlusions: around.flatMap(({ occlusions }) => occlusions),
      figures,
      isPartial: around.some(({ isPartial }) => isPartial),
      endsInGap:
        figures.length === 0 && usualGaps.length > 0 && gap < Infinity && gap > Math.max(...usualGaps) + WIDE_GAP,
      isRepeated: [
        ...document.sources(question, "next", "question"),
        ...document.targets(question, "next", "question"),
      ].some(({ number }) => number !== null && number === question.number),
      isOutsideAlphabet: document.nodes("page").some((page) => page.page === question.page && page.isOutsideAlphabet),
      nextNumber: questions.at(at + 1)?.question.number,
    };
  });
}

/** What a page holds in a question's area, besides its rows. */
function surroundingsOf(document: DocumentGraph, page: DocumentNode<"page">, area: Box, rows: GraphRow[]) {
  const onPage = <Kind extends NodeKind>(kind: Kind) => document.targets(page, "contains", kind);
  const printed = unionOf(
    rows.filter((row) => row.page === page.page && overlapX(row.node.place, area) > 0).map(({ node }) => node.place),
  );
  const figures = onPage("figure");
  const isAmongRows = ({ place }: { place: Box }) =>
    contains([area[0], printed[1] - ROW_MARGIN, area[2], printed[3] + ROW_MARGIN], centreOf(place)) &&
    !figures.some((figure) => contains(grow(figure.place, LABEL_REACH), centreOf(place)));
  const strays = onPage("line").filter(
    (line) => isAmongRows(line) && document.sources(line, "contains", "row").length === 0,
  );
  const outside = onPage("line").filter(
    (line) =>
      contains(area, centreOf(line.place)) &&
      line.printEvidence > 0 &&
      document.sources(line, "contains", "row").length === 0,
  );
  return {
    setAside: sum(outside.map((line) => 1 - probabilityOf(line, "furniture", "caption", "stray") + ASIDE_DOUBT)),
    // One stray glyph is mostly a speck.
    unread:
      onPage("unread").filter(isAmongRows).length +
      sum(strays.map(({ printEvidence }) => Math.max(0, printEvidence / GLYPH_EVIDENCE - 1))),
    occlusions: onPage("cover").filter(({ place }) => hides(place, area, printed, figures)),
    figures: figures.filter((figure) => sharedArea(figure.place, area) > 0),
    isPartial: onPage("region").some(
      ({ label, place }) => label === "partial" && sharedArea(place, printed) > IN_PARTIAL * areaOf(printed),
    ),
  };
}

/** Whether a patch lies on a question's rows or where its next would be, and is no shaded part of a figure. */
function hides(occlusion: Box, area: Box, printed: Box, figures: { place: Box }[]): boolean {
  const reach: Box = [area[0], area[1], area[2], Math.min(area[3], printed[3] + NEXT_ROWS)];
  const isShading = figures.some(
    ({ place }) =>
      sharedArea(grow(place, SHADING.margin), occlusion) > SHADING.inside * areaOf(occlusion) &&
      areaOf(occlusion) < SHADING.largest * areaOf(place),
  );
  return (
    !isShading && overlapX(occlusion, reach) > LEAST_HIDDEN.width && overlapY(occlusion, reach) > LEAST_HIDDEN.height
  );
}

/** Each sign that was seen, with the probability that it is right. */
export function seenSigns(lines: readonly { spans: Spans }[]): { sign: string; confidence: number }[] {
  return lines
    .flatMap(({ spans }) => spacedAtomsOf(spans))
    .flatMap((atoms) => {
      const confidence = confidenceOf(atoms);
      return signsOf(atoms).map((sign) => ({ sign, confidence }));
    });
}
