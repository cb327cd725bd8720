// A page as the layout model's inputs. What depends on pairs of items, the network works out from `boxes` and `lists`.
import { HAN } from "../../base/han.ts";
import { maxBy, median } from "../../base/stats.ts";
import { FORMULA, TABLE } from "../../document/plain-text.ts";
import { says, wordiness } from "../../exam/locale/index.ts";
import {
  areaOf,
  type Box,
  centreOf,
  heightOf,
  overlapX,
  overlapY,
  sharedArea,
  unionOf,
  widthOf,
} from "../../image/geometry.ts";
import { type Enumerator, enumeratorsOf, follows } from "../enumerators.ts";
import { characterIds } from "./characters.ts";
import type { Item } from "./item.ts";

/** Each has a row an item. */
export interface PageFeatures {
  characters: number[][];
  measures: number[][];
  boxes: number[][];
  /** The form, as a number from 1, and the value of an item's first two enumerators. */
  lists: number[][];
}

/** Words that say something about a line wherever in it they stand. */
const KEYWORDS = [
  "heading",
  "sectionKind",
  "instructions",
  "pageNumber",
  "title",
  "marks",
  "asks",
  "namesFigure",
] as const;
/** In text heights: a neighbour that is not there counts as this far off. */
const FAR = 30;
/** Lengths matter by their ratios. */
const squashed = (length: number): number => (Math.sign(length) * Math.log1p(Math.abs(length))) / 2;

export function featuresOf(items: readonly Item[]): PageFeatures {
  const page = unionOf(items.map(({ place }) => place));
  const size = median(items.filter(({ isDrawing }) => !isDrawing).map(({ place }) => heightOf(place))) || 1;
  const enumerators = items.map(({ text }) => enumeratorsOf(text).slice(0, 2));
  const forms = ["", ...new Set(enumerators.flat().map(({ form }) => form))];
  return {
    characters: items.map(({ text }) => characterIds(text)),
    measures: items.map((item, at) =>
      [
        ...lookOf(item, size),
        ...wordsOf(item.text),
        ...placeOf(item.place, page),
        ...surroundingsOf(item, items),
        ...listOf(enumerators[at], enumerators.flat()),
      ].map(Number),
    ),
    boxes: items.map(({ place }) => place),
    lists: enumerators.map((own) => [0, 1].flatMap((at) => [forms.indexOf(own[at]?.form ?? ""), own[at]?.value ?? 0])),
  };
}

function lookOf(
  { text, isDrawing, place, confidence, printEvidence = 0, isExact, bold, clearance }: Item,
  size: number,
) {
  return [
    !!isDrawing,
    confidence,
    squashed(printEvidence),
    Math.tanh(printEvidence / Math.max(1, 2 * text.length)),
    !!isExact,
    !!bold,
    bold?.share ?? 0,
    !!bold?.isFirst,
    Math.tanh(4 * Math.log(Math.max(heightOf(place), 0.1) / size)),
    squashed(heightOf(place)),
    squashed(widthOf(place)),
    ...(clearance ?? [FAR, FAR]).map((paper) => Math.tanh(Math.max(0, paper) / 2)),
  ];
}

function wordsOf(text: string) {
  const shareOf = (kind: RegExp) => [...text].filter((character) => kind.test(character)).length / (text.length || 1);
  return [
    squashed(text.length),
    squashed(wordiness(text)),
    ...[HAN, /\p{Lu}/u, /\p{Ll}/u, /\d/, new RegExp(FORMULA), /[._…]/].map(shareOf),
    text === TABLE,
    /[?？]/.test(text),
    /____|[(（]\s*[)）]/.test(text),
    /.(?:B\s?[.．)）]|\([b2]\))/.test(text),
    ...KEYWORDS.map((keyword) => says(keyword, text)),
  ];
}

function placeOf(place: Box, page: Box) {
  const margins = [place[0] - page[0], place[1] - page[1], page[2] - place[2], page[3] - place[3]];
  return [
    ...margins.map(squashed),
    ...margins.map((margin, side) => margin / Math.max(1, side % 2 ? heightOf(page) : widthOf(page))),
    squashed(Math.abs(margins[0] - margins[2])),
  ];
}

/** The gap to the nearest item on each side, how it lines up with those above and below, and its share under a drawing. */
function surroundingsOf(item: Item, items: readonly Item[]) {
  const { place } = item;
  const others = items.filter((other) => other !== item);
  const neighbour = (axis: 0 | 1, side: number) => {
    const [along, across] = axis === 0 ? [overlapX, overlapY] : [overlapY, overlapX];
    const facing = others.filter(
      (other) => across(other.place, place) > 0 && side * (centreOf(other.place)[axis] - centreOf(place)[axis]) > 0,
    );
    const nearest = maxBy(facing, (other) => along(other.place, place))?.place;
    const offsets = axis === 1 ? [0, 2].map((edge) => (nearest ? place[edge] - nearest[edge] : 0)) : [];
    return [nearest ? -along(nearest, place) : FAR, ...offsets].map(squashed);
  };
  const covered = others
    .filter(({ isDrawing }) => isDrawing !== item.isDrawing)
    .map((one) => sharedArea(one.place, place));
  const share = covered.reduce((total, area) => total + area, 0) / Math.max(0.1, areaOf(place));
  return [...neighbour(0, -1), ...neighbour(0, 1), ...neighbour(1, -1), ...neighbour(1, 1), Math.min(1, share)];
}

function listOf(own: Enumerator[], all: Enumerator[]) {
  const has = (relation: (other: Enumerator, one: Enumerator) => boolean) =>
    own.some((one) => all.some((other) => other !== one && relation(other, one)));
  return [
    own.length > 0,
    own.some(({ value }) => value === 1),
    squashed(own[0]?.value ?? 0),
    squashed(own[0]?.length ?? 0),
    has(follows),
    has((other, one) => follows(one, other)),
    has((other, one) => other.form === one.form),
    has((other, one) => other.form === one.form && other.value === one.value),
  ];
}
