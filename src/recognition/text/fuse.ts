// Two readers see each line. The page network knows signs and structure; PP-OCR knows words and Chinese characters.

import { HAN } from "../../base/han.ts";
import { maxBy } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { widthOf } from "../../image/geometry.ts";
import { labelOf } from "../../latex/characters.ts";
import { xOf } from "../glyphs/glyph.ts";
import type { Item } from "../glyphs/grids.ts";
import { HAN_LABEL, LABELS, OTHER_LABEL } from "../glyphs/vocabulary.ts";
import type { Character } from "../ocr/recognise.ts";
import { isLetter, type Token } from "./token.ts";

/** Stands for a character that is plainly there and cannot be read. */
const UNREAD = "□";
/** How many times likelier a label becomes if PP-OCR is sure of it: in a word, and in a formula. */
const TRUST = { prose: 150, formula: 4 };
/** A glyph that PP-OCR does not confirm needs this objectness, and a character with no glyph this confidence. */
export const LONE_GLYPH = 0.4;
const LONE_CHARACTER = 0.7;
/** A Latin letter needs more, since PP-OCR makes letters of specks, and a glyph that may be half of one more still. */
const [LONE_LETTER, LONE_HALF] = [0.8, 0.97];
/** The page network's probability from which it may be seeing PP-OCR's character. */
const PLAUSIBLE = 0.1;
/** What a label counts for that the page network did not list. */
const UNLISTED = 0.002;
/** A Chinese character this sure overrules a glyph that is less sure than this, whatever its labels. */
const OVERRULING = { character: 0.95, glyph: 0.8 };
/** In heights of a digit: a character's usual width, and the paper that it needs between itself and a formula. */
const SIZES = { chinese: { width: 1.2, clearance: 0.3 }, latin: { width: 0.5, clearance: 0.8 } };
/** In heights of a digit: CTC places a character no further than this from its glyph. */
const FURTHEST = 1.2;
/** What pairing a glyph with a character gains, and how much more if the glyph looks like it, even a little. */
const GAIN = { place: 0.6, label: 1.2, exponent: 0.3 };

/** Signs of Chinese prose that PP-OCR knows, and that the page network takes for brackets or letters. */
const UNKNOWN_SIGN = /^[《》℃⑥-⑩]$/;

/** The page network knows no accents. */
const withoutAccent = (text: string): string => text.normalize("NFD").replace(/(?<=[A-Za-z])\p{M}+/u, "");

const probabilityOf = (glyph: Glyph, { text }: Character): number =>
  glyph.classProbabilities.get(HAN.test(text) ? HAN_LABEL : labelOf(withoutAccent(text))) ?? 0;

/** One reading of a line from both. The characters' x must be in the glyphs' pixels. */
export function fuse(glyphs: readonly Item[], characters: readonly Character[], isEnglish: boolean): Token[] {
  const isInLayer = ({ x }: Character) =>
    glyphs.some(({ setting }) => setting && x > setting.advance[0] && x < setting.advance[1]);
  const unsettled = characters.filter((character) => !isInLayer(character));
  return align(glyphs, unsettled).flatMap(([glyph, character], at, pairs): Token[] => {
    if (glyph && character) return agreed(glyph, character, isEnglish);
    // PP-OCR seldom misses a letter of a word unless it is doubled, so one that it did not see is more likely half of an m.
    const beside = [pairs[at - 1]?.[1], pairs[at + 1]?.[1]];
    const isHalf =
      isEnglish &&
      glyph?.style === "prose" &&
      isLetter(glyph) &&
      beside.every((other) => other && other.text !== glyph.label);
    if (glyph) return glyph.objectness >= (isHalf ? LONE_HALF : LONE_GLYPH) ? [unconfirmed(glyph)] : [];
    return character ? overlooked(character, glyphs) : [];
  });
}

function unconfirmed(glyph: Item): Token {
  return [HAN_LABEL, OTHER_LABEL].includes(glyph.label)
    ? { ...glyph, label: UNREAD, style: "prose", confidence: 0 }
    : glyph;
}

