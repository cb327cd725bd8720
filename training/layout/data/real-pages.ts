// Real pages and their labels. `pages.jsonl` holds boxes and roles alone; the text comes from reading the page again.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../../src/base/package-files.ts";
import { maxBy } from "../../../src/base/stats.ts";
import type { DocumentGraph } from "../../../src/document/graph.ts";
import type { DocumentNode } from "../../../src/document/nodes.ts";
import type { Role } from "../../../src/document/roles.ts";
import { loadDocument } from "../../../src/document/storage.ts";
import { areaOf, type Box, overlapOf, sharedArea } from "../../../src/image/geometry.ts";
import { itemOf } from "../../../src/layout/model/item.ts";
import { rowsOf } from "../../../src/layout/rows.ts";
import type { Page } from "./page.ts";

export const LABELS_FILE = packageFile("training/layout/pages.jsonl");

/** Boxes are in text heights on the flattened page. */
export interface PageLabel {
  name: string;
  /** In reading order. */
  lines: [Role, ...Box][];
  figures: Box[];
}

export const graphOf = (folder: string, name: string): DocumentGraph =>
  loadDocument(readFileSync(join(folder, `${name}.graph`)));

/** A page's lines from the top down, and then its drawings. A labeller names them by their places in this list. */
export function itemsOf(document: DocumentGraph): DocumentNode<"line" | "figure">[] {
  return [...rowsOf(document.nodes("line")).flat(), ...document.nodes("figure")];
}

export const readLabels = (): PageLabel[] =>
  readFileSync(LABELS_FILE, "utf8")
    .trim()
    .split("\n")
    .map((row) => JSON.parse(row));

/** Every eighth paper or photo, with all its pages. */
export const isHeldOut = (name: string): boolean => Number(/\d+/.exec(name)) % 8 === 3;

export function realPages(folder: string): { name: string; page: Page }[] {
  return readLabels()
    .filter(({ name }) => existsSync(join(folder, `${name}.graph`)))
    .map((label) => ({ name: label.name, page: labelled(graphOf(folder, label.name), label) }));
}

/** Readers change, so a line takes the label that it overlaps most, and one that no label meets is a stray. */
function labelled(document: DocumentGraph, { lines, figures }: PageLabel): Page {
  const isInFigure = (place: Box) => figures.some((figure) => sharedArea(figure, place) > areaOf(place) / 2);
  const boxes = lines.map(([, ...box]) => box);
  const started = new Set<number>();
  const ranked = itemsOf(document).map((node) => {
    const item = itemOf(node);
    const rank = maxBy(boxes.keys(), (at) => overlapOf(boxes[at], item.place)) ?? -1;
    if (item.isDrawing || rank < 0 || sharedArea(boxes[rank], item.place) === 0) {
      const role: Role = !isInFigure(item.place) ? "stray" : item.isDrawing ? "figure" : "caption";
      return { rank: Infinity, item: { ...item, role } };
    }
    const [role] = lines[rank];
    const goesOn = started.has(rank) && ["question", "part", "option"].includes(role);
    started.add(rank);
    return { rank, item: { ...item, role: goesOn ? "continuation" : role } };
  });
  return ranked.sort((a, b) => a.rank - b.rank || 0).map(({ item }) => item);
}
