// Writes small pages of print alone, for the detector's first stage: `node make-pages.js DATA PICTURES OUT PAGES`.
// Each page with enough questions also has an occluded copy. `synth exam` gives the same boxes, but takes far longer.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Box, heightOf, unionOf, widthOf } from "../../../src/image/geometry.ts";
import { toSharp } from "../../../src/image/raster.ts";
import { fillOnto } from "../../../src/ink/fill.ts";
import { boundsOf, mapPoints } from "../../../src/ink/strokes.ts";
import { CLASSES } from "../../../src/layout/detector.ts";
import { composePage } from "../../../src/synth/exam/compose.ts";
import { designPaper } from "../../../src/synth/exam/design.ts";
import { drawPrint } from "../../../src/synth/exam/draw-page.ts";
import { detectable } from "../../../src/synth/exam/labels.ts";
import { placeOccluders, visibilityOf } from "../../../src/synth/exam/occluders.ts";
import { scanner } from "../../../src/synth/exam/viewpoint.ts";
import { cover, layerFor, sheetOf } from "../../../src/synth/render/paint.ts";
import { randomFor } from "../../../src/synth/seeds.ts";
import { Corpus } from "../../pagenet/data/corpus.ts";

const DIGIT_PIXELS = 6;
const VALIDATION_EVERY = 10;

const [data, figures, out, count] = process.argv.slice(2);
const corpus = new Corpus(data);
const pictures = readdirSync(figures)
  .filter((file) => file.endsWith(".png"))
  .map((file) => join(figures, file));
const splits = {
  train: { images: [] as object[], annotations: [] as object[] },
  valid: { images: [] as object[], annotations: [] as object[] },
};
for (const split of Object.keys(splits)) mkdirSync(join(out, split), { recursive: true });

for (let index = 0; index < Number(count); index++) {
  const random = randomFor("detector", index);
  const language = random.chance(0.65) ? "zh" : "en";
  const design = designPaper(language, random);
  const page = await composePage(
    design,
    { pictures, nextQuestion: (type) => corpus.question(language, type, random) },
    random,
  );
  const view = scanner(design, DIGIT_PIXELS);
  const [ink, hidden, scene] = [layerFor(view), layerFor(view), sheetOf(view, [255, 255, 255])];
  await drawPrint(ink, page, view);
  cover(scene, ink, [0, 0, 0]);
  const objects = page.questions.flatMap(({ question, block }): [string, Box][] => [
    [question.type, unionOf([block.box, ...(block.rules.length > 0 ? [boundsOf(block.rules)] : [])])],
    ...block.figures.map(({ box }): [string, Box] => ["figure", box]),
  ]);

  const split = index % VALIDATION_EVERY === 0 ? "valid" : "train";
  const { images, annotations } = splits[split];
  const save = async (occluded: boolean) => {
    const [id, file_name] = [images.length, `${index}${occluded ? "-occluded" : ""}.jpg`];
    await toSharp(scene)
      .jpeg({ quality: 85 })
      .toFile(join(out, split, file_name));
    images.push({ id, file_name, width: view.width, height: view.height, occluded });
    for (const [name, place] of objects) {
      const box = place.map((edge) => edge * DIGIT_PIXELS) as Box;
      for (const { category } of detectable(name, { box, visibility: visibilityOf(box, hidden) })) {
        const bbox = [box[0], box[1], widthOf(box), heightOf(box)];
        annotations.push({
          id: annotations.length,
          image_id: id,
          category_id: (CLASSES as readonly string[]).indexOf(category),
          bbox,
        });
      }
    }
  };
  await save(false);
  const occluders = placeOccluders(
    page.questions.map(({ block }) => block.box),
    random,
  );
  for (const { outline, colour } of occluders) {
    const layer = layerFor(view);
    for (const map of [layer, hidden]) fillOnto(map, mapPoints([outline], view.toPicture));
    cover(scene, layer, colour);
  }
  if (occluders.length > 0) await save(true);
}

const categories = CLASSES.map((name, id) => ({ id, name }));
for (const [split, content] of Object.entries(splits))
  writeFileSync(join(out, split, "_annotations.coco.json"), JSON.stringify({ categories, ...content }));
