// How one text differs from another, atom by atom.
import { diffArrays } from "diff";
import { atomsOf, merged, type Span, type Spans } from "./spans.ts";

/** Texts that differ in more atoms than this are not lined up: it would take long, and they have little in common. */
const MAX_DIFFERENCES = 1000;

/** Whether two atoms say the same, wherever they come from. */
export function isSameAtom(a: Span, b: Span): boolean {
  if (a.kind === "table" || b.kind === "table") return a === b;
  if (a.kind === "formula" && b.kind === "formula") return a.latex === b.latex;
  return a.kind === b.kind && a.symbols[0].text === b.symbols[0].text;
}

/** The indices of the items of a longest run that two lists have in common. */
export function agreements<T>(first: T[], second: T[], isSame: (a: T, b: T) => boolean): [number, number][] {
  const pairs: [number, number][] = [];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of diffArrays(first, second, {
    comparator: isSame,
    maxEditLength: MAX_DIFFERENCES,
  }) ?? []) {
    for (let step = 0; !added && !removed && step < count; step++) pairs.push([i + step, j + step]);
    if (!added) i += count;
    if (!removed) j += count;
  }
  return pairs;
}

/** A rewritten text that keeps the earlier symbols, with their boxes and alternatives, wherever it says the same. */
export function keepingSymbols(earlier: Spans, rewritten: Spans): Span[] {
  const [before, after] = [atomsOf(earlier), atomsOf(rewritten)];
  for (const [i, j] of agreements(before, after, isSameAtom)) after[j] = before[i];
  return merged(after);
}
