// Answers that the paper itself prints: a solution under its question, or a key to many.
import { plainOf, plainText, slice } from "../../document/plain-text.ts";
import { type Spans, textSpans } from "../../document/spans.ts";
import { firstMatch } from "../locale/index.ts";
import type { Block } from "./outline.ts";
import { textOfRows } from "./passages.ts";

/** `12. B`, `12) b` or `12-AC`. */
const KEY_ENTRY = /(?<![\w.])(\d{1,3})\s?[.．、:)-]\s?\(?([A-H]{1,4}|[a-e])(?![A-Za-z])/g;
/** Fewer entries may be part of a solution. */
const SHORTEST_KEY = 3;

/** Each question's printed answer, and the blocks that are wholly one question's, and so no passage. */
export function printedAnswersOf(blocks: readonly Block[]): { answers: Map<Block, Spans>; solutions: Set<Block> } {
  const [answers, solutions] = [new Map<Block, Spans>(), new Set<Block>()];
  for (const [at, block] of blocks.entries()) {
    if (block.kind === "question") continue;
    const entries = [...block.rows.map(plainOf).join(" ").matchAll(KEY_ENTRY)];
    if (block.kind === "answer" && entries.length < SHORTEST_KEY && blocks[at - 1]?.kind === "question") {
      const spans = textOfRows(block.rows);
      answers.set(blocks[at - 1], slice(spans, firstMatch("answerWord", plainText(spans))?.[0].length ?? 0));
      solutions.add(block);
    }
    for (const [, number, letters] of entries.length < SHORTEST_KEY ? [] : entries) {
      const question = blocks.slice(0, at).find((one) => one.start?.number === number && !answers.has(one));
      if (question) answers.set(question, textSpans(letters));
    }
  }
  return { answers, solutions };
}
