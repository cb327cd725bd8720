// Two readers see each line. The page network knows signs and structure; PP-OCR knows words and Chinese characters.
import { HAN } from "../../base/han.ts";
import { maxBy } from "../../base/stats.ts";
import { type Glyph, xOf } from "../glyphs/glyph.ts";
import type { Item } from "../glyphs/grids.ts";
import { labelOf } from "../../latex/characters.ts";
import { HAN_LABEL, OTHER_LABEL } from "../glyphs/vocabulary.ts";
import { widthOf } from "../../image/geometry.ts";
import type { Character } from "../ocr/recognise.ts";
import { isLetter, type Token } from "./token.ts";

/** Stands for a character that is plainly there and cannot be read. */
const UNREAD = "□";
/** How many times likelier a label becomes if PP-OCR is sure of it: in a word, and in a formula. */
const TRUST = { prose: 150, formula: 4 };
/** A glyph that PP-OCR does not confirm needs this objectness, and a character with no glyph this confidence. */
export const LONE_GLYPH = 0.4;
const LONE_CHARACTER = 0.7;

const probabilityOf = (glyph: Glyph, { text }: Character): number =>
  glyph.classProbabilities.get(HAN.test(text) ? HAN_LABEL : labelOf(text)) ?? 0;

/** One reading of a line from both. The characters' x must be in the glyphs' pixels. */
export function fuse(glyphs: readonly Item[], characters: readonly Character[], isEnglish: boolean): Token[] {
  return align(glyphs, characters).flatMap(([glyph, character], at, pairs): Token[] => {
    if (glyph && character) return agreed(glyph, character, isEnglish);
    // PP-OCR seldom misses a letter of a word unless it is doubled, so one that it did not see is more likely half of an m.
    const beside = [pairs[at - 1]?.[1], pairs[at + 1]?.[1]];
    const isHalf =
      isEnglish &&
      glyph?.style === "prose" &&
      isLetter(glyph) &&
      beside.every((other) => other && other.text !== glyph.label);
    if (glyph) return glyph.objectness >= (isHalf ? 0.97 : LONE_GLYPH) ? [unconfirmed(glyph)] : [];
    return character ? overlooked(character, glyphs) : [];
  });
}

function unconfirmed(glyph: Item): Token {
  return [HAN_LABEL, OTHER_LABEL].includes(glyph.label)
    ? { ...glyph, label: UNREAD, style: "prose", confidence: 0 }
    : glyph;
}

function agreed(glyph: Item, character: Character, isEnglish: boolean): Token[] {
  const { text, confidence, spaceBefore } = character;
  const probability = probabilityOf(glyph, character);
  const objectness = probability > 0.1 ? 1 - (1 - glyph.objectness) * (1 - confidence) : glyph.objectness;
  const isUnnamed = [HAN_LABEL, OTHER_LABEL].includes(glyph.label);
  if (isUnnamed || (HAN.test(text) && (probability > 0.05 || (confidence > 0.95 && glyph.confidence < 0.8)))) {
    if (Math.max(objectness, confidence) < LONE_GLYPH) return [];
    const label = HAN.test(text) ? text : labelOf(text);
    const sure = HAN.test(text) || glyph.label === OTHER_LABEL ? confidence : confidence / 2;
    return [
      {
        ...glyph,
        label,
        style: "prose",
        path: glyph.style === "prose" || !isUnnamed ? [] : glyph.path,
        objectness,
        confidence: sure,
        spaceBefore,
      },
    ];
  }
  const isWord = glyph.style === "prose" && (isEnglish || /\d/.test(text));
  const trust = (isWord ? TRUST.prose : TRUST.formula) ** (confidence ** 2);
  const own = glyph.classProbabilities.get(glyph.label) ?? 1;
  const label = Math.max(probability, isWord ? 0.002 : 0) * trust > own && !HAN.test(text) ? labelOf(text) : glyph.label;
  const isConfirmed = label === labelOf(text);
  if (!isConfirmed && objectness < LONE_GLYPH) return [];
  const share = (isConfirmed ? Math.max(probability, 0.002) * trust : own) / (1 - probability + Math.max(probability, 0.002) * trust);
  // What is left of the confidence once the label's part is divided out is that of the path.
  return [{ ...glyph, label, objectness, confidence: Math.min(1, (share * glyph.confidence) / own), spaceBefore }];
}

/** A character for which the page network has no glyph counts if it is part of a word and has room. */
function overlooked({ text, x, confidence, spaceBefore }: Character, glyphs: readonly Item[]): Token[] {
  const nearest = maxBy(glyphs, (glyph) => -Math.abs(xOf(glyph) - x));
  if (!nearest || confidence < LONE_CHARACTER) return [];
  const { axis, digit } = nearest;
  const isInFormula = glyphs.some(
    (glyph) =>
      glyph.style !== "prose" &&
      glyph.objectness > LONE_GLYPH &&
      Math.abs(xOf(glyph) - x) < widthOf(glyph.box) / 2 + (HAN.test(text) ? 0.3 : 0.8) * digit,
  );
  const isWordLike = HAN.test(text) || (/[!-~]/.test(text) && nearest.style === "prose" && confidence > 0.8);
  if (isInFormula || !isWordLike) return [];
  const half = (HAN.test(text) ? 0.6 : 0.25) * digit;
  const box: Glyph["box"] = [x - half, axis - digit / 2, x + half, axis + digit / 2];
  return [
    {
      label: text,
      style: "prose",
      path: [],
      box,
      axis,
      digit,
      objectness: confidence,
      confidence,
      classProbabilities: new Map(),
      spaceBefore,
    },
  ];
}

/** Pairs glyphs with characters in order, for the most agreement in place and in label. */
function align(glyphs: readonly Item[], characters: readonly Character[]): [Item | undefined, Character | undefined][] {
  const gainOf = (glyph: Item, character: Character): number => {
    const distance = Math.max(0, Math.abs(xOf(glyph) - character.x) - widthOf(glyph.box) / 4) / glyph.digit;
    if (distance > 1.2 || glyph.classProbabilities.size === 0 || glyph.grid) return -1;
    return (0.5 + glyph.objectness / 2) * (0.6 + 1.2 * probabilityOf(glyph, character) ** 0.3) - distance;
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
