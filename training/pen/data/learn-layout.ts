// Measures the spacing of a training folder's ink, and writes it to a model folder: `node learn-layout.js DATA MODEL`.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { splitWriters } from "./drawings.ts";
import { measureLayout } from "./measure-layout.ts";

const [data, model] = process.argv.slice(2);
const measures = measureLayout(splitWriters(data).training);
writeFileSync(join(model, "layout.json"), `${JSON.stringify({ version: 1, measures })}\n`);
