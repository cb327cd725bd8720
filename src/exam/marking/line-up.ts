// Which question of each pupil's paper is which of the class's.
import { sum } from "../../base/stats.ts";
import { medoidOf, similarityOf } from "./vote.ts";

interface Read {
  number: string | null;
  text: string;
}

/** Two readings are of one question from this similarity. The same number adds so much to it. */
const [ALIKE, SAME_NUMBER] = [0.55, 0.25];
/** A paper is the class's if this share of its text is in the class's questions. */
const LEAST_SHARED = 0.4;
/** A question is the paper's if this share of the copies have it. With fewer, it was made of a pupil's writing. */
const LEAST_COPIES = 0.3;

const likenessOf = (a: Read, b: Read): number =>
  similarityOf(a.text, b.text) + (a.number === b.number ? SAME_NUMBER : 0);

/** For each of `wanted`, its reading among `found`: the best pairs first, and none twice. */
function matched<R extends Read>(wanted: readonly Read[], found: readonly R[]): (R | undefined)[] {
  const pairs = wanted.flatMap((one, at) => found.map((other) => ({ at, other, likeness: likenessOf(one, other) })));
  const chosen: (R | undefined)[] = wanted.map(() => undefined);
  for (const { at, other, likeness } of pairs.sort((a, b) => b.likeness - a.likeness))
    if (likeness > ALIKE && !chosen[at] && !chosen.includes(other)) chosen[at] = other;
  // A question that was too written over to read still has its number.
  return chosen.map(
    (one, at) =>
      one ??
      found.find(
        (other) =>
          !chosen.includes(other) && other.number !== null && other.number === wanted[at].number && other.text === "",
      ),
  );
}

/** For each paper, its reading of each of the class's questions; undefined for a paper that is not the class's. */
export function lineUp<R extends Read>(papers: readonly (readonly R[])[]): ((R | undefined)[] | undefined)[] {
  const readable = papers.filter((paper) => paper.length > 0);
  if (readable.length === 0) return papers.map(() => undefined);
  const questions: Read[] = [...medoidOf(readable, (paper) => paper.map(({ text }) => text).join(""))];
  const lengthOf = (some: readonly (Read | undefined)[]) => sum(some.map((one) => one?.text.length ?? 0));
  const own = readable.filter((paper) => lengthOf(matched(questions, paper)) >= LEAST_SHARED * lengthOf(paper));
  // The typical copy may itself have missed a question.
  for (const paper of own) {
    const found = matched(questions, paper);
    let before: Read | undefined;
    const known = new Map(found.map((one, at) => [one, questions[at]]));
    for (const one of paper) {
      if (!known.has(one)) questions.splice(before ? questions.indexOf(before) + 1 : 0, 0, one);
      before = known.get(one) ?? one;
    }
  }
  const rows = new Map(own.map((paper) => [paper, matched(questions, paper)]));
  const isKept = questions.map(
    (_, at) => [...rows.values()].filter((row) => row[at]).length >= LEAST_COPIES * own.length,
  );
  return papers.map((paper) => rows.get(paper)?.filter((_, at) => isKept[at]));
}
