// Which of a layer's characters say what the page shows. A font gives one shape one text wherever it stands, so a lie
// shows as a shape, or a whole font, that the readers of pixels take for something else again and again.
import { HAN } from "../../base/han.ts";
import { groupBy, runsOf } from "../../base/lists.ts";
import { maxBy, mean } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { BoxIndex } from "../../image/box-index.ts";
import {
  areaOf,
  centreOf,
  contains,
  grow,
  heightOf,
  overlapOf,
  sharedArea,
  unionOf,
  widthOf,
} from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import type { LayerCharacter } from "../../input/pdf/characters.ts";
import { labelOf } from "../../latex/characters.ts";
import { HAN_LABEL, LABELS, OTHER_LABEL, TALL } from "../glyphs/vocabulary.ts";
import { type Recogniser, readPlainly, textOf } from "../ocr/recognise.ts";

/** Shapes that the page network takes for one another, so that it cannot show a layer wrong about them. */
const ALIKE =
  String.raw`l I 1 | i ! / j J ] [ t f \ell і ι ı|0 O o \circ D Q О о ο σ|c C ( с С \subset ϲ|s S 5 \$|v V \vee \nu \gamma y Y u U \cup υ у r
  |w W \omega|x X \times х Х \chi χ|z Z 2|p P \rho р Р|k K к К κ|. , \cdot \prime ; : “ ” \ast 、 。 " \ldots|- _ \sim = \rightarrow|e е \in \varepsilon \epsilon
  |a а \alpha|A А Α \Delta \triangle \wedge Λ|B В в Β \beta 8 3 з З|E Е Ε \sum Σ|H Н н Η N и И|M М м|T Т т \tau г Г \Gamma|n п \eta \pi \cap h л|g q 9|b 6 б ь \delta|\phi \varphi ф \Phi \emptyset`
    .split(/(?<! )\||\n\s*\|/)
    .map((group) => group.trim().split(" "));
/** The page network's probability from which it is sure, and up to which it rules a label out. */
const [SURE, RULED_OUT] = [0.9, 0.005];
/** A font is given up if it is disputed on this share of the shapes that can be tested. */
const MOST_DISPUTED = 0.4;
/** A glyph and a character are in one place if this share of their boxes' union is in both. */
const SAME_PLACE = 0.45;
/** Characters collide if this share of the smaller lies in the other. An italic letter reaches over its neighbour by less. */
const COLLIDING = 0.6;
/** In ems: no letter or digit is taller than this, and two impressions of one letter lie no further apart. */
const [TALLEST_LETTER, DOUBLED] = [1.3, 0.12];
/** So many Chinese characters of each font are read, and so great a share of them must be the layer's. */
const [SAMPLE, LEAST_AGREEMENT] = [10, 0.5];
/** A shape is known by its text and its proportions, to a tenth of an em. */
const SHAPE_STEPS = 10;

/** `glyphs` are the page network's, and `page` is the sheet that both were placed on. */
export async function trustedAmong(
  claimed: LayerCharacter[],
  glyphs: readonly Glyph[],
  page: Raster,
  recognise: Recogniser,
) {
  const index = new BoxIndex(glyphs);
  const characters = withoutCollisions(claimed).filter(
    ({ text, box, size }) => !/[\p{L}\d]/u.test(text) || heightOf(box) < TALLEST_LETTER * size,
  );
  const trusted = new Set<LayerCharacter>();
  for (const inFont of groupBy(characters, ({ font }) => font).values()) {
    const shapes = [...groupBy(inFont, shapeOf).values()];
    const verdicts = shapes.map(
      (shape) => mean(shape.flatMap((character) => disputeOver(character, index) ?? [])) || 0,
    );
    const tested = shapes.filter((shape) => shape.some((character) => disputeOver(character, index) !== undefined));
    const isDisputed = (at: number) => verdicts[at] > 1 / 2;
    if (shapes.filter((_, at) => isDisputed(at)).length > MOST_DISPUTED * tested.length) continue;
    const isChineseRight = await hasRightChinese(inFont, page, recognise);
    for (const [at, shape] of shapes.entries()) {
      const { text } = shape[0];
      // A letter that the page network does not know is bound to be read as another.
      const isWrong = HAN.test(text) ? !isChineseRight : isDisputed(at) && LABELS.includes(labelOf(text));
      if (!isWrong) for (const character of shape) trusted.add(character);
    }
  }
  return characters.filter((character) => trusted.has(character));
}

