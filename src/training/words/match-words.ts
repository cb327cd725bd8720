// Searches read lines as `find` does, for `words/query_trial.py`. Queries come as JSON on standard input.

import { readFileSync } from "node:fs";
import { phraseFinder } from "../../exam/find/phrase.ts";
import type { Piece } from "../../exam/grammar/notation.ts";

const searches: { query: string; pieces: Piece[] }[] = JSON.parse(readFileSync(0, "utf8"));
console.log(JSON.stringify(searches.map(({ query, pieces }) => phraseFinder(query)?.(pieces) ?? [])));
