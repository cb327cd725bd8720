// What the readers make of a page: exact lines from a text layer, or lines with errors from a photo.
import type { Random } from "../../../src/base/random.ts";
import { clamp } from "../../../src/base/stats.ts";
import { FORMULA, TABLE } from "../../../src/document/plain-text.ts";
import { type Box, heightOf, widthOf } from "../../../src/image/geometry.ts";
import { enumeratorsOf } from "../../../src/layout/enumerators.ts";
import { type LabelledItem, type Page, shifted, widthOfText } from "./page.ts";
import type { Phrases } from "./phrases.ts";
import { extentOf, isChinesePage } from "./variations.ts";

/** What a tick or a ring leaves of a label. */
const DEBRIS = [
  "",
  "",
  ".",
  "X",
  "V",
  "(",
  "/",
  "0",
  "1",
  "8",
  "Q",
  "A",
  "√",
  "、",
  "丶",
  "人",
  FORMULA,
  FORMULA.repeat(3),
  "②",
];

const glyphsIn = (text: string): number => (text === TABLE ? 40 : text.replace(/\s/g, "").length);
const isOpening = ({ role }: LabelledItem): boolean => ["question", "part", "option"].includes(role);

export function asLayer(page: Page): Page {
  return page.map((item) =>
    item.isDrawing || item.printEvidence !== undefined
      ? item
      : { ...item, isExact: true, printEvidence: 2 * glyphsIn(item.text) },
  );
}

export function asPhoto(page: Page, phrases: Phrases, random: Random): Page {
  const [left, , right] = extentOf(page);
  // Chinese teachers tick the numbers, and most others the margin.
  const [writing, blur] = [
    random.pick(isChinesePage(page) ? [0, 0.3, 1, 1, 1.6] : [0, 0, 0.3, 0.7]),
    random.chance(0.3) ? 0 : random.between(0, 1) ** 2,
  ];
  const paper = [0, 1].map(() => (random.chance(0.4) ? random.between(0, 2) : random.between(2, 9)));
  const [slope, lean, wobble] = [random.normal(0.006), random.normal(0.012), blur > 0 ? random.between(0, 0.12) : 0];
  const read = page.flatMap((item) => (item.isDrawing ? item : misread(item, writing, blur, random)));
  return [...read, ...straysOn(page, writing, phrases, random)].map((item) => {
    const { place, clearance, role } = item;
    const [dx, dy] = [lean * place[1] + random.normal(wobble), slope * place[0] + random.normal(wobble)];
    const moved: Box = [place[0] + dx, place[1] + dy, place[2] + dx, place[3] + dy + random.normal(wobble / 3)];
    const own: [number, number] = [place[0] - left + paper[0], right - place[2] + paper[1]];
    return {
      ...item,
      place: moved,
      isExact: false,
      bold: undefined,
      clearance: item.isDrawing ? undefined : role === "furniture" && clearance ? clearance : own,
    };
  });
}

function misread(item: LabelledItem, writing: number, blur: number, random: Random): LabelledItem[] {
  if (!isOpening(item) && random.chance(0.03 * blur)) return [];
  const label = isOpening(item) ? enumeratorsOf(item.text).at(0) : undefined;
  let [text, place] = [
    item.text.replace(/./gu, (one) => (random.chance(0.025 * blur) ? random.pick(DEBRIS) : one)),
    item.place,
  ];
  // A label with a word in it is too long for a tick to spoil.
  const risk = 0.015 + 0.04 * blur + (item.role === "part" ? 0.04 : 0.1) * writing;
  const isSpoilt = label && !/\p{L}{3}/u.test(label.form) && random.chance(risk);
  if (isSpoilt) {
    const [own, rest] = [item.text.slice(0, label.length), item.text.slice(label.length)];
    const debris = random.pick(DEBRIS);
    text =
      random.pick([
        debris,
        debris + own,
        debris + own.slice(1),
        own.replace(/[.、)]/, random.pick(["", ",", " "])),
        `(${label.numeral})`,
      ]) + rest;
    place = place.with(0, Math.min(place[2] - 0.3, place[0] + widthOfText(item.text) - widthOfText(text))) as Box;
  }
  const sureness = clamp(
    1 - 0.25 * blur - Math.abs(random.normal(0.015 + (0.25 * (writing + blur)) / Math.sqrt(text.length + 1))),
    0.2,
    1,
  );
  const scored = (one: LabelledItem): LabelledItem =>
    item.printEvidence !== undefined && !item.isExact
      ? one
      : {
          ...one,
          confidence: sureness,
          printEvidence: glyphsIn(one.text) * (4 * sureness - 2) - (isSpoilt ? random.between(0, 3) : 0),
        };
  const whole = { ...item, text: text || ".", place };
  if (text.startsWith("( )") && random.chance(0.4)) {
    const rest = {
      ...whole,
      text: text.slice(2),
      role: "continuation" as const,
      place: place.with(0, place[0] + 1.4) as Box,
    };
    return [{ ...whole, text: "(", place: place.with(2, place[0] + 0.4) as Box }, rest].map(scored);
  }
  if (text.length < 12 || !random.chance(0.12 * writing + 0.04 * blur)) return [scored(whole)];
  // An answer in a blank, or a stroke through the print, parts a line in two.
  const cut = 3 + random.index(text.length - 7);
  const x = place[0] + (widthOf(place) * cut) / text.length;
  const rest = { ...whole, text: text.slice(cut + 2), place: place.with(0, Math.min(place[2] - 0.5, x + 2)) as Box };
  return [
    { ...whole, text: text.slice(0, cut), place: place.with(2, x) as Box },
    { ...rest, role: isOpening(item) ? ("continuation" as const) : item.role },
  ].map(scored);
}

/** What is left of handwriting and sketches, wherever the paper is bare. */
function straysOn(page: Page, writing: number, phrases: Phrases, random: Random): Page {
  const [[left, top, right, bottom], isChinese] = [extentOf(page), isChinesePage(page)];
  return Array.from({ length: Math.round(random.between(0, 1) * (1 + writing * page.length * 0.6)) }).flatMap(() => {
    const stray = phrases.item("stray", isChinese, random, random.chance(0.06));
    const [x, y] = [random.between(left - 3, right), random.between(top - 2, bottom + 2)];
    const [width, height] = [widthOf(stray.place), heightOf(stray.place)];
    const isOnPrint = page.some(
      ({ place }) => x < place[2] && x + width > place[0] && y + 0.4 < place[3] && y + height - 0.4 > place[1],
    );
    return isOnPrint || stray.isExact ? [] : shifted([stray], x - stray.place[0], y - stray.place[1]);
  });
}
