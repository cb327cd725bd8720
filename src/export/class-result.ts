// A class's table, from each pupil's result. It holds no state, so a correction to a paper reaches it at once.
import { mean, sum } from "../base/stats.ts";
import { lineUp } from "../exam/marking/line-up.ts";
import { isSameAnswer } from "../exam/marking/same-answer.ts";
import { commonest, votedText } from "../exam/marking/vote.ts";
import type { KeyEntry } from "../input/answer-key.ts";
import type { ClassResult } from "./class-schema.ts";
import type { ExamResult, Question } from "./exam-schema.ts";

export interface PupilPaper {
  name: string;
  result: ExamResult;
}

type ClassQuestion = ClassResult["questions"][number];

export function classResult(papers: readonly PupilPaper[], key?: readonly KeyEntry[]): ClassResult {
  const rows = lineUp(papers.map(({ result }) => result.questions));
  const warnings = papers.flatMap(({ name, result }, at) =>
    rows[at]
      ? []
      : `${name} is left out: ${result.questions.length > 0 ? "it is not the class's paper" : "no question was found in it"}`,
  );
  const own = papers.flatMap((paper, at) => (rows[at] ? [{ ...paper, row: rows[at] }] : []));
  const unused = [...(key ?? [])];
  const questions = (own[0]?.row ?? []).map((_, at) =>
    questionOf(
      own.flatMap(({ row }) => row[at] ?? []),
      at,
      unused,
    ),
  );
  warnings.push(...unused.map(({ number }) => `the key names question ${number}, which the paper does not have`));

  const pupils = own.map(({ name, result, row }) => {
    const answers = row.map((read, at) => ({
      ...cellOf(
        read,
        questions[at],
        isLone(
          read,
          own.map(({ row }) => row[at]),
        ),
      ),
      question: read ? result.questions.indexOf(read) : null,
    }));
    const missing = questions.filter((_, at) => !row[at]).map(({ number }) => number);
    if (missing.length > 0) warnings.push(`${name}: question ${missing.join(", ")} was not found`);
    return { name, answers, total: key ? sum(answers.map(({ mark }) => mark ?? 0)) : null };
  });
  for (const [at, question] of questions.entries()) {
    const marks = pupils.flatMap(({ answers }) => answers[at].mark ?? []);
    question.successRate = marks.length > 0 ? mean(marks.map((mark) => Number(mark > 0))) : null;
  }
  return { version: 1, warnings, questions, pupils };
}

/** Takes its entry out of `key`. Where numbers start again in each section, the entries of one number count in order. */
function questionOf(copies: Question[], index: number, key: KeyEntry[]): ClassQuestion {
  const number = commonest(copies.map((copy) => copy.number)) ?? String(index + 1);
  const at = key.findIndex((entry) => entry.number === number);
  const entry = at < 0 ? undefined : key.splice(at, 1)[0];
  // A person's word counts for more than any number of readings.
  const voters = copies.some(({ corrected }) => corrected) ? copies.filter(({ corrected }) => corrected) : copies;
  const text = votedText(voters.map((copy) => copy.text).filter(Boolean));
  const marks = entry?.marks ?? commonest(copies.map((copy) => copy.marks)) ?? 1;
  return { number, text, key: entry?.answer ?? null, marks, successRate: null };
}

/** In a class of this size, a written answer that nobody else has is as often a misreading as a mistake. */
const LARGE_CLASS = 12;

function isLone(read: Question | undefined, copies: (Question | undefined)[]): boolean {
  const alike = copies.filter((copy) => copy?.answer === read?.answer);
  return copies.length >= LARGE_CLASS && read?.type !== "multiple-choice" && alike.length === 1;
}

function cellOf(read: Question | undefined, { key, marks }: ClassQuestion, isAlone: boolean) {
  const answer = read?.answer ?? null;
  // With writing by the question, an answer that was not read may still be there.
  const isBlank = read !== undefined && answer === null && read.handwriting.length === 0;
  const isRight = answer !== null && key !== null && isSameAnswer(answer, key);
  const needsReview = !isBlank && !read?.answerCorrected && (read?.answerStatus !== "ok" || (isAlone && !isRight));
  const mark = key === null || needsReview ? null : isRight ? marks : 0;
  return { answer, needsReview, mark };
}
