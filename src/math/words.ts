// Words among the formulas. The recogniser says where they may be, and the text recogniser what they are.
import { HAN } from "../base/han.ts";
import { runsOf } from "../base/lists.ts";
import { mean, median } from "../base/stats.ts";
import { type Box, grow, heightOf, unionOf } from "../lib/image/geometry.ts";
import { crop, invert, resize } from "../lib/image/raster.ts";
import type { InkMap } from "../lib/ink/draw.ts";
import { childrenOf, type Edge, edgesAmong, rootOf, rowFrom } from "../lib/latex/tree.ts";
import { type Recogniser, STRIP_HEIGHT, textOf } from "../lib/ocr/recognise.ts";
import type { Recognition } from "./recogniser.ts";
import { SOME_CHARACTER } from "./vocabulary.ts";

const SHORT_WORDS = /^(?:[Ii]f|[Oo]r|[Ss]o|is|of|[Ww]e|[Aa]nd|[Ll]et|[Ff]or|[Tt]he|[Bb]ut|not|[Aa]ns|are|has|get|all)$/;
/** Small letters that can be spoken, and are no function's or unit's name. */
const LONG_WORD =
  /^(?!(?:sin|cos|tan|cot|sec|log|lim|max|min|mol|exp|det|arc).?$)[A-Z]?(?=.*[aeiou])(?!.*[^aeiouy]{4})[a-z]{2,}$/;
/** In heights of a letter: the widest gap within a word. */
const LETTER_GAP = 0.75;
const LEAST_CONFIDENCE = 0.75;

/** Makes each word one symbol, whose label is its text. `boxes` has each symbol's place in `pixels`, if it has ink. */
export async function withWords(
  reading: Recognition,
  boxes: (Box | undefined)[],
  pixels: InkMap,
  recognise: Recogniser,
): Promise<Recognition> {
  const labels = [...reading.tree.labels];
  const heads = [...labels.keys()];
  for (const run of candidatesIn(reading, boxes)) {
    const box = unionOf(run.flatMap((symbol) => (boxes[symbol] ? [boxes[symbol]] : [])));
    const strip = invert(crop({ ...pixels, channels: 1 }, grow(box, 0.15 * heightOf(box) + 1)));
    const characters = await recognise(await resize(strip, (strip.width * STRIP_HEIGHT) / strip.height, STRIP_HEIGHT));
    const label = labelFor(
      run.map((symbol) => labels[symbol]),
      textOf(characters),
      mean(characters.map(({ confidence }) => confidence)),
    );
    if (!label) continue;
    labels[run[0]] = label;
    for (const symbol of run) heads[symbol] = run[0];
  }
  if (labels.join() === reading.tree.labels.join()) return reading;

  const kept = [...new Set(heads)];
  const edges = reading.tree.edges
    .map(([parent, child, relation]): Edge => [heads[parent], child, relation])
    .filter(([parent, child]) => parent !== heads[child]);
  const groups = kept.map((head) => reading.groups.filter((_, symbol) => heads[symbol] === head).flat());
  const tree = { labels: kept.map((symbol) => labels[symbol]), edges: edgesAmong(edges, kept) };
  return { ...reading, tree, groups, alternatives: [] };
}

/** Runs of Chinese characters, and of four or more letters or a short word's, that stand close together. */
function candidatesIn({ tree }: Recognition, boxes: (Box | undefined)[]): number[][] {
  const children = childrenOf(tree);
  const starts = [rootOf(tree), ...tree.edges.filter((edge) => edge[2] !== "right").map(([, child]) => child)];
  const letter = median(boxes.flatMap((box) => (box ? [heightOf(box)] : [])));
  const kindOf = (symbol: number) => {
    const isBare = Object.keys(children[symbol]).every((relation) => ["right", "line_start"].includes(relation));
    if (!isBare || !boxes[symbol]) return undefined;
    return tree.labels[symbol] === SOME_CHARACTER
      ? "han"
      : /^[a-zA-Z]$/.test(tree.labels[symbol])
        ? "latin"
        : undefined;
  };
  const gap = (before: number, after: number) => (boxes[after]?.[0] ?? 0) - (boxes[before]?.[2] ?? 0);
  const goesOn = (before: number, after: number) =>
    kindOf(before) === kindOf(after) && (kindOf(after) === "han" || gap(before, after) < LETTER_GAP * letter);
  return starts
    .flatMap((start) => runsOf(rowFrom(children, start), goesOn))
    .filter((run) => {
      const spelt = run.map((symbol) => tree.labels[symbol]).join("");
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
