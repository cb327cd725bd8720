// The real pages that were labelled for the layout model, as COCO files: `node real-pages.js PAGES OUT`.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { runsOf } from "../../../src/base/lists.ts";
import { FORMULA, TABLE } from "../../../src/document/plain-text.ts";
import { type Box, heightOf, overlapY, unionOf, widthOf } from "../../../src/image/geometry.ts";
import { OWN_CLASSES } from "../../../src/layout/detector.ts";
import { isInOrder, type Page } from "../../layout/data/page.ts";
import { graphOf, isHeldOut, readLabels, realPages } from "../../layout/data/real-pages.ts";

type Labelled = [(typeof OWN_CLASSES)[number], Box];

const SIDE = 640;
/** In text heights: a line this far above the one before it is in the next column. */
const NEXT_COLUMN = 3;
const DISPLAYED = new RegExp(`^${FORMULA}{6,}\\W?$`);

function questionsOn(page: Page): Labelled[] {
  const runs = runsOf(
    page.filter(isInOrder),
    (above, { role, place }) =>
      ["part", "option", "continuation"].includes(role) && place[1] > above.place[1] - NEXT_COLUMN,
  );
  return runs
    .filter(([{ role }]) => role === "question")
    .map((lines) => {
      const isChoice = lines.some(({ role }) => role === "option");
      const hasBlank = lines.some(({ text }) => /____|\( ?\)/.test(text));
      return [
        isChoice ? "multiple-choice" : hasBlank ? "short-answer" : "long-answer",
        unionOf(lines.map(({ place }) => place)),
      ];
    });
}

function insetsOn(page: Page): Labelled[] {
  return page.filter(isInOrder).flatMap((line): Labelled[] => {
    if (line.text === TABLE) return [["table", line.place]];
    const isAlone = page.every((other) => other === line || overlapY(other.place, line.place) <= 0);
    return isAlone && DISPLAYED.test(line.text) ? [["formula", line.place]] : [];
  });
}

const [folder, out] = process.argv.slice(2);
const figures = new Map(readLabels().map((label) => [label.name, label.figures]));
const pages = realPages(folder);
for (const split of ["train", "valid"]) {
  const [images, annotations]: object[][] = [[], []];
  mkdirSync(join(out, split), { recursive: true });
  for (const [id, { name, page }] of pages.filter(({ name }) => isHeldOut(name) === (split === "valid")).entries()) {
    const [{ jpeg, textHeight }] = graphOf(folder, name).nodes("sheet");
    const file_name = `${name}.jpg`;
    const { width, height } = await sharp(jpeg)
      .resize(SIDE, SIDE, { fit: "outside" })
      .toFile(join(out, split, file_name));
    const unit = (textHeight * width) / (await sharp(jpeg).metadata()).width;
    images.push({ id, file_name, width, height });
    const drawn = (figures.get(name) ?? []).map((box): Labelled => ["figure", box]);
    for (const [kind, box] of [...questionsOn(page), ...insetsOn(page), ...drawn]) {
      const bbox = [box[0], box[1], widthOf(box), heightOf(box)].map((length) => length * unit);
      annotations.push({ id: annotations.length, image_id: id, category_id: OWN_CLASSES.indexOf(kind), bbox });
    }
  }
  const categories = OWN_CLASSES.map((name, id) => ({ id, name }));
  writeFileSync(join(out, split, "_annotations.coco.json"), JSON.stringify({ categories, images, annotations }));
}
