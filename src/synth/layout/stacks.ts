// The constructs that put one thing above, below or around another.

import { clamp } from "../../base/stats.ts";
import { type Box, centreOf, grow, heightOf, widthOf } from "../../image/geometry.ts";
import type { NodeOf, Sym } from "../notation/nodes.ts";
import { filling, type LaidOut, link, merge, shift } from "./laid-out.ts";
import type { Setter } from "./layout.ts";

/** The width of a root sign's hook, for a sign of this height. */
export const hookWidth = (height: number, size: number) => Math.min(0.5 * height, 0.55 * size + 0.12 * height);

const centred = (part: LaidOut, x: number, dy: number) => shift(part, x - centreOf(part.box)[0], dy);
const above = (part: LaidOut, box: Box, gap: number, aside = 0) =>
  centred(part, centreOf(box)[0] + aside, box[1] - gap - part.box[3]);
const below = (part: LaidOut, box: Box, gap: number, aside = 0) =>
  centred(part, centreOf(box)[0] + aside, box[3] + gap - part.box[1]);

/** A flat symbol drawn out to a width, about the origin. It grows only a little thicker. */
export function drawnOut(symbol: Sym, width: number, maxHeight: number, { lay, size }: Setter): LaidOut {
  const { box } = lay(symbol).placed[0];
  const height = Math.min(maxHeight * size, heightOf(box) * Math.sqrt(width / widthOf(box)));
  return filling(symbol, [-width / 2, -height / 2, width / 2, height / 2], size);
}

export function layScripts(node: NodeOf<"scripts">, { face, size, lay }: Setter): LaidOut {
  const base = lay(node.base);
  const scale = face.dimension("script.scale");
  const [sub, sup] = [lay(node.sub, scale), lay(node.sup, scale)];
  const beside = (script: LaidOut, y: number) =>
    shift(script, base.box[2] + size * face.dimension("script.gap") - script.box[0], y);
  // Scripts follow a tall base outward, and a tall script keeps clear of the middle of the line.
  const rise = Math.max(size * face.dimension("sup.rise"), -base.box[1] - 0.5 * size, sup.box[3] + 0.45 * size);
  const sink = Math.max(size * face.dimension("sub.sink"), base.box[3] - 0.1 * size, -sub.box[1] - 0.5 * size);
  const crowding = sub.first && sup.first ? Math.max(0, sup.box[3] - rise + 0.2 * size - sub.box[1] - sink) : 0;
  const parts = [base, beside(sub, sink + crowding), beside(sup, -rise)];
  if (base.first) return merge(base, parts, [link(base.last, sub, "sub"), link(base.last, sup, "sup")]);
  // With nothing to stand on, as in an isotope's name, the scripts take the base's place in the tree.
  return sup.first ? merge(sup, parts, [link(sup.first, sub, "line_start")]) : merge(sub, parts);
}

export function layLimits(node: NodeOf<"limits">, setter: Setter): LaidOut {
  const { face, size, lay } = setter;
  const scale = face.dimension("limit.scale");
  const [under, over] = [lay(node.under, scale), lay(node.over, scale)];
  let base = lay(node.base);
  if (!base.first) return layScripts({ kind: "scripts", base: node.base, sub: node.under, sup: node.over }, setter);
  const span = Math.max(widthOf(under.box), widthOf(over.box)) + 0.5 * size;
  if (node.base.kind === "symbol" && /arrow|=/.test(node.base.label) && span > widthOf(base.box)) {
    base = { ...shift(drawnOut(node.base, span, 0.45, setter), 0, centreOf(base.placed[0].box)[1]), roles: base.roles };
  }
  const gap = () => size * face.dimension("limit.gap");
  const parts = [base, below(under, base.box, gap()), above(over, base.box, gap())];
  return merge(base, parts, [link(base.first, under, "under"), link(base.first, over, "over")]);
}

/** The mark is the parent of what it covers, as a fraction's bar is. */
export function layAccent(node: NodeOf<"accent">, setter: Setter): LaidOut {
  const { face, size, lay } = setter;
  const body = lay(node.body);
  const spans = node.wide || ["-", "\\rightarrow"].includes(node.mark.label);
  const plain = lay(node.mark);
  const mark = spans
    ? drawnOut(node.mark, Math.max(widthOf(body.box), 0.7 * size), 0.4, setter)
    : { ...plain, box: plain.placed[0].box };
  const gap = size * (0.08 + face.dimension("limit.gap") / 3);
  const set = (node.below ? below : above)(mark, body.box, gap);
  return merge({ ...set, roles: body.roles }, [body, set], [link(node.mark, body, node.below ? "over" : "under")]);
}

export function layFraction(node: NodeOf<"fraction">, setter: Setter): LaidOut {
  const { face, size, lay } = setter;
  const scale = face.dimension("fraction.scale");
  const [over, under] = [lay(node.over, scale), lay(node.under, scale)];
  const length = (name: Parameters<typeof face.dimension>[0]) => size * face.dimension(name);
  const widest = Math.max(widthOf(over.box), widthOf(under.box), 0.5 * size);
  // A bar may fall a little short of its parts, but no more.
  const width = Math.max(widest + 2 * length("fraction.overhang"), 0.85 * widest);
  const bar = shift(drawnOut(node.bar, width, 0.22, setter), 0, length("axis"));
  const parts = [
    above(over, bar.box, length("fraction.above"), length("fraction.shift")),
    bar,
    below(under, bar.box, length("fraction.below"), length("fraction.shift")),
  ];
  return merge(bar, parts, [link(node.bar, over, "over"), link(node.bar, under, "under")]);
}

export function layRoot(node: NodeOf<"root">, { face, size, lay }: Setter): LaidOut {
  const body = lay(node.body);
  const top = Math.min(body.box[1], -0.75 * size) - size * face.dimension("root.clearance");
  const bottom = Math.max(body.box[3], 0) + 0.1 * size;
  const hook = hookWidth(bottom - top, size);
  const right = body.box[2] + size * clamp(face.dimension("root.overhang"), -0.1, 1);
  const sign = filling(node.sign, [body.box[0] - hook - 0.08 * size, top, right, bottom], size);
  const index = lay(node.index, 0.5);
  const raised = shift(index, sign.box[0] + 0.5 * hook - index.box[2], 0.6 * top + 0.4 * bottom - index.box[3]);
  return merge(sign, [sign, raised, body], [link(node.sign, index, "over"), link(node.sign, body, "inside")]);
}

export function layFrame(node: NodeOf<"frame">, { size, lay }: Setter): LaidOut {
  const body = lay(node.body);
  const border = filling(node.border, grow(body.box, 0.45 * size), size);
  return merge(border, [body, border], [link(node.border, body, "inside")]);
}
