// The constructs that stand side by side: rows, brackets and tables.

import { clamp, sum } from "../../base/stats.ts";
import { type Box, heightOf, widthOf } from "../../image/geometry.ts";
import type { Node, NodeOf, Sym } from "../notation/nodes.ts";
import { EMPTY, filling, type LaidOut, link, merge, shift } from "./laid-out.ts";
import type { Setter } from "./layout.ts";
import type { Role } from "./measures.ts";

/** Below this size a row is a script, and is set tighter. */
const SCRIPT_SIZE = 0.8;
/** A sign after one of these belongs to its number. */
const BEFORE_A_SIGN: (Role | undefined)[] = [undefined, "open", "comma", "relation", "operator"];
const COLUMN_GAP = 1.2;
const ROW_GAP = 0.5;
const ALIGNMENTS: Record<string, number> = { left: 0, center: 0.5, right: 1 };

const flatten = (node: Node): Node[] => (node.kind === "row" ? node.items.flatMap(flatten) : [node]);

export function layRow(node: NodeOf<"row">, setter: Setter): LaidOut {
  return chain(
    flatten(node).map((item) => setter.lay(item)),
    setter,
  );
}

/** Sets parts one after another. One with no symbols is a space. */
function chain(parts: LaidOut[], { face, size }: Setter): LaidOut {
  const slope = face.slope(sum(parts.map(({ box }) => widthOf(box))) / size);
  const set: LaidOut[] = [];
  let x = 0;
  for (const part of parts) {
    const previous = set.at(-1);
    if (part.first && previous) {
      const isWord = previous.last?.prose && part.first.prose;
      const isSign = previous.roles[1] === "operator" && BEFORE_A_SIGN.includes(set.at(-2)?.roles[1]);
      const context = isWord ? "word" : isSign || size < SCRIPT_SIZE ? "script" : "formula";
      x += size * face.gap(previous.roles[1], part.roles[0], context);
    }
    if (part.first) set.push(shift(part, x - part.box[0], slope * x));
    x += widthOf(part.box);
  }
  if (set.length === 0) return { ...EMPTY, box: [0, 0, x, 0] };
  const [head, tail] = [set[0], set[set.length - 1]];
  const links = set.slice(1).map((part, i) => link(set[i].last, part, "right"));
  const whole = merge({ ...head, last: tail.last, roles: [head.roles[0], tail.roles[1]] }, set, links);
  return { ...whole, box: [0, whole.box[1], x, whole.box[3]] };
}

export function layFenced({ open, body, close }: NodeOf<"fenced">, setter: Setter): LaidOut {
  const inner = setter.lay(body);
  const reach = 0.1 * setter.size;

  function fence(symbol: Sym | undefined, role: Role): LaidOut[] {
    if (!symbol) return [];
    const plain: LaidOut = { ...setter.lay(symbol), roles: [role, role] };
    const growth = (heightOf(inner.box) + 2 * reach) / heightOf(plain.box);
    if (plain.box[1] < inner.box[1] + reach && plain.box[3] > inner.box[3] - reach) return [plain];
    const width = widthOf(plain.placed[0].box) * clamp(growth ** 0.4, 1, 1.6);
    const box: Box = [
      reach,
      Math.min(plain.box[1], inner.box[1] - reach),
      reach + width,
      Math.max(plain.box[3], inner.box[3] + reach),
    ];
    return [{ ...filling(symbol, box, setter.size, role), box: [0, box[1], box[2] + reach, box[3]] }];
  }

  return chain([...fence(open, "open"), inner, ...fence(close, "close")], { ...setter, face: level(setter) });
}

/** Brackets are drawn to fit what they hold, so they do not drift from it. */
const level = ({ face }: Setter): Setter["face"] => ({ ...face, slope: () => 0 });

export function layTable({ rows, align, tight }: NodeOf<"table">, { face, size, lay }: Setter): LaidOut {
  const cells = rows.map((cellsOfRow) => cellsOfRow.map((cell) => lay(cell)));
  const columns = Array.from({ length: Math.max(0, ...cells.map((line) => line.length)) }, (_, column) =>
    Math.max(...cells.map((line) => widthOf((line[column] ?? EMPTY).box))),
  );
  // In `aligned`, each pair of columns is one equation.
  const gapAfter = (column: number) =>
    size * (tight && column % 2 === 0 ? face.gap("letter", "relation", "formula") : COLUMN_GAP);
  const lefts = columns.map((_, column) => sum(columns.slice(0, column).map((width, i) => width + gapAfter(i))));

  const lines: LaidOut[] = [];
  for (const line of cells) {
    const set = line
      .map((cell, column) => {
        const indent = (columns[column] - widthOf(cell.box)) * ALIGNMENTS[align[column % align.length]];
        return shift(cell, lefts[column] + indent + size * face.dimension("fraction.shift") - cell.box[0], 0);
      })
      .filter(({ first }) => first);
    if (set.length === 0) continue;
    const links = set.slice(1).map((cell, i) => link(set[i].last, cell, "right"));
    const joined = merge({ ...set[0], last: set[set.length - 1].last }, set, links);
    const top = (lines.at(-1)?.box[3] ?? 0) + size * (ROW_GAP + face.dimension("fraction.above") / 2);
    lines.push(shift(joined, 0, top - Math.min(joined.box[1], -0.9 * size)));
  }
  if (lines.length === 0) return EMPTY;
  const links = lines.slice(1).map((line, i) => link(lines[i].first, line, "line_start"));
  const table = merge({ ...lines[0], roles: ["group", "group"] }, lines, links);
  return shift(table, 0, size * face.dimension("axis") - (table.box[1] + table.box[3]) / 2);
}
