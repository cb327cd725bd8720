// Turns labels in the form of LABELLING.md into boxes, and adds them to pages.jsonl.
// node build/training/layout/data/import-labels.js PAGES FILE...
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import sharp from "sharp";
import type { Role } from "../../../src/document/roles.ts";
import type { Box } from "../../../src/image/geometry.ts";
import { graphOf, itemsOf, LABELS_FILE, type PageLabel, readLabels } from "./real-pages.ts";

/** The role of a block's first line, and of its others if that differs. */
const BLOCKS: Record<string, [Role, Role?]> = {
  Q: ["question", "continuation"],
  P: ["part", "continuation"],
  O: ["option", "continuation"],
  C: ["continuation"],
  H: ["heading"],
  N: ["note"],
  S: ["passage"],
  A: ["answer"],
  F: ["furniture"],
  L: ["caption"],
  W: ["stray"],
  X: ["stray"],
  G: ["figure"],
  g: ["figure"],
};

const rounded = (box: number[]): Box => box.map((edge) => Math.round(10 * edge) / 10) as Box;

const numbersIn = (ranges: string): number[] =>
  ranges.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });

async function labelOf(folder: string, name: string, blocks: string[]): Promise<PageLabel> {
  const document = graphOf(folder, name);
  const [items, [{ jpeg, textHeight }]] = [itemsOf(document), document.nodes("sheet")];
  const { width, height } = await sharp(jpeg).metadata();
  const label: PageLabel = { name, lines: [], figures: [] };
  for (const block of blocks) {
    if (block.startsWith("G[")) {
      const percents: number[] = JSON.parse(block.slice(1));
      label.figures.push(
        rounded(percents.map((percent, side) => (percent * (side % 2 ? height : width)) / 100 / textHeight)),
      );
      continue;
    }
    const [first, later = first] = BLOCKS[block[0]];
    for (const [at, number] of numbersIn(block.slice(1)).entries()) {
      const { kind, place } = items[number];
      if (kind === "line") label.lines.push([at === 0 ? first : later, ...rounded(place)]);
      if (block[0] === "G") label.figures.push(rounded(place));
    }
  }
  return label;
}

const [folder, ...files] = process.argv.slice(2);
const labels = new Map((existsSync(LABELS_FILE) ? readLabels() : []).map((label) => [label.name, label]));
for (const row of files.flatMap((file) => readFileSync(file, "utf8").split("\n"))) {
  const [name, ...blocks] = row.trim().split(/:?\s+/);
  if (blocks.length > 0 && blocks[0] !== "skip") labels.set(name, await labelOf(folder, name, blocks));
}
const sorted = [...labels.values()].sort((a, b) => a.name.localeCompare(b.name));
writeFileSync(LABELS_FILE, sorted.map((label) => `${JSON.stringify(label)}\n`).join(""));
