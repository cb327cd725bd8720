// Samples of whole pages, from the exam generator.

import type { Random } from "../../../src/base/random.ts";
import { type Box, centreOf, cornersOf } from "../../../src/image/geometry.ts";
import { mapBox } from "../../../src/image/warp.ts";
import { drawOnto } from "../../../src/ink/draw.ts";
import { fillOnto } from "../../../src/ink/fill.ts";
import { boundsOf, mapPoints, resample, type Stroke } from "../../../src/ink/strokes.ts";
import { composePage, type PrintedPage } from "../../../src/synth/exam/compose.ts";
import { type Design, designPaper } from "../../../src/synth/exam/design.ts";
import { wobbled } from "../../../src/synth/exam/doodles.ts";
import { drawPrint, drawWriting } from "../../../src/synth/exam/draw-page.ts";
import type { Writing } from "../../../src/synth/exam/scribe.ts";
import type { Viewpoint } from "../../../src/synth/exam/viewpoint.ts";
import { type People, writeOver } from "../../../src/synth/exam/write-over.ts";
import type { Run } from "../../../src/synth/print/paragraph.ts";
import { press } from "../../../src/synth/render/inks.ts";
import { layerFor } from "../../../src/synth/render/paint.ts";
import type { Corpus } from "./corpus.ts";
import { addQuirks } from "./quirks.ts";
import type { Sample } from "./sample.ts";
import { type Drawn, type Target, targetsOf, toNumbers } from "./targets.ts";
import type { FontLibrary } from "./typefaces.ts";

export interface PageMaterial {
  corpus: Corpus;
  fonts: FontLibrary;
  pictures: string[];
}

/** The height of a line's middle over its baseline, in heights of a digit. */
const AXIS = 0.45;
const FUNCTION_NAME = /^\\(sin|cos|tan|log|lim)$/;

export async function makePageSample(material: PageMaterial, people: People, random: Random): Promise<Sample> {
  const language = random.chance(0.62) ? "zh" : "en";
  const design: Design = { ...designPaper(language, random, 1), type: material.fonts.inventType(language, random) };
  design.leading = language === "zh" ? random.between(0.2, 1.5) : random.between(0.15, 0.8);
  const nextQuestion = () =>
    material.corpus.question(
      language,
      random.pick(["multiple-choice", "multiple-choice", "short-answer", "long-answer"]),
      random,
    );
  const pictures = random.chance(0.6) ? material.pictures : [];
  const page = await composePage(design, { nextQuestion, pictures }, random);
  const blocks = [...page.furniture, ...page.questions.map(({ block }) => block)];
  const runs = blocks.flatMap(({ lines }) => lines.flat());
  addQuirks(runs, random);
  const writings = (await writeOver(page, people, random)).flat();
  const view = nearlyFlat(design, random);

  const layers = { print: layerFor(view), handwriting: layerFor(view), marks: layerFor(view) };
  // The size of a digit sets the width of bars and rules, which differs from paper to paper.
  await drawPrint(layers.print, page, { ...view, digit: view.digit * random.between(0.55, 1.15) });
  for (const writing of writings) drawWriting(layers[writing.layer], writing, view, random);
  const diagrams = blocks.flatMap(({ figures }) => figures.flatMap(({ lines }) => lines));
  drawOnto(
    layers.print,
    mapPoints(
      diagrams.map((line) => (line.length === 2 ? resample(line, 12) : line)),
      view.toPicture,
    ),
    random.between(0.8, 2.2),
  );
  // Pupils go over a figure's lines, and add their own between its corners.
  const corners = blocks
    .flatMap(({ figures }) => figures.map(({ lines }) => lines.flat()))
    .filter((points) => points.length > 0);
  const added = corners.flatMap((points) =>
    Array.from({ length: random.index(5) }, () => resample([random.pick(points), random.pick(points)], 20)),
  );
  press(
    layers.handwriting,
    mapPoints(wobbled(added, 8, 0.2, random), view.toPicture),
    random.between(1.3, 2.8),
    random,
  );
  const blanks = mapPoints(
    runs.filter(({ kind }) => kind === "blank").flatMap(({ glyphs }) => glyphs[0].lines),
    view.toPicture,
  );
  if (random.chance(0.25)) for (const blank of blanks) fillOnto(layers.print, [triangleOn(blank, view.digit)]);
  drawOnto(layers.print, mapPoints(bordersFor(page, random), view.toPicture), random.between(0.7, 2));
  return {
    kind: "page",
    layers: Object.values(layers),
    glyphs: [
      ...runs.flatMap((run) => printedTargets(run, view)).map((target) => toNumbers(target, view.digit, false)),
      ...writings
        .flatMap((writing) => writtenTargets(writing, view))
        .map((target) => toNumbers(target, 1.5 * view.digit, true)),
    ],
    blanks,
    figures: blocks.flatMap(({ figures }) => figures.map(({ box }) => mapBox(box, ([x, y]) => view.toPicture(x, y)))),
  };
}

