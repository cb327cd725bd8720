import type { Random } from "../../../src/base/random.ts";
import { centreOf } from "../../../src/image/geometry.ts";
import { type Formula, treeOf } from "../../../src/ink/formula.ts";
import { boundsOf, distanceBetween } from "../../../src/ink/strokes.ts";
import { modifierOf, toTokens } from "../../../src/latex/symbol-tokens.ts";
import { RELATIONS, readingOrder } from "../../../src/latex/tree.ts";
import { patchMaker, strokePoints } from "../../../src/recognition/formula/features.ts";
import { NOT_A_SYMBOL } from "../../../src/recognition/formula/vocabulary.ts";
import type { Capture } from "./capture.ts";
import { STRAY } from "./owners.ts";

/** A target that the loss passes over. */
const UNKNOWN = -100;
/** The share of wrong groupings that offer stray ink as a symbol, where there is some. */
const STRAY_OFFERED = 0.6;

/** Strokes offered to the model as one symbol, and the glyph that they are, if they are one. */
interface Group {
  strokes: number[];
  glyph?: number;
}

/**
 * One training example as `training/mathnet/examples.py` reads it: a line of JSON, the points as 32-bit
 * floats, then the patches. Groups are in reading order. With `miscut`, strokes are grouped wrongly in one place.
 */
export function encodeExample(formula: Formula, capture: Capture, vocabulary: string[], miscut?: Random): Buffer {
  const tree = treeOf(formula);
  const tokens = toTokens(tree);
  const { owners, joins } = capture;
  const whole = readingOrder(tree)
    .map((glyph) => ({ glyph, strokes: [...owners.keys()].filter((i) => owners[i] === glyph) }))
    .filter(({ strokes }) => strokes.length > 0);
  const groups = miscut ? regroupWrongly(whole, capture, miscut) : whole;
  const edges = groups.map(({ glyph }) => tree.edges.find(([, child]) => child === glyph));
  const parents = edges.map((edge, index) => {
    if (!edge) return groups[index].glyph === undefined ? UNKNOWN : index;
    const parent = groups.findIndex(({ glyph }) => glyph === edge[0]);
    return parent < 0 ? UNKNOWN : parent;
  });
  const labelOf = ({ glyph, strokes }: Group) => {
    if (strokes.some((stroke) => joins?.[stroke].length)) return UNKNOWN;
    return vocabulary.indexOf(glyph === undefined ? NOT_A_SYMBOL : tree.labels[glyph]);
  };
  const header = {
    traced: capture.traced,
    owners,
    joins: joins ?? null,
    groups: owners.map((_, stroke) => groups.findIndex(({ strokes }) => strokes.includes(stroke))),
    labels: groups.map(labelOf),
    // The root is its own parent.
    parents,
    relations: edges.map((edge) => (edge ? RELATIONS.indexOf(edge[2]) : UNKNOWN)),
    symbols: tokens.map(({ label }) => vocabulary.indexOf(label)),
    modifiers: tokens.map(modifierOf),
  };
  const patches = patchMaker(capture)(groups.map(({ strokes }) => strokes));
  const points = new Uint8Array(strokePoints(capture.strokes).buffer);
  return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), points, patches]);
}

/** Takes a stray stroke for a symbol, splits one symbol in two, or joins it to the nearest other. */
function regroupWrongly(groups: Group[], { strokes, owners }: Capture, random: Random): Group[] {
  const centreOfGroup = (group: Group) => centreOf(boundsOf(group.strokes.map((index) => strokes[index])));
  const nearestTo = (group: Group) => {
    const distances = groups.map((other) =>
      other === group ? Infinity : distanceBetween(centreOfGroup(other), centreOfGroup(group)),
    );
    return distances.indexOf(Math.min(...distances));
  };
  const strays = [...owners.keys()].filter((stroke) => owners[stroke] === STRAY);
  if (strays.length > 0 && random.chance(STRAY_OFFERED)) {
    const offered = { strokes: [random.pick(strays)] };
    return groups.toSpliced(nearestTo(offered) + random.index(2), 0, offered);
  }
  const divisible = groups.filter((group) => group.strokes.length > 1);
  if (divisible.length > 0 && random.chance(0.55)) {
    const victim = random.pick(divisible);
    const members = random.chance(0.7) ? victim.strokes : random.shuffled(victim.strokes);
    const cut = 1 + random.index(members.length - 1);
    return groups.toSpliced(
      groups.indexOf(victim),
      1,
      { strokes: members.slice(0, cut) },
      { strokes: members.slice(cut) },
    );
  }
  if (groups.length < 2) return groups;
  const first = random.index(groups.length);
  const second = nearestTo(groups[first]);
  const joined = { strokes: [...groups[first].strokes, ...groups[second].strokes] };
  return groups.with(first, joined).toSpliced(second, 1);
}
