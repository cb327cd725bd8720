import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { type Formula, type Glyph, select, strokesOf, treeOf } from "../../../src/ink/formula.ts";
import { type InkRecord, readCrohmeFolder, toStroke } from "../../../src/input/crohme.ts";
import { usualLabel } from "../../../src/latex/aliases.ts";
import { childrenOf, type Edge, isValidTree } from "../../../src/latex/tree.ts";

export interface Expression extends Formula {
  id: string;
  writer?: string;
  /** Its writer is kept out of training, for calibration and for choosing between models. */
  heldOut: boolean;
}

const HELD_OUT_ONE_IN = 14;

export function readJsonLines<T>(path: string): T[] {
  const lines = gunzipSync(readFileSync(path)).toString("utf8").split("\n");
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** The expressions in a training folder that have a valid tree: from `math-ink.jsonl.gz`, or else its InkML files. */
export function readExpressions(folder: string): Expression[] {
  const packed = join(folder, "math-ink.jsonl.gz");
  const records = existsSync(packed) ? readJsonLines<InkRecord>(packed) : readCrohmeFolder(folder);
  return records.flatMap((record) => {
    const glyphs = record.symbols.map(({ label, strokes }) => ({
      label,
      strokes: strokes.toSorted((a, b) => a - b).map((index) => toStroke(record.strokes[index])),
    }));
    const formula = { glyphs, edges: record.edges ?? [] };
    if (glyphs.length === 0 || glyphs.some(({ strokes }) => strokes.length === 0)) return [];
    if (!isValidTree(treeOf(formula))) return [];
    const started = record.symbols.map(({ strokes }) => Math.min(...strokes));
    const asWritten = [...glyphs.keys()].sort((a, b) => started[a] - started[b]);
    return [
      {
        ...withEllipses(select(formula, asWritten)),
        id: record.id,
        writer: record.writer,
        heldOut: isHeldOut(record.writer),
      },
    ];
  });
}

/** Lone symbols from `letters.jsonl.gz` and `symbols.jsonl.gz`, where the folder has them. */
export function readLoneGlyphs(folder: string): Glyph[] {
  return ["letters.jsonl.gz", "symbols.jsonl.gz"]
    .map((name) => join(folder, name))
    .filter((path) => existsSync(path))
    .flatMap((path) => readJsonLines<{ label: string; strokes: number[][] }>(path))
    .map(({ label, strokes }) => ({ label: usualLabel(label), strokes: strokes.map(toStroke) }));
}

function isHeldOut(writer: string | undefined): boolean {
  const hash = [...(writer ?? "")].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 65521, 0);
  return writer !== undefined && hash % HELD_OUT_ONE_IN === 0;
}

/** Some of CROHME's sources label an ellipsis as three full stops. Makes it one symbol everywhere. */
function withEllipses(formula: Formula): Formula {
  const children = childrenOf(treeOf(formula));
  for (const first of formula.glyphs.keys()) {
    const second = children[first].right ?? -1;
    const third = children[second]?.right ?? -1;
    const dots = [first, second, third].map((index) => formula.glyphs[index]);
    if (!dots.every((glyph) => glyph?.label === ".")) continue;
    const merged = {
      glyphs: formula.glyphs.with(first, { label: "\\ldots", strokes: strokesOf(dots) }),
      edges: formula.edges.map(([parent, ...rest]): Edge => [parent === third ? first : parent, ...rest]),
    };
    const kept = [...formula.glyphs.keys()].filter((index) => index !== second && index !== third);
    return withEllipses(select(merged, kept));
  }
  return formula;
}
