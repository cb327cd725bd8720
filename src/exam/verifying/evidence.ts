// What the pixels of a question's own part of the page say, apart from any text that claims to be its reading.

import { sum } from "../../base/stats.ts";
import { areasOn, type GraphRow, rowsOf } from "../../layout/graph-rows.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode, NodeKind } from "../../document/nodes.ts";
import type { Piece } from "../questions/notation.ts";
import { symbolsOf } from "../comparable.ts";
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

export interface Evidence {
  question: DocumentNode<"question">;
  rows: GraphRow[];
  /** For each line of its rows, what was seen there. A second reading may change these. */
  seen: Map<DocumentNode<"line">, Piece[]>;
  /** About how many printed characters among its rows are in none of them. */
  unread: number;
  /** What lies over it. */
  covers: DocumentNode<"cover">[];
  figures: DocumentNode<"figure">[];
  /** Whether the detector takes it for partly hidden. */
  isPartial: boolean;
  /** Whether far more bare paper follows it than follows the other questions of its page. */
  endsInGap: boolean;
  /** The number of the question after it, if there is one. */
  nextNumber?: string | null;
}

/** In text heights: about two rows. */
const WIDE_GAP = 2.5;

/** For each question, in order. */
export function evidenceIn(document: DocumentGraph): Evidence[] {
  const rows = rowsOf(document);
  const places = new Map(rows.map(({ node }, at) => [node, at]));
  const areas = document.nodes("page").flatMap((page) => areasOn(document, page).map((area) => ({ ...area, page })));
  const questions = document.nodes("question").map((question) => {
    const own = document.targets(question, "contains", "row").flatMap((node) => places.get(node) ?? []);
    return { question, rows: own.map((at) => rows[at]), gap: rows.at(Math.max(...own) + 1)?.linePitch ?? Infinity };
  });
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
      seen: new Map(own.flatMap(({ cells }) => cells.map((line) => [line, line.pieces ?? [line]]))),
      unread: sum(around.map(({ unread }) => unread)),
      covers: around.flatMap(({ covers }) => covers),
      figures,
      isPartial: around.some(({ isPartial }) => isPartial),
      endsInGap:
        figures.length === 0 && usualGaps.length > 0 && gap < Infinity && gap > Math.max(...usualGaps) + WIDE_GAP,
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
    contains([area[0], printed[1] - 0.3, area[2], printed[3] + 0.3], centreOf(place)) &&
    !figures.some((figure) => contains(grow(figure.place, 1.5), centreOf(place)));
  const strays = onPage("line").filter(
    (line) => isAmongRows(line) && document.sources(line, "contains", "row").length === 0,
  );
  return {
    // A sure glyph gives 2 of print evidence, and one stray glyph is mostly a speck.
    unread:
      onPage("unread").filter(isAmongRows).length +
      sum(strays.map(({ printEvidence }) => Math.max(0, printEvidence / 2 - 1))),
    covers: onPage("cover").filter((cover) => hides(cover.place, area, printed, figures)),
    figures: figures.filter((figure) => sharedArea(figure.place, area) > 0),
    isPartial: onPage("region").some(
      ({ label, place }) => label === "partial" && sharedArea(place, printed) > 0.6 * areaOf(printed),
    ),
  };
}

/** Whether a patch lies on a question's rows or where its next would be, and is no shaded part of a figure. */
function hides(cover: Box, area: Box, printed: Box, figures: { place: Box }[]): boolean {
  const reach: Box = [area[0], area[1], area[2], Math.min(area[3], printed[3] + 2.5)];
  const isShading = figures.some(
    ({ place }) => sharedArea(grow(place, 0.5), cover) > 0.8 * areaOf(cover) && areaOf(cover) < 0.65 * areaOf(place),
  );
  return !isShading && overlapX(cover, reach) > 1.5 && overlapY(cover, reach) > 0.6;
}

/** Each symbol that was seen, with the chance that it is right. */
export function seenSymbols({ seen }: Pick<Evidence, "seen">): { symbol: string; confidence: number }[] {
  return [...seen.values()]
    .flat()
    .flatMap(({ text, confidence }) => symbolsOf(text).map((symbol) => ({ symbol, confidence })));
}
