// Searches read lines as `find` does, for `words/query_trial.py`: `node match-words.js [TOLERANCE]`, with JSON in and out.

import { readFileSync } from "node:fs";
import { textSpans } from "../../../src/document/spans.ts";
import { phraseFinder, TOLERANCES } from "../../../src/exam/search/phrase.ts";

const tolerance = Number(process.argv[2] ?? TOLERANCES.handwriting);
const searches: { query: string; pieces: { text: string; confidence: number }[] }[] = JSON.parse(
  readFileSync(0, "utf8"),
);
const hits = searches.map(({ query, pieces }) => {
  const entries = pieces.map(({ text, confidence }) => ({
    spans: textSpans(text, { source: "words", probability: confidence }),
  }));
  return phraseFinder(query)?.(entries, tolerance) ?? [];
});
console.log(JSON.stringify(hits));
