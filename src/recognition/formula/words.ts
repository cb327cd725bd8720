// Words among the formulas. The recogniser says where they may be, and the text recogniser what they are.
import { HAN } from "../../base/han.ts";
import { runsOf } from "../../base/lists.ts";
import { mean, median } from "../../base/stats.ts";
import { type Box, heightOf, unionOf } from "../../image/geometry.ts";
import { childrenOf } from "../../latex/tree.ts";
import { type Character, textOf } from "../ocr/recognise.ts";
import { merged, rowsIn, type SymbolGraph, treeOf } from "./symbols.ts";
import { SOME_CHARACTER } from "./vocabulary.ts";

export const SHORT_WORDS =
  /^(?:[Ii]f|[Oo]r|[Ss]o|is|of|[Ww]e|[Aa]nd|[Ll]et|[Ff]or|[Tt]he|[Bb]ut|not|[Aa]ns|are|has|get|all)$/;
/** Small letters that can be spoken, and are no function's or unit's name. */
export const LONG_WORD =
  /^(?!(?:sin|cos|tan|cot|sec|log|lim|max|min|mol|exp|det|arc).?$)[A-Z]?(?=.*[aeiou])(?!.*[^aeiouy]{4})[a-z]{2,}$/;
/** In heights of a letter: the widest gap within a word. */
const LETTER_GAP = 0.75;
const LEAST_CONFIDENCE = 0.75;

/** Makes each Chinese or handwritten word one symbol, whose label is its text. */
export async function withWords(
  graph: SymbolGraph,
  readText: (box: Box) => Promise<Character[]>,
): Promise<SymbolGraph> {
  const words: { run: number[]; label: string }[] = [];
  for (const run of candidatesIn(graph)) {
    const members = run.map((symbol) => graph.symbols[symbol]);
    const characters = await readText(unionOf(members.flatMap(({ box }) => (box ? [box] : []))));
    const label = labelFor(
      members.map(({ label }) => label),
      textOf(characters),
      mean(characters.map(({ confidence }) => confidence)),
    );
    if (label) words.push({ run, label });
  }
  return words.length > 0 ? merged(graph, words) : graph;
}

/** Runs of Chinese characters, and of four or more written letters or a short word's, that stand close together. */
function candidatesIn(graph: SymbolGraph): number[][] {
  const { symbols } = graph;
  const children = childrenOf(treeOf(graph));
  const letter = median(symbols.flatMap(({ box }) => (box ? [heightOf(box)] : [])));
  const isBare = (symbol: number) =>
    Object.keys(children[symbol]).every((relation) => ["right", "line_start"].includes(relation));
  const kindOf = (symbol: number) => {
    const { label, box, style } = symbols[symbol];
    if (box && label === SOME_CHARACTER) return "han";
    return box && isBare(symbol) && style === "handwritten" && /^[a-zA-Z]$/.test(label) ? "latin" : undefined;
  };
  const gap = (before: number, after: number) => (symbols[after].box?.[0] ?? 0) - (symbols[before].box?.[2] ?? 0);
  const goesOn = (before: number, after: number) =>
    isBare(before) &&
    kindOf(before) === kindOf(after) &&
    (kindOf(after) === "han" || gap(before, after) < LETTER_GAP * letter);
  return rowsIn(graph)
    .flatMap((row) => runsOf(row, goesOn))
    .filter((run) => {
      const spelt = run.map((symbol) => symbols[symbol].label).join("");
      const isWordLike = SHORT_WORDS.test(spelt) || (run.length > 3 && /[a-z]{2}/.test(spelt.slice(1)));
      return kindOf(run[0]) === "han" || (kindOf(run[0]) === "latin" && isWordLike);
    });
}

function labelFor(labels: string[], text: string, confidence: number): string | undefined {
  const plain = text.replace(/[^\p{L}\p{N} ]/gu, "").trim();
  if (labels[0] === SOME_CHARACTER) return HAN.test(plain) ? `\\text{${plain}}` : undefined;
  if (SHORT_WORDS.test(labels.join(""))) return `\\text{ ${labels.join("")} }`;
  const isWord = (word: string) => SHORT_WORDS.test(word) || (word.length > 3 && LONG_WORD.test(word));
  const isAlike = Math.abs(plain.replaceAll(" ", "").length - labels.length) <= labels.length / 4;
  return confidence > LEAST_CONFIDENCE && isAlike && plain.split(" ").every(isWord) ? `\\text{ ${plain} }` : undefined;
}
