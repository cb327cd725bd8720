import { sum } from "../base/stats.ts";
import type { Question } from "../export/exam-schema.ts";
import { distance, mathTokens, percent } from "./canon.ts";
import type { Truth } from "./exam-set.ts";
import { comparableText, formulasOf, isExact } from "./question-text.ts";

type Read = Pick<Question, "number" | "type" | "status" | "text" | "figures" | "answer" | "answerStatus">;

export interface ExamPage {
  name: string;
  truths: Truth[];
  reads: Read[];
}

/** A labelled question with the reading that it was matched to, if any. */
interface Match {
  page: ExamPage;
  truth: Truth;
  read?: Read;
  similarity: number;
}

/** The similarity at which a question counts as found, and as right. */
const [FOUND, RIGHT] = [0.5, 0.9];
const STRUCTURE = new Set(["^", "_", "\\frac", "\\sqrt", "\\vec", "\\bar"]);

/** The scores of `docs/exam.md`, in percent, and the legible questions from the worst read to the best. */
export function scoreExams(pages: ExamPage[]): {
  scores: Record<string, number | null>;
  cases: { name: string; truth: string; read: string }[];
} {
  const byPage = pages.map(matchQuestions);
  const all = byPage.flat();
  const legible = all.filter(({ truth }) => truth.legible);
  const share = (among: Match[], holds: (match: Match) => boolean) => percent(among.filter(holds).length, among.length);
  const isFound = ({ similarity }: Match) => similarity >= FOUND;
  const isVouchedFor = ({ read }: Match) => read?.status === "ok";
  const isRight = ({ truth, read }: Match) => read?.status !== "refused" && isExact(truth.text, read?.text ?? "");
  const answered = legible.filter(({ truth }) => truth.answer);
  const isAnswerRight = ({ truth, read }: Match) =>
    spelt(mathTokens(truth.answer ?? "")) === spelt(mathTokens(read?.answer ?? ""));
  const isAnswerVouchedFor = ({ read }: Match) => read?.answerStatus === "ok";
  const figureCount = ({ read }: Match) => read?.figures.length ?? 0;
  const withFigures = legible.filter(
    (match) => match.truth.figures !== undefined && match.truth.figures + figureCount(match) > 0,
  );
  const refused = all.filter((match) => match.read?.status === "refused" || !isFound(match));
  const formulas = legible.flatMap(formulasRead);

  const scores = {
    pages: pages.length,
    questions: legible.length,
    exact: share(legible, isRight),
    stem_sim: percent(
      sum(legible.map(({ read, similarity }) => (read?.status === "refused" ? 0 : similarity))),
      legible.length,
    ),
    found: share(
      legible,
      (match) => isFound(match) && (match.truth.number === undefined || match.truth.number === match.read?.number),
    ),
    extra: percent(sum(pages.map(({ reads, truths }) => Math.max(0, reads.length - truths.length))), legible.length),
    pages_in_order: percent(byPage.filter((matches) => isInOrder(matches.filter(isFound))).length, pages.length),
    type: share(legible, (match) => isFound(match) && match.read?.type === match.truth.type),
    formulas: percent(formulas.filter(Boolean).length, formulas.length),
    figures: share(withFigures, (match) => isFound(match) && figureCount(match) === match.truth.figures),
    answers: share(answered, isAnswerRight),
    ok_share: share(legible, isVouchedFor),
    ok_exact: share(legible.filter(isVouchedFor), isRight),
    ok_precision: share(legible.filter(isVouchedFor), ({ similarity }) => similarity >= RIGHT),
    answer_ok_share: share(answered, isAnswerVouchedFor),
    answer_ok_exact: share(answered.filter(isAnswerVouchedFor), isAnswerRight),
    refusal_f1: percent(
      2 * refused.filter(({ truth }) => !truth.legible).length,
      refused.length + all.length - legible.length,
    ),
  };
  const cases = legible
    .toSorted((a, b) => a.similarity - b.similarity)
    .map(({ page, truth, read }) => ({
      name: `${page.name} #${truth.number ?? ""}`,
      truth: truth.text,
      read: read?.text ?? "",
    }));
  return { scores, cases };
}

/** Pairs labels with readings one to one, the most similar first. */
function matchQuestions(page: ExamPage): Match[] {
  const texts = page.reads.map(({ text }) => comparableText(text));
  const candidates = page.truths.flatMap((truth) => {
    const wanted = comparableText(truth.text);
    return page.reads.map((read, i) => {
      const similarity = 1 - distance(wanted, texts[i]) / Math.max(1, [...wanted].length, [...texts[i]].length);
      return { page, truth, read, similarity };
    });
  });
  const chosen: Match[] = [];
  for (const candidate of candidates.reverse().sort((a, b) => b.similarity - a.similarity)) {
    if (chosen.every(({ truth, read }) => truth !== candidate.truth && read !== candidate.read)) chosen.push(candidate);
  }
  return page.truths.map((truth) => chosen.find((match) => match.truth === truth) ?? { page, truth, similarity: 0 });
}

function isInOrder(found: Match[]): boolean {
  const places = found.map(({ page, read }) => (read ? page.reads.indexOf(read) : -1));
  return places.length > 0 && places.every((place, i) => i === 0 || place > places[i - 1]);
}

const spelt = (tokens: string[]): string => `\0${tokens.join("\0")}\0`;

/** For each of a label's formulas that has structure, whether the reading has it exactly. */
function formulasRead({ truth, read }: Match): boolean[] {
  const written = spelt(formulasOf(read?.text ?? "").flat());
  return formulasOf(truth.text)
    .filter((tokens) => tokens.some((token) => STRUCTURE.has(token)))
    .map((tokens) => written.includes(spelt(tokens)));
}
