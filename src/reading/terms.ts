// Reads the numerator or denominator of a fraction.
import { markLatex, toLatex } from "../exam/notation.ts";
import type { Component } from "../image/components.ts";
import { centreOf, heightOf, unionOf, widthOf } from "../image/geometry.ts";
import { createRaster, type Raster } from "../image/raster.ts";
import { warp } from "../image/warp.ts";
import { type Recogniser, STRIP_HEIGHT } from "../ocr/recognise.ts";
import { mean } from "../stats.ts";
import type { Print } from "./print.ts";
import { mendTerm } from "./spelling.ts";

/** A pixel and its four neighbours. */
const WITH_FRINGE = [
  [0, 0],
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** A root sign is found by its shape, which roofs over other marks; the recogniser tends to drop it. */
export async function readTerm(
  marks: Component[],
  print: Print,
  recognise: Recogniser,
): Promise<{ text: string; confidence: number }> {
  if (marks.length === 0) return { text: "", confidence: 1 };
  const isUnder = (sign: Component, { box }: Component) =>
    box[0] > sign.box[0] + 0.25 * print.textHeight &&
    centreOf(box)[0] < sign.box[2] &&
    box[1] > sign.box[1] &&
    heightOf(box) > 0.4 * heightOf(sign.box) &&
    box[1] < sign.box[3];
  const sign = marks.find((mark) => marks.some((other) => isUnder(mark, other)));
  if (sign) {
    const others = marks.filter((mark) => mark !== sign && !isUnder(sign, mark));
    const groups = [
      others.filter(({ box }) => box[0] < sign.box[0]),
      marks.filter((mark) => mark !== sign && !others.includes(mark)),
      others.filter(({ box }) => box[0] >= sign.box[2]),
    ];
    const [before, radicand, after] = await Promise.all(groups.map((group) => readTerm(group, print, recognise)));
    const text = `${before.text}${markLatex(`\\sqrt{${toLatex(radicand.text)}}`)}${after.text}`;
    return { text, confidence: Math.min(before.confidence, radicand.confidence, after.confidence) };
  }
  const characters = await recognise(stripOf(print, marks));
  const read = characters.map(({ text }) => text).join("");
  return { text: mendTerm(read), confidence: mean(characters.map(({ confidence }) => confidence)) };
}

/** The marks alone on white, at the recogniser's height. */
function stripOf({ tones: page, textHeight }: Print, marks: Component[]): Raster {
  const box = unionOf(marks.map((mark) => mark.box));
  const alone = createRaster(widthOf(box) + 2, heightOf(box) + 2, 1, 255);
  for (const { pixels } of marks) {
    for (const at of pixels) {
      const inAlone = (Math.floor(at / page.width) - box[1] + 1) * alone.width + (at % page.width) - box[0] + 1;
      for (const [dx, dy] of WITH_FRINGE)
        alone.data[inAlone + dy * alone.width + dx] = page.data[at + dy * page.width + dx] ?? 255;
    }
  }
  const step = (1.45 * Math.max(alone.height, 0.7 * textHeight)) / STRIP_HEIGHT;
  const width = Math.max(STRIP_HEIGHT, alone.width / step + 24);
  return warp(
    alone,
    width,
    STRIP_HEIGHT,
    ([x, y]) => [alone.width / 2 + (x - width / 2) * step, alone.height / 2 + (y - STRIP_HEIGHT / 2) * step],
    255,
  );
}