const shapeOf = ({ text, box, size }: LayerCharacter): string =>
  `${text} ${Math.round((SHAPE_STEPS * widthOf(box)) / size / 2)}`;

/** 1 if the page network surely sees something else, 0 if it may see the same, and undefined if it cannot tell. */
function disputeOver({ text, box }: LayerCharacter, index: BoxIndex<Glyph>): number | undefined {
  const near = index
    .near(box)
    .filter((glyph) => glyph.objectness > SURE && contains(grow(box, 1), centreOf(glyph.box)));
  const glyph = maxBy(near, (one) => overlapOf(grow(one.box, 1), grow(box, 1)));
  if (!glyph || glyph.label === OTHER_LABEL) return undefined;
  const claim = HAN.test(text) ? HAN_LABEL : labelOf(text.normalize("NFKD").replace(/\p{M}/gu, ""));
  const alike = [
    claim,
    labelOf(text),
    ...ALIKE.filter((group) => group.includes(claim) || group.includes(text)).flat(),
  ];
  const probability = Math.max(...[...alike, TALL + claim].map((label) => glyph.classProbabilities.get(label) ?? 0));
  if (probability > RULED_OUT) return 0;
  const fills = overlapOf(grow(unionOf(near.map((one) => one.box)), 1), grow(box, 1)) > SAME_PLACE;
  return fills && (glyph.classProbabilities.get(glyph.label) ?? 0) > SURE ? 1 : undefined;
}

/** The page network knows only that a character is Chinese, so PP-OCR reads a run of them. */
async function hasRightChinese(inFont: LayerCharacter[], page: Raster, recognise: Recogniser): Promise<boolean> {
  const goesOn = (a: LayerCharacter, b: LayerCharacter) =>
    Math.abs(a.baseline - b.baseline) < 1 && Math.abs(b.advance[0] - a.advance[1]) < a.size;
  const runs = runsOf(
    inFont.filter(({ text }) => HAN.test(text)),
    goesOn,
  );
  const sample = maxBy(runs, ({ length }) => length)?.slice(0, SAMPLE) ?? [];
  if (sample.length === 0) return true;
  const characters = await readPlainly(
    page,
    grow(unionOf(sample.map(({ box }) => box)), sample[0].size / 5),
    recognise,
  );
  const read = textOf(characters);
  // It lacks many traditional characters, and is unsure of what it reads in their place.
  const isRefuted = ({ text }: LayerCharacter) => !read.includes(text);
  const sure = characters.filter(({ confidence }) => confidence > SURE).length;
  return sample.length - sample.filter(isRefuted).length >= LEAST_AGREEMENT * Math.min(sure, sample.length);
}

/** A letter that is printed twice to look bold counts once. Of two others in one place, one is painted over, so neither counts. */
function withoutCollisions(characters: LayerCharacter[]): LayerCharacter[] {
  const [index, dropped] = [new BoxIndex<LayerCharacter>(), new Set<LayerCharacter>()];
  for (const character of characters) {
    const { text, box, size, advance, baseline } = character;
    const near = index.near(box);
    const isDouble = (other: LayerCharacter) =>
      other.text === text && Math.hypot(other.advance[0] - advance[0], other.baseline - baseline) < DOUBLED * size;
    const collides = (other: LayerCharacter) =>
      /^[\p{L}\d]{2}$/u.test(text + other.text) &&
      sharedArea(box, other.box) > COLLIDING * Math.min(areaOf(box), areaOf(other.box));
    const rivals = near.filter(collides);
    if (near.some(isDouble)) dropped.add(character);
    else {
      for (const one of rivals.length > 0 ? [character, ...rivals] : []) dropped.add(one);
      index.add(character);
    }
  }
  return characters.filter((character) => !dropped.has(character));
}
