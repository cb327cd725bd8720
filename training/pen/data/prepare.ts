// Writes what the pen's trainer reads: `node prepare.js DATA OUT`, where DATA is a training folder.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Drawing, readDrawings, readHeldOut } from "./drawings.ts";

function write(drawings: Drawing[], folder: string): void {
  const index = {
    labels: drawings.map(({ label }) => label),
    writers: drawings.map(({ writer }) => writer ?? null),
    stroke_counts: drawings.map(({ strokes }) => strokes.length),
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "drawings.json"), JSON.stringify(index));
  writeFileSync(join(folder, "shapes.f32"), Float32Array.from(drawings.flatMap(({ shape }) => shape)));
}

const [data, out] = process.argv.slice(2);
write(readHeldOut(data), join(out, "held-out"));
write(readDrawings(data), out);
