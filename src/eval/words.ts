import { sum } from "../base/stats.ts";
import { distance, percent } from "./canon.ts";

export interface WordsCase {
  name: string;
  truth: string;
  read: string;
}

const plain = (text: string) => [...text.replace(/[‘’]/g, "'").replace(/\s+/g, " ")];

/** The scores in percent, and the cases from worst to best. */
export function scoreWords(cases: readonly WordsCase[]) {
  const rows = cases.map((one) => {
    const expected = plain(one.truth);
    return { ...one, length: expected.length, errors: distance(expected, plain(one.read)) };
  });
  const scores = {
    samples: rows.length,
    exact: percent(rows.filter(({ errors }) => errors === 0).length, rows.length),
    character_error: percent(sum(rows.map(({ errors }) => errors)), sum(rows.map(({ length }) => length))),
  };
  return { scores, cases: rows.toSorted((a, b) => b.errors / b.length - a.errors / a.length) };
}
