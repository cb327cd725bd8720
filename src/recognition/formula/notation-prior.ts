// A trigram model of notation. It knows that `OP` is likelier than `0P`, but nothing of arithmetic: digits are all alike to it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { readModelJson } from "../../base/model-json.ts";
import { sum } from "../../base/stats.ts";
import { modifierOf, toTokens } from "../../latex/symbol-tokens.ts";
import type { SymbolTree } from "../../latex/tree.ts";

export const NOTATION_FILE = "notation.json";
const ORDER = 3;
/** A context counts in full only when it has been seen well over so many times; until then, the shorter one counts. */
const SMOOTHING = 15;
const UNSEEN_TOKEN = 1e-3;
const [START, END] = ["^", "$"];

/** How often each run of up to three tokens was seen. The empty run counts all tokens. */
export type Counts = Record<string, number>;

/** For each token of a tree, the runs that end with it, from the token alone to the longest. */
export function runsIn(tree: SymbolTree): string[][][] {
  const words = toTokens(tree).map((token) => `${modifierOf(token)}:${token.label.replace(/^\d$/, "#")}`);
  const tokens = [START, ...words, END];
  return tokens.map((_, at) =>
    Array.from({ length: Math.min(ORDER, at + 1) }, (_, before) => tokens.slice(at - before, at + 1)),
  );
}

/** Gives the logarithm of a tree's probability. */
export type NotationPrior = (tree: SymbolTree) => number;

function notationPrior(counts: Counts): NotationPrior {
  const countOf = (run: string[]) => counts[run.join(" ")] ?? 0;
  const probabilityOf = (runs: string[][]) =>
    runs.reduce(
      (shorter, run) => (countOf(run) + SMOOTHING * shorter) / (countOf(run.slice(0, -1)) + SMOOTHING),
      UNSEEN_TOKEN,
    );
  return (tree) =>
    sum(
      runsIn(tree)
        .slice(1)
        .map((runs) => Math.log(probabilityOf(runs))),
    );
}

const fileSchema = z.object({ version: z.literal(1), counts: z.record(z.string(), z.number()) });

/** A model folder without the file has no preference. */
export function readNotationPrior(folder: string): NotationPrior {
  const path = join(folder, NOTATION_FILE);
  return existsSync(path) ? notationPrior(readModelJson(path, fileSchema).counts) : () => 0;
}
