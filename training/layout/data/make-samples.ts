// Writes the layout model's training pages, as features.
// node build/training/layout/data/make-samples.js TRAIN PAGES OUT [--count N] [--seed N]
import { closeSync, mkdirSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Random } from "../../../src/base/random.ts";
import { ROLES } from "../../../src/document/roles.ts";
import { CHARACTER_COUNT, HEAD, TAIL } from "../../../src/layout/model/characters.ts";
import { featuresOf } from "../../../src/layout/model/features.ts";
import { asLayer, asPhoto } from "./faults.ts";
import { generatePage } from "./generate.ts";
import { isInOrder, type Page } from "./page.ts";
import { Phrases } from "./phrases.ts";
import { isHeldOut, realPages } from "./real-pages.ts";
import { cropped, renumbered, sideBySide, translated, withSliver } from "./variations.ts";

/** Longer pages cost more than they teach. */
const MOST_ITEMS = 220;
const NO_TARGET = -1;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: { type: "string", default: "20000" }, seed: { type: "string", default: "1" } },
});
const [train, folder, out] = positionals;
const random = new Random(Number(values.seed));
/** Without its questions, a page of solutions looks like any other, and would teach that any page may be one. */
const isAllSolutions = (page: Page): boolean =>
  page.some(({ role }) => role === "answer") && !page.some(({ role }) => role === "question");
const all = realPages(folder).filter(({ page }) => page.length > 0 && !isAllSolutions(page));
const [heldOut, real] = [true, false].map((side) =>
  all.filter(({ name }) => isHeldOut(name) === side).map(({ page }) => page),
);
const phrases = new Phrases(train, real);

function variedReal(): Page {
  let page = random.pick(real);
  if (random.chance(0.1)) page = sideBySide(page, random.pick(real), random);
  for (const role of ["question", "part", "option"] as const)
    if (random.chance(0.3)) page = renumbered(page, role, random);
  return page;
}

function asRead(source: Page, photoShare: number): Page {
  let page = random.chance(0.25) ? translated(source, random) : source;
  if (random.chance(0.2)) page = cropped(page, random);
  if (!random.chance(photoShare)) return asLayer(page);
  if (random.chance(0.15)) page = withSliver(page, random.pick(real), random);
  return asPhoto(page, phrases, random);
}

function rowsOf(page: Page): number[][] {
  const { characters, measures, boxes, lists } = featuresOf(page);
  return page.map((item, at) => {
    const next = page.findIndex((other, index) => index > at && isInOrder(other));
    const successor = !isInOrder(item) ? NO_TARGET : next < 0 ? at : next;
    return [...characters[at], ...measures[at], ...boxes[at], ...lists[at], ROLES.indexOf(item.role), successor];
  });
}

function write(name: string, count: number, pageAt: (index: number) => Page): void {
  const file = openSync(join(out, `${name}.bin`), "w");
  for (let index = 0; index < count; index++) {
    const page = pageAt(index);
    if (page.length > 0 && page.length <= MOST_ITEMS)
      writeSync(file, Float32Array.from([page.length, ...rowsOf(page).flat()]));
  }
  closeSync(file);
}

mkdirSync(out, { recursive: true });
const measures = featuresOf(real[0]).measures[0].length;
writeFileSync(
  join(out, "shape.json"),
  JSON.stringify({ characters: CHARACTER_COUNT, head: HEAD, tail: TAIL, measures, roles: ROLES }),
);
write("held-out", heldOut.length, (index) => heldOut[index]);
write("real", Number(values.count) / 2, () => asRead(variedReal(), 0.4));
write("generated", Number(values.count), () => asRead(generatePage(phrases, random), 0.6));
