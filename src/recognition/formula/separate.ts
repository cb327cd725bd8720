// Symbols that touch are traced as one stroke. The stroke network says where such a stroke passes from one to the next.
import { byLeftEdge, partsOf, pointsOf, type StrokePart } from "../../ink/cut.ts";
import type { Ink, StrokeScores } from "./networks.ts";

/** As a logit. A needless cut is mended when the strokes are grouped, and a missed one never, so this is low. */
const LEAST_JOIN = -1.6;
/** In the network's points along a stroke. */
const LEAST_APART = 3;

/** The ink's strokes, cut apart where that is allowed, and their scores. */
export async function separateSymbols(
  ink: Ink,
  mayCut: boolean,
  score: (ink: Ink) => Promise<StrokeScores>,
): Promise<{ parts: StrokePart[]; scores: StrokeScores }> {
  const scores = await score(ink);
  const parts = ink.strokes.flatMap((stroke, index) => {
    const joins = mayCut ? (scores.joins[index] ?? []) : [];
    const cuts = peaksOf(joins).map((at) => Math.round(((at + 1) / (joins.length + 1)) * (stroke.length - 1)));
    return partsOf(ink.strokes, index, cuts);
  });
  if (parts.length === ink.strokes.length) return { parts, scores };
  const sorted = byLeftEdge(ink.strokes, parts);
  const cut = { ...ink, strokes: sorted.map((part) => pointsOf(ink.strokes, part)) };
  return { parts: sorted, scores: await score(cut) };
}

function peaksOf(logits: number[]): number[] {
  const highestNear = (at: number) => Math.max(...logits.slice(Math.max(0, at - LEAST_APART), at + LEAST_APART + 1));
  return [...logits.keys()].filter((at) => logits[at] > LEAST_JOIN && logits[at] === highestNear(at));
}
