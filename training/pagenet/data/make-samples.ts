// Writes one shard of what the page network's trainer reads: `node make-samples.js DATA PICTURES OUT SEED PAGES`.
// DATA is a training folder. PICTURES holds its figures, lines and words, unpacked.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Random } from "../../../src/base/random.ts";
import { WorkerPool } from "../../../src/runtime/pool.ts";
import { inventStyle } from "../../../src/synth/hand/style.ts";
import { drawTogether } from "../../../src/synth/hand/together.ts";
import { Writer } from "../../../src/synth/hand/writer.ts";
import { Pen } from "../../../src/synth/pen/pen.ts";
import { randomFor, seedOf } from "../../../src/synth/seeds.ts";
import { hurried } from "../../../src/synth/set/writers.ts";
import { Corpus } from "./corpus.ts";
import { HandwritingMaker, makeScanSample } from "./handwriting-crops.ts";
import { makePageSample } from "./pages.ts";
import type { Sample } from "./sample.ts";
import { openShard } from "./shard.ts";
import { FontLibrary } from "./typefaces.ts";

const [CROPS_A_PAGE, SCANS_A_PAGE] = [45, 3];

const [data, pictures, out, seed, pages] = process.argv.slice(2);
const picturesIn = (name: string) =>
  readdirSync(join(pictures, name))
    .filter((file) => /\.(?:png|jpg)$/.test(file))
    .map((file) => join(pictures, name, file));

const corpus = new Corpus(data);
const material = { corpus, fonts: new FontLibrary(), pictures: picturesIn("figures") };
const scans = [picturesIn("lines"), picturesIn("words")];
const handwritingCrops = new HandwritingMaker(data, corpus);
const pool = new WorkerPool(1);
const pen = new Pen((path) => pool.model(path));

async function samplesFor(random: Random, index: number): Promise<Sample[]> {
  const writer = (role: string) => Writer.of(pen, hurried(inventStyle(seedOf(seed, index, role)), random));
  const people = { pupil: await writer("pupil"), teacher: await writer("teacher"), draw: drawTogether(pen) };
  const page = await makePageSample(material, people, random);
  const loose = await Promise.all(Array.from({ length: CROPS_A_PAGE }, () => handwritingCrops.make(people, random)));
  const scanned = await Promise.all(
    Array.from({ length: SCANS_A_PAGE }, () => makeScanSample(random.pick(random.pick(scans)), random)),
  );
  return [page, ...loose.filter((sample) => sample !== undefined), ...scanned];
}

const add = openShard(out, seed);
for (let index = 0; index < Number(pages); index++) add(await samplesFor(randomFor(seed, index), index));
await pool.close();
