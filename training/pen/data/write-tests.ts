// Writes symbols as the product does, for `pen.measuring.pens`: `node write-tests.js PEN STEPS`, with JSON in and out.
import { json } from "node:stream/consumers";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { inventStyle, styleFromGlyphs } from "../../../src/synth/hand/style.ts";
import { Writer } from "../../../src/synth/hand/writer.ts";
import { Pen } from "../../../src/synth/pen/pen.ts";
import { fromShape } from "../../../src/synth/pen/shape.ts";
import { randomFor } from "../../../src/synth/seeds.ts";

interface Request {
  /** Each writer's samples. */
  shown: { label: string; shape: number[]; form: number }[][];
  /** A writer beyond those is an invented one. */
  tests: { label: string; writer: number }[];
}

const SYMBOLS_AT_ONCE = 256;

const [folder, steps] = process.argv.slice(2);
const { shown, tests } = (await json(process.stdin)) as Request;
const pool = new WorkerPool(1);
const pen = new Pen((path) => pool.model(path), folder);
const random = randomFor("tests");

const writers: Writer[] = [];
for (const { writer } of tests) {
  const glyphs = shown.at(writer)?.map(({ label, shape, form }) => ({ label, strokes: fromShape(shape, form + 1) }));
  writers[writer] ??= await Writer.of(pen, glyphs ? styleFromGlyphs(glyphs) : inventStyle(writer));
}

const draw = (some: Request["tests"]) =>
  pen.draw(
    some.map(({ label, writer }) => writers[writer].order(label, random)),
    Number(steps),
  );
await draw(tests.slice(0, SYMBOLS_AT_ONCE));
const drawings = [];
const before = process.cpuUsage();
for (let at = 0; at < tests.length; at += SYMBOLS_AT_ONCE)
  drawings.push(...(await draw(tests.slice(at, at + SYMBOLS_AT_ONCE))));
const { user, system } = process.cpuUsage(before);
await pool.close();
const [shapes, forms] = [drawings.map((strokes) => strokes.flat(2)), drawings.map(({ length }) => length - 1)];
console.log(JSON.stringify({ shapes, forms, seconds: (user + system) / 1e6 }));
