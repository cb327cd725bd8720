// Spans as a string for patterns to match, and the way back from a place in that string. No pattern can see into a
// formula or a table, so none can cut one.
import { atomsOf, isSpace, merged, type Span, type Spans } from "./spans.ts";

/** What stands for each symbol of a formula, for a table, and for hidden print. */
export const [FORMULA, TABLE, HIDDEN] = ["▯", "▦", "▒"];

/** Layout matches many patterns against each line. */
const known = new WeakMap<Spans, string>();

export function plainText(spans: Spans): string {
  const text = known.get(spans) ?? spans.map(standIn).join("");
  known.set(spans, text);
  return text;
}

/** The plain text of a line, a row or the like. */
export const plainOf = ({ spans }: { spans: Spans }): string => plainText(spans);

function standIn(span: Span): string {
  if (span.kind === "table") return TABLE;
  if (span.kind === "formula") return FORMULA.repeat(Math.max(1, span.symbols.length));
  return span.kind === "occluded" ? HIDDEN : span.symbols.map(({ text }) => text).join("");
}

/** What starts between two places of the plain text. */
export function slice(spans: Spans, from: number, to = Infinity): Span[] {
  let next = 0;
  return merged(
    atomsOf(spans).filter((atom) => {
      const start = next;
      next += standIn(atom).length;
      return start >= from && start < to;
    }),
  );
}

/** Cuts at each place where a pattern matches the plain text. What it matches starts the next part. */
export function splitBefore(spans: Spans, pattern: RegExp): Span[][] {
  const matches = plainText(spans).matchAll(new RegExp(pattern, `${pattern.flags}g`));
  const cuts = [0, ...[...matches].map(({ index }) => index).filter((index) => index > 0)];
  return cuts.map((cut, at) => slice(spans, cut, cuts[at + 1]));
}

/** Less what a pattern matches at the start. */
export const withoutStart = (spans: Spans, pattern: RegExp): Span[] =>
  slice(spans, pattern.exec(plainText(spans))?.[0].length ?? 0);

export function trimmed(spans: Spans): Span[] {
  const atoms = atomsOf(spans);
  const isInked = (atom: Span) => !isSpace(atom);
  return merged(atoms.slice(Math.max(0, atoms.findIndex(isInked)), atoms.findLastIndex(isInked) + 1));
}

/** The LaTeX of each formula, those in tables among them. */
export function latexIn(spans: Spans): string[] {
  return spans.flatMap((span) =>
    span.kind === "table" ? span.rows.flat().flatMap(latexIn) : span.kind === "formula" ? span.latex : [],
  );
}
