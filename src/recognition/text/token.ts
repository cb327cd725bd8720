import { labelOf } from "../../latex/characters.ts";
import type { Item } from "../glyphs/grids.ts";
import { HAN_LABEL, OTHER_LABEL, TALL } from "../glyphs/vocabulary.ts";
import { type Character, LEAST_ALTERNATIVE, MAX_ALTERNATIVES } from "../ocr/recognise.ts";

/** One place of a line, once both readers have had their say. A Chinese character is its own label. */
export interface Token extends Item {
  /** What PP-OCR read in its place. */
  character?: Character;
  /** The other readings as the language model ranks them, if it was asked. */
  rivals?: { label: string; probability: number }[];
}

export const isLetter = (token?: Token): boolean =>
  /^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}]$/u.test(token?.label ?? "");
export const isDigit = (token?: Token): boolean => /^\d$/.test(token?.label ?? "");

/** A character a token, for patterns to match. Signs, and whatever is off the line, are question marks. */
export function lettersOf(tokens: readonly Token[]): string {
  return tokens.map(({ label, path }) => (label.length === 1 && path.length === 0 ? label : "?")).join("");
}

/** The other labels that either reader finds likely, each at the higher of their probabilities. */
export function alternativesOf({
  label,
  classProbabilities,
  character,
  rivals,
}: Token): { label: string; probability: number }[] {
  if (rivals) return rivals.filter(({ probability }) => probability >= LEAST_ALTERNATIVE).slice(0, MAX_ALTERNATIVES);
  const byOcr = character
    ? [{ text: character.text, probability: character.confidence }, ...character.alternatives]
    : [];
  const all = [
    ...[...classProbabilities].map(([other, probability]) => ({ label: other.replace(TALL, ""), probability })),
    ...byOcr.map(({ text, probability }) => ({ label: labelOf(text), probability })),
  ].sort((a, b) => b.probability - a.probability);
  return all
    .filter((other, at) => all.findIndex((first) => first.label === other.label) === at)
    .filter((other) => ![label, HAN_LABEL, OTHER_LABEL].includes(other.label) && other.probability >= LEAST_ALTERNATIVE)
    .slice(0, MAX_ALTERNATIVES);
}
