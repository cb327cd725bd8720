import { quantile } from "../../base/stats.ts";
import { heightOf } from "../../image/geometry.ts";
import { readingOrder } from "../../latex/tree.ts";
import type { PlacedTree } from "./predictions.ts";

/** How high symbols are, against a digit. */
const HEIGHTS: [RegExp, number][] = [
  [/^(?:[\dA-Zbdhk]|\\(?:theta|lambda|delta|partial|Gamma|Delta|Lambda|Omega|Phi|Psi))$/, 1],
  [/^(?:[acemnrsuvwxz]|\\(?:alpha|pi|sigma|tau|omega|nu|kappa|epsilon))$/, 0.7],
];
const SCRIPT_SIZE = 0.72;
/** Above the median, since the parts of a fraction are often written smaller. */
const SHARE = 0.65;

/** The height of a digit on a reading's main line. Undefined if it has no symbol that shows it. */
export function digitAmong({ tree, boxes }: PlacedTree): number | undefined {
  const scripts = tree.edges.filter(([, , relation]) => relation === "sub" || relation === "sup");
  const inScript = new Set(scripts.flatMap(([, child]) => readingOrder(tree, child)));
  const digits = tree.labels.flatMap((label, at) => {
    const [box, height] = [boxes[at], HEIGHTS.find(([labels]) => labels.test(label))?.[1]];
    return box && height ? [heightOf(box) / height / (inScript.has(at) ? SCRIPT_SIZE : 1)] : [];
  });
  return digits.length > 0 ? quantile(digits, SHARE) : undefined;
}