function agreed(glyph: Item, character: Character, isEnglish: boolean): Token[] {
  const { text, confidence } = character;
  const probability = probabilityOf(glyph, character);
  // If the two see the same, the glyph is absent only if both are wrong.
  const objectness = probability > PLAUSIBLE ? 1 - (1 - glyph.objectness) * (1 - confidence) : glyph.objectness;
  const isUnnamed = [HAN_LABEL, OTHER_LABEL].includes(glyph.label);
  const isSurer = confidence > OVERRULING.character && glyph.confidence < OVERRULING.glyph;
  if (isUnnamed || (HAN.test(text) && (probability > PLAUSIBLE / 2 || isSurer))) {
    if (Math.max(objectness, confidence) < LONE_GLYPH) return [];
    const label = HAN.test(text) ? text : labelOf(text);
    // The page network says that it is Chinese, and PP-OCR that it is not.
    const isDisputed = !HAN.test(text) && glyph.label === HAN_LABEL;
    const path = glyph.style === "prose" || !isUnnamed ? [] : glyph.path;
    const own = isDisputed ? confidence / 2 : confidence;
    return [{ ...glyph, label, style: "prose", path, objectness, confidence: own, character }];
  }
  // Of a letter that the page network does not know, it sees the bare shape or a look-alike.
  const isForeign = /^[\p{Script=Latin}\p{Script=Cyrillic}]$/u.test(text) && !LABELS.includes(text);
  if (isForeign && glyph.path.length === 0 && glyph.style === "prose" && confidence > LONE_CHARACTER)
    return [{ ...glyph, label: text, objectness: Math.max(objectness, confidence), confidence, character }];
  if (UNKNOWN_SIGN.test(text) && glyph.path.length === 0 && confidence > LONE_CHARACTER)
    return [
      { ...glyph, label: text, style: "prose", objectness: Math.max(objectness, confidence), confidence, character },
    ];
  const isWord = glyph.style === "prose" && (isEnglish || /\d/.test(text));
  const trust = (isWord ? TRUST.prose : TRUST.formula) ** (confidence ** 2);
  const own = glyph.classProbabilities.get(glyph.label) ?? 1;
  const prior = Math.max(probability, UNLISTED);
  const label = (isWord ? prior : probability) * trust > own && !HAN.test(text) ? labelOf(text) : glyph.label;
  const isConfirmed = label === labelOf(text);
  if (!isConfirmed && objectness < LONE_GLYPH) return [];
  // Bayes's rule: PP-OCR's label becomes `trust` times as likely, the others stay, and all are scaled to add up to 1.
  const posterior = (isConfirmed ? prior * trust : own) / (1 - probability + prior * trust);
  // A glyph's confidence is its label's times its path's, and only the label's has changed.
  return [{ ...glyph, label, objectness, confidence: Math.min(1, (posterior * glyph.confidence) / own), character }];
}

/** A character for which the page network has no glyph counts if it is part of a word and has room. */
function overlooked(character: Character, glyphs: readonly Item[]): Token[] {
  const { text, x, confidence } = character;
  const nearest = maxBy(glyphs, (glyph) => -Math.abs(xOf(glyph) - x));
  if (!nearest || confidence < LONE_CHARACTER) return [];
  const { axis, digit } = nearest;
  const { width, clearance } = SIZES[HAN.test(text) ? "chinese" : "latin"];
  const isInFormula = glyphs.some(
    (glyph) =>
      glyph.style !== "prose" &&
      glyph.objectness > LONE_GLYPH &&
      Math.abs(xOf(glyph) - x) < widthOf(glyph.box) / 2 + clearance * digit,
  );
  const isWordLike = HAN.test(text) || (/[!-~]/.test(text) && nearest.style === "prose" && confidence > LONE_LETTER);
  if (isInFormula || !isWordLike) return [];
  const box: Glyph["box"] = [x - (width * digit) / 2, axis - digit / 2, x + (width * digit) / 2, axis + digit / 2];
  const scores = { objectness: confidence, confidence, classProbabilities: new Map() };
  return [{ label: text, style: "prose", path: [], box, axis, digit, ...scores, character }];
}

/** Pairs glyphs with characters in order, for the most agreement in place and in label. */
function align(glyphs: readonly Item[], characters: readonly Character[]): [Item | undefined, Character | undefined][] {
  const gainOf = (glyph: Item, character: Character): number => {
    const distance = Math.max(0, Math.abs(xOf(glyph) - character.x) - widthOf(glyph.box) / 4) / glyph.digit;
    if (distance > FURTHEST || glyph.classProbabilities.size === 0 || glyph.grid || glyph.setting) return -1;
    return (
      (0.5 + glyph.objectness / 2) * (GAIN.place + GAIN.label * probabilityOf(glyph, character) ** GAIN.exponent) -
      distance
    );
  };
  const columns = characters.length + 1;
  const best = new Float64Array((glyphs.length + 1) * columns);
  for (let i = glyphs.length - 1; i >= 0; i--) {
    for (let j = characters.length - 1; j >= 0; j--) {
      const at = i * columns + j;
      best[at] = Math.max(best[at + 1], best[at + columns], best[at + columns + 1] + gainOf(glyphs[i], characters[j]));
    }
  }
  const pairs: [Item | undefined, Character | undefined][] = [];
  for (let i = 0, j = 0; i < glyphs.length || j < characters.length; ) {
    const at = i * columns + j;
    const maySkipGlyph = i < glyphs.length && best[at] === best[at + columns];
    const maySkipCharacter = j < characters.length && best[at] === best[at + 1];
    if (maySkipGlyph && (!maySkipCharacter || xOf(glyphs[i]) < characters[j].x)) pairs.push([glyphs[i++], undefined]);
    else if (maySkipCharacter) pairs.push([undefined, characters[j++]]);
    else pairs.push([glyphs[i++], characters[j++]]);
  }
  return pairs;
}
