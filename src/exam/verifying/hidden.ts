import type { DocumentNode } from "../../document/nodes.ts";
import { HIDDEN } from "../questions/notation.ts";
import { applyPatch, type Edit, hiddenAtEnd, type Patch, patchFor } from "./patches.ts";
import type { QuestionText } from "../questions/question.ts";
import { type Box, centreOf, overlapX } from "../../image/geometry.ts";
import type { Evidence } from "./evidence.ts";

/** A line within this many text heights of a cover runs on under it. */
const TOUCH = 2;
/** How many characters of a line are enough to find it in the question's text. */
const CONTEXT = 14;

/** Patches that put a mark wherever the question's text runs under something. */
export function markHidden(text: QuestionText, { rows, covers, seen }: Evidence): Patch[] {
  const textOf = (line: DocumentNode<"line">) => (seen.get(line) ?? []).map((piece) => piece.text).join("");
  const edits = covers.flatMap(({ page, place: cover }) => {
    const own = rows.filter((row) => row.page === page && overlapX(row.node.place, cover) > -TOUCH);
    const isLevel = (place: Box) => centreOf(place)[1] > cover[1] && centreOf(place)[1] < cover[3];
    const crossed = own
      .filter(({ node }) => isLevel(node.place))
      .flatMap(({ cells }) => {
        const left = cells.findLast(({ place }) => place[0] < cover[0] && cover[0] - place[2] < TOUCH);
        const right = cells.find(({ place }) => place[2] > cover[2] && place[0] - cover[2] < TOUCH);
        return left
          ? [after(textOf(left))]
          : right
            ? [{ before: "", after: `${HIDDEN} `, tail: textOf(right).slice(0, CONTEXT) }]
            : [];
      });
    const above = rows.findLast(({ node, page: on }) => on === page && centreOf(node.place)[1] < cover[1]);
    return crossed.length > 0 || !above ? crossed : [after(textOf(above.cells[above.cells.length - 1]))];
  });
  const patches: Patch[] = [];
  let marked = text;
  for (const edit of edits) {
    const patch = shorter(edit)
      .map((one) => patchFor(one, marked))
      .find(Boolean);
    if (!patch) continue;
    patches.push(patch);
    marked = applyPatch(marked, patch);
  }
  return patches.length === 0 && covers.length > 0 ? [hiddenAtEnd(text)] : patches;
}

const after = (line: string): Edit => ({ lead: line.slice(-CONTEXT), before: "", after: ` ${HIDDEN}` });

/** A line's start may be a label, which is in none of the question's fields. */
function shorter(edit: Edit): Edit[] {
  return [0, 3, 6, 10].map((cut) => ({ ...edit, lead: edit.lead?.slice(cut) }));
}