/** A page after it has been flattened: what is left is a small error in its size, shape and level. */
function nearlyFlat({ width, height }: Design, random: Random): Viewpoint {
  const digit = 16 * random.factor(0.13);
  const [across, shear, tilt] = [digit * random.factor(0.06), random.normal(0.025), random.normal(0.008)];
  const [wave, phase] = [random.normal(0.2), random.between(0, 6)];
  return {
    width: Math.round(width * across),
    height: Math.round(height * digit),
    digit,
    toPicture: (x, y) => [
      across * (x + shear * (y - height / 2)),
      digit * (y + tilt * (x - width / 2) + wave * Math.sin(x / 12 + phase)),
    ],
  };
}

/** Some papers mark a blank with ▲. */
function triangleOn(blank: Stroke, digit: number): Stroke {
  const [x, y] = centreOf(boundsOf([blank]));
  return [
    [x - 0.6 * digit, y - 0.2 * digit],
    [x, y - 1.3 * digit],
    [x + 0.6 * digit, y - 0.2 * digit],
  ];
}

/** Printed lines that are neither blanks nor figures: a frame around a question, or a rule above it. */
function bordersFor({ questions }: PrintedPage, random: Random): Stroke[] {
  return questions
    .filter(() => random.chance(0.06))
    .map(({ space, block }) => {
      const [left, top, right, bottom]: Box = [space[0] - 1, block.box[1] - 0.4, space[2] + 1.5, block.box[3] + 0.4];
      const corners = cornersOf([left, top, right, bottom]);
      return random.chance(0.5) ? [...corners, corners[0]] : corners.slice(0, 2);
    });
}

export function printedTargets({ kind, glyphs, edges, baseline, box }: Run, view: Viewpoint): Target[] {
  if (kind === "blank" || glyphs.length === 0) return [];
  const isFormula = kind === "formula" || kind === "display";
  const drawn = glyphs.map(({ label, font, outlines, lines }): Drawn => {
    const isWord = !isFormula || /\p{Script=Han}/u.test(label);
    const style = isWord ? "prose" : font === "bold" ? "bold" : "formula";
    return { label, style, box: boundsOf(mapPoints([...outlines, ...lines], view.toPicture)) };
  });
  const [[x0, y0], [x1, y1]] = [box[0], box[2]].map((x) => view.toPicture(x, baseline - AXIS));
  const axis = (x: number) => y0 + ((x - x0) * (y1 - y0)) / (x1 - x0 || 1);
  const targets = isFormula ? targetsOf(drawn, edges, axis) : drawn.flatMap((glyph) => targetsOf([glyph], [], axis));
  return targets.flatMap((target) => {
    const name = FUNCTION_NAME.exec(target.label)?.[1];
    const { outlines } = glyphs[drawn.findIndex((glyph) => glyph.box === target.box)];
    return name ? lettersOf(target, name, mapPoints(outlines, view.toPicture)) : [target];
  });
}

/** A hand writes `sin` as one symbol, but in print it is three letters like any others. */
function lettersOf(word: Target, name: string, outlines: Stroke[]): Target[] {
  const letters: Stroke[][] = [];
  for (const outline of outlines.toSorted((a, b) => boundsOf([a])[0] - boundsOf([b])[0])) {
    const last = letters.at(-1);
    if (last && centreOf(boundsOf([outline]))[0] < boundsOf(last)[2]) last.push(outline);
    else letters.push([outline]);
  }
  return letters.slice(0, name.length).map((letter, at) => ({ ...word, label: name[at], box: boundsOf(letter) }));
}

function writtenTargets({ role, layer, text, glyphs, edges }: Writing, view: Viewpoint): Target[] {
  if (text === "" || layer === "marks") return [];
  const style = role === "note" ? "prose" : text.startsWith("$") ? "formula" : "choice";
  const drawn = glyphs.map(
    ({ label, strokes }): Drawn => ({ label, style, box: boundsOf(mapPoints(strokes, view.toPicture)) }),
  );
  return edges.length > 0 ? targetsOf(drawn, edges) : drawn.flatMap((glyph) => targetsOf([glyph], []));
}
