// Searches read lines as `find` does, for `words/query_trial.py`: `node match-words.js [TOLERANCE]`, with JSON in and out.

import { readFileSync } from "node:fs";
import { phraseFinder, TOLERANCES } from "../../../src/exam/search/phrase.ts";
import type { Piece } from "../../../src/exam/questions/notation.ts";

const tolerance = Number(process.argv[2] ?? TOLERANCES.handwriting);
const searches: { query: string; pieces: Piece[] }[] = JSON.parse(readFileSync(0, "utf8"));
console.log(JSON.stringify(searches.map(({ query, pieces }) => phraseFinder(query)?.(pieces, tolerance) ?? [])));
