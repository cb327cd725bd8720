// Settles doubtful characters of prose by their context, among the readings that the pixels allow.
// A Chinese character is only ever changed for another, and a letter for a letter, so no number can change.
import { HAN } from "../../base/han.ts";
import { sum } from "../../base/stats.ts";
import { characterOf } from "../../latex/characters.ts";
import { ANY_FORMULA, type LanguageModel, normalised, ORDER } from "./language-model.ts";
import { wordsAmong } from "./prose.ts";
import { isSpaced } from "./spacing.ts";
import type { Token } from "./token.ts";

/** What the language model counts for against the pixels. It is under 1, since PP-OCR has its own sense of language. */
const WEIGHT = 0.35;
const BEAM = 6;
/** A Chinese character this sure stays. It may be a traditional one, or of a subject that the corpus lacks. */
const SURE = 0.95;
/** What a letter counts for with a reader that did not list it. */
const UNLISTED = { glyph: 0.002, ocr: 0.005 };
/** In letters: a shorter word has too little context, and may be a variable or a unit. */
const SHORTEST_WORD = 3;
const LATIN = /^\p{Script=Latin}$/u;

interface Choice {
  label: string;
  /** As the language model takes it, with any space before it. */
  text: string;
  /** By the pixels. */
  probability: number;
}

export function decodeProse(tokens: Token[], isChinese: boolean, model: LanguageModel): Token[] {
  const words = new Set(wordsAmong(tokens, isChinese));
  const places = tokens.map((_, at) => choicesAt(tokens, at, words, isChinese));
  if (places.every((choices) => choices.length === 1)) return tokens;
  const scoreOf = (context: string, { text, probability }: Choice) =>
    Math.log(probability) +
    WEIGHT * sum([...text].map((character, at) => model(context + text.slice(0, at), character)));

  let paths = [{ score: 0, text: "", chosen: [] as Choice[] }];
  for (const choices of places)
    paths = paths
      .flatMap(({ score, text, chosen }) =>
        choices.map((choice) => ({
          score: score + scoreOf(text, choice),
          text: (text + choice.text).slice(-ORDER),
          chosen: [...chosen, choice],
        })),
      )
      .sort((a, b) => b.score - a.score)
      .slice(0, BEAM);

  const { chosen } = paths[0];
  return tokens.map((token, at) => {
    if (places[at].length === 1) return token;
    // Each choice is weighed with the rest of the line as it was settled.
    const odds = places[at].map((choice) => {
      const line = chosen.with(at, choice).slice(0, at + ORDER);
      const textBefore = (end: number) => line.slice(Math.max(0, end - ORDER), end).map(({ text }) => text);
      return Math.exp(sum(line.slice(at).map((next, step) => scoreOf(textBefore(at + step).join(""), next))));
    });
    const ranked = places[at].map(({ label }, index) => ({ label, probability: odds[index] / sum(odds) }));
    return settled(token, chosen[at].label, ranked, sum(places[at].map(({ probability }) => probability)));
  });
}

/** `listed` is the share of the pixels' probability that the choices hold. The rest is on characters that were not tried. */
function settled(token: Token, label: string, ranked: Token["rivals"] & {}, listed: number): Token {
  const own = ranked.find((choice) => choice.label === label)?.probability ?? 0;
  const rivals = ranked.filter((choice) => choice.label !== label).sort((a, b) => b.probability - a.probability);
  return { ...token, label, confidence: own * Math.min(1, listed), rivals };
}

function choicesAt(tokens: Token[], at: number, words: Set<Token>, isChinese: boolean): Choice[] {
  const [token, before] = [tokens[at], tokens[at - 1] as Token | undefined];
  const isMath = (one: Token) => !words.has(one) && (one.style !== "prose" || LATIN.test(one.label));
  const isInFormula = isMath(token) && !HAN.test(token.label);
  if (isInFormula && before && isMath(before)) return [{ label: token.label, text: "", probability: 1 }];
  const space = before && !isChinese && isSpaced(before, token, false) ? " " : "";
  const isInWord = words.has(token) && wordLength(tokens, at, words) >= SHORTEST_WORD;
  const readings = token.setting
    ? []
    : HAN.test(token.label)
      ? chineseReadings(token)
      : isInWord
        ? letterReadings(token)
        : [];
  return (readings.length > 1 ? readings : [{ label: token.label, probability: 1 }]).map((reading) => ({
    ...reading,
    text: space + (isInFormula ? ANY_FORMULA : normalised(characterOf(reading.label))),
  }));
}

function wordLength(tokens: Token[], at: number, words: Set<Token>): number {
  const joins = (left: number) =>
    words.has(tokens[left]) && words.has(tokens[left + 1]) && !isSpaced(tokens[left], tokens[left + 1], false);
  let [first, last] = [at, at];
  while (joins(first - 1)) first--;
  while (joins(last)) last++;
  return last - first + 1;
}

const byOcr = ({ character }: Token): { text: string; probability: number }[] =>
  character ? [{ text: character.text, probability: character.confidence }, ...character.alternatives] : [];

const chineseReadings = (token: Token) =>
  (token.confidence > SURE ? [] : byOcr(token)).flatMap(({ text, probability }) =>
    HAN.test(text) ? { label: text, probability } : [],
  );

/** Both readers' probabilities, multiplied. The model knows no case, so a letter's own other case is no rival. */
function letterReadings(token: Token): { label: string; probability: number }[] {
  if (!/^[A-Za-z]$/.test(token.label) || token.classProbabilities.size === 0) return [];
  const ocr = new Map(byOcr(token).map(({ text, probability }) => [text, probability]));
  const isRival = (label: string) => /^[a-z]$/.test(label) && label !== token.label.toLowerCase();
  const labels = [token.label, ...new Set([...token.classProbabilities.keys(), ...ocr.keys()].filter(isRival))];
  const odds = labels.map(
    (label) => ((token.classProbabilities.get(label) ?? 0) + UNLISTED.glyph) * ((ocr.get(label) ?? 0) + UNLISTED.ocr),
  );
  return labels.map((label, at) => ({ label, probability: odds[at] / sum(odds) }));
}
