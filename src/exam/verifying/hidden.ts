import type { DocumentNode } from "../../document/nodes.ts";
import { plainOf } from "../../document/plain-text.ts";
import type { QuestionText } from "../../document/question-text.ts";
import { occludedSpan, spacedAtomsOf, textSpans } from "../../document/spans.ts";
import { centreOf, overlapX } from "../../image/geometry.ts";
import { isOption } from "../../layout/cell.ts";
import type { GraphRow } from "../../layout/graph-rows.ts";
import type { Evidence } from "./evidence.ts";
import { applyPatch, type Edit, hiddenAtEnd, type Patch, patchFor } from "./patches.ts";

type Occlusion = DocumentNode<"cover">;

/** A line within this many text heights of an occlusion runs on under it. */
const TOUCH = 2;

const markOf = ({ page, box }: Occlusion) => occludedSpan({ source: "layout", page, box });

/** What lies below a finished sentence or an option is as often a shadow or the desk. It is a reason to check, but gets no mark. */
const isComplete = (row?: GraphRow): boolean =>
  !!row && (/[.。．?？)）]$/.test(plainOf(row)) || row.cells.some(isOption));

/** Patches that put a mark wherever the question's text runs under something. */
export function markHidden(text: QuestionText, evidence: Evidence): Patch[] {
  const patches: Patch[] = [];
  let marked = text;
  for (const edit of evidence.occlusions.flatMap((occlusion) => marksFor(occlusion, evidence))) {
    const patch = patchFor(edit, marked);
    if (!patch) continue;
    patches.push(patch);
    marked = applyPatch(marked, patch);
  }
  const [first] = evidence.occlusions;
  return patches.length === 0 && first && !isComplete(evidence.rows.at(-1))
    ? [hiddenAtEnd(text, [...textSpans(" "), markOf(first)])]
    : patches;
}

/** A mark in each row that runs under it, or else one after the row above it. */
function marksFor(occlusion: Occlusion, { rows }: Evidence): Edit[] {
  const {
    page,
    place: [left, top, right, bottom],
  } = occlusion;
  function beside(line: DocumentNode<"line"> | undefined, side: "left" | "right"): Edit[] {
    const atom =
      line &&
      spacedAtomsOf(line.spans)
        .at(side === "left" ? -1 : 0)
        ?.at(-1);
    const after = [...textSpans(" "), markOf(occlusion)];
    return atom ? [{ before: [], after: side === "left" ? after : after.reverse(), neighbour: { atom, side } }] : [];
  }
  const onPage = rows.filter((row) => row.page === page);
  const crossed = onPage
    .filter(({ node: { place } }) => overlapX(place, occlusion.place) > -TOUCH)
    .filter(({ node: { place } }) => centreOf(place)[1] > top && centreOf(place)[1] < bottom)
    .flatMap(({ cells }) => {
      const before = cells.findLast(({ place }) => place[0] < left && left - place[2] < TOUCH);
      const after = cells.find(({ place }) => place[2] > right && place[0] - right < TOUCH);
      return before ? beside(before, "left") : beside(after, "right");
    });
  const above = onPage.findLast(({ node }) => centreOf(node.place)[1] < top);
  return crossed.length > 0 || isComplete(above) ? crossed : beside(above?.cells.at(-1), "left");
}
