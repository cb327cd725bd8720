import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Formula, strokesOf } from "../../../src/ink/formula.ts";
import type { InkRecord } from "../../../src/input/crohme.ts";
import { strokeIndices } from "../../../src/synth/formats/inkml.ts";

/** Leaves the recogniser's trainer its bending and slanting, and turns off its own ways of making new formulas. */
const ORDINARY_AUGMENTATION = { generated: 0, borrowed: 0, traced: 0, untidy: 0 };

/** Writes formulas as a training folder for the recogniser. Coordinates are rounded to whole numbers. */
export function writeTrialFolder(folder: string, formulas: readonly (Formula & { writer?: string })[]): void {
  const records = formulas.map(
    (formula, index): InkRecord => ({
      id: `${index}`,
      writer: formula.writer,
      strokes: strokesOf(formula.glyphs).map((stroke) => stroke.flat().map(Math.round)),
      symbols: strokeIndices(formula).map((strokes, i) => ({ label: formula.glyphs[i].label, strokes })),
      edges: formula.edges,
    }),
  );
  mkdirSync(folder, { recursive: true });
  const lines = records.map((record) => `${JSON.stringify(record)}\n`).join("");
  writeFileSync(join(folder, "math-ink.jsonl.gz"), gzipSync(lines, { level: 1 }));
  writeFileSync(join(folder, "shares.json"), JSON.stringify(ORDINARY_AUGMENTATION));
}
