import { median, sum } from "../base/stats.ts";
import { distance, mathTokens, percent } from "./canon.ts";

/** The confidence from which a reading counts as vouched for. */
const CONFIDENT = 0.9;

export interface MathCase {
  name: string;
  truth: string;
  read: string;
  confidence: number;
  /** The processor time that the reading took. */
  milliseconds: number;
}

/** The scores in percent, and the cases from worst to best. */
export function scoreMath(cases: readonly MathCase[]) {
  const rows = cases.map((one) => {
    const expected = mathTokens(one.truth);
    return { ...one, length: expected.length, errors: distance(expected, mathTokens(one.read)) };
  });
  const within = (some: typeof rows, errors: number) =>
    percent(some.filter((row) => row.errors <= errors).length, some.length);
  const confident = rows.filter(({ confidence }) => confidence >= CONFIDENT);
  const scores = {
    expressions: rows.length,
    exact: within(rows, 0),
    within_1: within(rows, 1),
    token_error: percent(sum(rows.map(({ errors }) => errors)), sum(rows.map(({ length }) => length))),
    confident_share: percent(confident.length, rows.length),
    confident_exact: within(confident, 0),
    median_cpu_ms: Math.round(10 * median(rows.map(({ milliseconds }) => milliseconds))) / 10,
  };
  const errorRate = ({ errors, length }: (typeof rows)[number]) => errors / Math.max(length, 1);
  return { scores, cases: rows.toSorted((a, b) => errorRate(b) - errorRate(a)) };
}
