// A sum set out in columns: its digits stand under one another, and its rules are rows of their own.

import { maxBy } from "../../base/stats.ts";
import { centreOf, widthOf } from "../../image/geometry.ts";
import { COLUMN_RULE } from "../../latex/tree.ts";
import type { NodeOf, Sym } from "../notation/nodes.ts";
import { type LaidOut, link, merge, shift } from "./laid-out.ts";
import type { Setter } from "./layout.ts";
import { drawnOut } from "./stacks.ts";

/** In heights of a digit: between the widest symbols of two columns, between rows, and a rule's length beyond them. */
const [COLUMN_GAP, ROW_GAP, OVERHANG] = [0.25, 0.3, 0.4];

const isPoint = ({ label }: Sym) => label === "." || label === ",";

export function layColumnSum({ rows }: NodeOf<"sum">, setter: Setter): LaidOut {
  const { size } = setter;
  const isRule = ([first]: Sym[]) => first.label === COLUMN_RULE;
  const figures = rows.filter((row) => !isRule(row));
  const laid = new Map(figures.flat().map((symbol) => [symbol, setter.lay(symbol)]));
  const pitch = Math.max(...[...laid.values()].map(({ box }) => widthOf(box))) + size * COLUMN_GAP;
  const columnsOf = (row: Sym[] = []) => row.filter((symbol) => !isPoint(symbol)).length;
  const columns = columnsOf(maxBy(figures, columnsOf));

  function layFigures(row: Sym[]): LaidOut {
    const set = row.map((symbol, at) => {
      const part = laid.get(symbol) as LaidOut;
      // A sign stands clear of the longest number, and a point between two columns.
      const isSign = at === 0 && row.length > 1 && part.roles[0] === "operator";
      const column = isSign ? columns : columnsOf(row.slice(at)) - (isPoint(symbol) ? -0.5 : 0);
      return shift(part, (0.5 - column) * pitch - centreOf(part.box)[0], 0);
    });
    const links = set.slice(1).map((part, at) => link(set[at].last, part, "right"));
    return merge(set[0], set, links);
  }

  const lines: LaidOut[] = [];
  for (const row of rows) {
    const line = isRule(row)
      ? shift(drawnOut(row[0], columns * pitch + 2 * OVERHANG * size, 0.15, setter), (-columns * pitch) / 2, 0)
      : layFigures(row);
    lines.push(shift(line, 0, (lines.at(-1)?.box[3] ?? 0) + ROW_GAP * size - line.box[1]));
  }
  const links = lines.slice(1).map((line, at) => link(lines[at].first, line, "line_start"));
  const whole = merge({ ...lines[0], roles: ["group", "group"] }, lines, links);
  return shift(whole, 0, size * setter.face.dimension("axis") - centreOf(whole.box)[1]);
}
