// The graph's rows, and the room that its questions take up, as plain data for the stages that work on whole questions.

import type { DocumentGraph } from "../document/graph.ts";
import { joinLines } from "../document/join.ts";
import type { DocumentNode } from "../document/nodes.ts";
import { type Box, centreOf, contains } from "../image/geometry.ts";
import { marginsOf } from "./printed-rows.ts";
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
    const pages = document.sources(column, "contains", "page");
    const regions = pages
      .flatMap((page) => document.targets(page, "contains", "region"))
      .filter(({ label }) => label !== "figure");
    return rows.map(({ node, cells, spans, place }, at) => ({
      node,
      cells,
      spans,
      page: node.page,
      indent: place[0] - left,
      rightIndent: right - place[2],
      opensRegion: Math.max(
        0,
        ...regions.filter((region) => isFirstIn(region.place, place, rows)).map(({ confidence }) => confidence),
      ),
      linePitch: at === 0 ? Infinity : centreOf(place)[1] - centreOf(rows[at - 1].place)[1],
    }));
  });
}

function isFirstIn(region: Box, row: Box, rows: { place: Box }[]): boolean {
  return rows.find(({ place }) => contains(region, centreOf(place)))?.place === row;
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
