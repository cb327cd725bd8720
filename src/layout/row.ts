import { slice } from "../document/plain-text.ts";
import { atomsOf, merged, type Spans, symbolsIn } from "../document/spans.ts";
import type { Cell } from "./cell.ts";

/** One printed row of a column. Distances are in text heights. */
export interface Row {
  /** From left to right. */
  readonly cells: readonly Cell[];
  /** Its cells' text, joined. */
  readonly spans: Spans;
  readonly page: number;
  /** From the column's left margin to its start. */
  readonly indent: number;
  /** From its end to the column's right margin. */
  readonly rightIndent: number;
  /** From the middle of the row above to its own; Infinity at the top of a column. */
  readonly linePitch: number;
  /** The detector's confidence in a question whose first row this is. */
  readonly opensRegion: number;
}

/** In text heights: a row that ends this near the margin fills its line, so its sentence may go on in the next. */
export const FULL_ROW = 2;
/** And one that stops this far short of it has room for another word, so its paragraph has ended. */
export const SHORT_ROW = 3;

/** A row less the first `length` characters of its plain text, such as its number. Its cells lose them too. */
export function rowAfter(row: Row, length: number): Row {
  const lost = new Set(symbolsIn(slice(row.spans, 0, length)));
  const rest = (spans: Spans) => merged(atomsOf(spans).filter((atom) => !lost.has(symbolsIn([atom])[0])));
  return {
    ...row,
    spans: rest(row.spans),
    cells: row.cells.map(({ spans, place, roles }) => ({ spans: rest(spans), place, roles })),
  };
}
