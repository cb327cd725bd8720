import { maxBy } from "../../base/stats.ts";

/** What one row says about a question starting on it. Scores are on one scale, roughly log odds. */
export interface StartEvidence {
  /** From the layout model, whatever its number. */
  likelihood: number;
  /** The number that was read at its start, and how much that is to be trusted. */
  printed?: { value: number; trust: number };
  /** Whether a heading stands between it and the row of evidence before. */
  followsHeading: boolean;
}

/** The price of a start that shows no number, of passing over numbers, of starting again at 1, and of any other jump. */
const COST = { unread: 3, skip: 3.5, eachSkipped: 0.5, restart: 3, jump: 6.5 };
/**
 * The share of its trust that a printed number gives to a question's, by how they agree. A tick through 15 often leaves
 * 5 or 1; less often, one beside 5 makes 15 of it.
 */
const AGREEMENT = { same: 1, digitLost: 0.7, digitGained: 0.55, other: 0.4 };
/** A hidden first number is sought this far under each of so many printed ones. More would only add paths to try. */
const FIRST_NUMBER = { under: [1, 2, 3], printed: 20 };

/** How well a row does as the start of question `number`. */
export function startScore({ likelihood, printed }: StartEvidence, number: number): number {
  if (!printed) return likelihood - COST.unread;
  return likelihood - printed.trust * (1 - agreementOf(String(printed.value), String(number)));
}

function agreementOf(read: string, wanted: string): number {
  if (read === wanted) return AGREEMENT.same;
  if (wanted.includes(read)) return AGREEMENT.digitLost;
  return read.endsWith(wanted) ? AGREEMENT.digitGained : AGREEMENT.other;
}

/** What it costs for question `next` to follow `previous`, which is 0 before the first. */
export function stepCost(previous: number, next: number, acrossHeading: boolean): number {
  // A page can start at any number, but a paper's first section that seems to start at 2 or 3 has had its 1 ticked out.
  if (previous === 0) return acrossHeading && (next === 2 || next === 3) ? COST.skip : 0;
  if (next === previous + 1) return 0;
  if (next === 1) return acrossHeading ? 0 : COST.restart;
  return next > previous ? Math.min(COST.jump, COST.skip + COST.eachSkipped * (next - previous - 1)) : COST.jump;
}

interface Path {
  score: number;
  number: number;
  /** The index of the row where that question starts. */
  row: number;
  before?: Path;
}

/**
 * The best run of question numbers over the rows, by dynamic programming: for each row its number, or
 * undefined where no question starts. A row gets a number that it does not show when that mends the run.
 */
export function numberRows(rows: readonly StartEvidence[]): (number | undefined)[] {
  const firstNumbers = firstNumbersOf(rows);
  // Only a path's last number, and whether a heading has come since, bear on its future.
  let paths: Path[] = [{ score: 0, number: 0, row: -1 }];
  let lastHeading = -1;
  rows.forEach((evidence, row) => {
    if (evidence.followsHeading) lastHeading = row;
    const longer = paths.flatMap((before) => {
      const unread = before.number === 0 ? firstNumbers : [before.number + 1, 1];
      return [...(evidence.printed ? [evidence.printed.value] : []), ...unread].map((number): Path => {
        const step = stepCost(before.number, number, lastHeading > before.row);
        return { score: before.score + startScore(evidence, number) - step, number, row, before };
      });
    });
    const best = new Map<string, Path>();
    for (const path of [...paths, ...longer]) {
      const state = `${path.number} ${lastHeading > path.row}`;
      if (path.score > (best.get(state)?.score ?? -Infinity)) best.set(state, path);
    }
    // No later step costs more than a jump, so a path further behind than that can never win.
    const lead = Math.max(...[...best.values()].map(({ score }) => score));
    paths = [...best.values()].filter(({ score }) => score >= lead - 2 * COST.jump);
  });
  const numbers: (number | undefined)[] = rows.map(() => undefined);
  for (let path = maxBy(paths, ({ score }) => score); path?.before; path = path.before) numbers[path.row] = path.number;
  return numbers;
}

/** What the first question could be if its own number is hidden: a little under one that is printed. */
function firstNumbersOf(rows: readonly StartEvidence[]): number[] {
  const printed = rows.flatMap(({ printed }) => (printed ? [printed.value] : [])).slice(0, FIRST_NUMBER.printed);
  const lower = printed.flatMap((value) => FIRST_NUMBER.under.map((step) => value - step));
  return [...new Set(lower)].filter((value) => value > 0);
}
