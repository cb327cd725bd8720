import { type Found, linesOf } from "../exam/search/search.ts";
import { unionOf } from "../image/geometry.ts";
import type { FindResult } from "./find-schema.ts";
import { toMarkdown } from "./markdown/spans.ts";

export function findResult(found: Found[]): FindResult {
  const matches = found.map((one) => {
    const boxes = linesOf(one).map((line) => ({ page: line[0].page, box: unionOf(line.map(({ box }) => box)) }));
    const [{ page }] = boxes;
    return {
      page,
      box: unionOf(boxes.filter((part) => part.page === page).map(({ box }) => box)),
      boxes,
      text: toMarkdown(one.entries.flatMap(({ spans }) => spans)),
      score: Number(one.score.toFixed(3)),
      ink: one.ink,
      question: one.question,
    };
  });
  return { version: 1, matches };
}
