// The graph's rows, and the room that its questions take up, as plain data for the stages that work on whole questions.

import { quantile } from "../base/stats.ts";
import type { DocumentGraph } from "../document/graph.ts";
import { joinLines } from "../document/join.ts";
import type { DocumentNode } from "../document/nodes.ts";
import { type Box, centreOf, contains } from "../image/geometry.ts";
import { type Cell, isProse } from "./cell.ts";
import type { Row } from "./row.ts";

export interface GraphRow extends Row {
  node: DocumentNode<"row">;
  cells: DocumentNode<"line">[];
}

/** The space that a question has in one column: its full width, down to whatever comes next. */
export interface Area {
  question: DocumentNode<"question">;
  place: Box;
}

/** How far, in text heights, the last question of a column may reach below its text. */
const LAST_REACH = 14;
/** The shares of lines that may start before a column's left margin, and that end before its right one. */
const [LEFT_QUANTILE, RIGHT_QUANTILE] = [0.15, 0.9];

/** All rows, in reading order. */
export function rowsOf(document: DocumentGraph): GraphRow[] {
  const order = new Map(document.inReadingOrder("row").map((row, at) => [row, at]));
  const columns = document.inReadingOrder("column").sort((a, b) => a.page - b.page);
  return columns.flatMap((column) => {
    const own = document.targets(column, "contains", "row").sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
    const rows = own.map((node) => {
      const cells = document.targets(node, "contains", "line");
      return { node, cells, spans: joinLines(cells.map(({ spans }) => spans)), place: node.place };
    });
    const [left, right] = marginsOf(rows);
    const regions = document
      .sources(column, "contains", "page")
      .flatMap((page) => document.targets(page, "contains", "region"))
      .filter(({ label }) => !["figure", "table", "formula"].includes(label));
    const firstRows = regions.map((region) => rows.find(({ place }) => contains(region.place, centreOf(place)))?.node);
    return rows.map(({ node, cells, spans, place }, at) => ({
      node,
      cells,
      spans,
      page: node.page,
      indent: place[0] - left,
      rightIndent: right - place[2],
      opensRegion: Math.max(0, ...regions.map(({ confidence }, index) => (firstRows[index] === node ? confidence : 0))),
      linePitch: at === 0 ? Infinity : centreOf(place)[1] - centreOf(rows[at - 1].place)[1],
    }));
  });
}

/** The left and right margins of a column's text. */
function marginsOf(cells: readonly Cell[]): [left: number, right: number] {
  const text = cells.filter(isProse);
  const edges = (side: number) => (text.length > 0 ? text : cells).map(({ place }) => place[side]);
  return [quantile(edges(0), LEFT_QUANTILE), quantile(edges(2), RIGHT_QUANTILE)];
}

export function areasOn(document: DocumentGraph, page: DocumentNode<"page">): Area[] {
  return document.targets(page, "contains", "column").flatMap((column) => {
    const [left, , right, bottom] = column.place;
    const rows = document.targets(column, "contains", "row");
    const owners = rows.map((row) => document.sources(row, "contains", "question").at(0));
    return [...new Set(owners)].flatMap((question) => {
      if (!question) return [];
      const next = rows.at(owners.lastIndexOf(question) + 1);
      const place: Box = [left, rows[owners.indexOf(question)].place[1], right, next?.place[1] ?? bottom + LAST_REACH];
      return place[3] > place[1] ? [{ question, place }] : [];
    });
  });
}
