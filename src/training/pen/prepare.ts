// Writes what the pen's trainer reads: `node prepare.js DATA OUT`, where DATA is a training folder.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readDrawings } from "./drawings.ts";

const [data, out] = process.argv.slice(2);
const drawings = readDrawings(data);
const index = {
  labels: drawings.map(({ label }) => label),
  writers: drawings.map(({ writer }) => writer ?? null),
  stroke_counts: drawings.map(({ strokes }) => strokes.length),
};
mkdirSync(out, { recursive: true });
writeFileSync(join(out, "drawings.json"), JSON.stringify(index));
writeFileSync(join(out, "shapes.f32"), Float32Array.from(drawings.flatMap(({ shape }) => shape)));
