// What a person can do to an exam's result. A job stores the edits in order, and its audit log replays them.
import { z } from "zod";
import { unionOf } from "../image/geometry.ts";
import { inert, withCorrection } from "./corrected-question.ts";
import type { ExamResult, Question } from "./exam-schema.ts";

const index = z.int().min(0);
const question = index.describe("A question's place in the result, from 0");
const number = z.string().max(20).nullable();

/** `text` is the schema for typed text, which is checked more strictly as it comes in than when it is read back. */
export function editSchemas(text: z.ZodString) {
  const changes = z.strictObject({
    text: text.optional().describe("The question's whole text, with formulas between $ signs and no macros"),
    number: number.optional(),
    answer: text.nullable().optional().describe("The pupil's answer, in the same form; null if they gave none"),
    printedAnswer: text.nullable().optional(),
  });
  const edit = z.discriminatedUnion("kind", [
    changes.extend({ kind: z.literal("correct"), question }),
    z.strictObject({ kind: z.literal("add"), question, number, text }).describe("It takes that place"),
    z.strictObject({ kind: z.literal("remove"), question }),
    z
      .strictObject({ kind: z.literal("split"), question, number, texts: z.tuple([text, text]) })
      .describe("The number is the second half's"),
    z.strictObject({ kind: z.literal("merge"), question }).describe("With the question after it"),
    z.strictObject({ kind: z.literal("passage"), passage: index, text }).describe("An empty text leaves it out"),
    z.strictObject({ kind: z.literal("undo") }).describe("Takes back the last edit that still stands"),
  ]);
  return { changes, edit };
}

export const storedEditSchema = editSchemas(z.string()).edit;
export type Edit = z.infer<typeof storedEditSchema>;

export interface EditedExam {
  result: ExamResult;
  /** For each question, the places of those that were read and that it comes from. */
  origins: number[][];
  /** The state that an undo goes back to. */
  earlier?: EditedExam;
}

export const unedited = (result: ExamResult): EditedExam => ({
  result,
  origins: result.questions.map((_, at) => [at]),
});

/** Why an edit cannot be made, if it cannot. */
export function obstacleTo(edit: Edit, { result, earlier }: EditedExam): string | undefined {
  if (edit.kind === "undo") return earlier ? undefined : "the file has no edit to undo";
  if (edit.kind === "passage")
    return result.passages[edit.passage] ? undefined : `the file has no passage ${edit.passage}`;
  const last = edit.question + (edit.kind === "merge" ? 1 : edit.kind === "add" ? -1 : 0);
  return last < result.questions.length ? undefined : `the file has no question ${last}`;
}

export function withEdit(exam: EditedExam, edit: Edit): EditedExam {
  const obstacle = obstacleTo(edit, exam);
  if (obstacle) throw new RangeError(obstacle);
  const { result, origins } = exam;
  if (edit.kind === "undo") return exam.earlier ?? exam;
  if (edit.kind === "passage") {
    const passage = { ...result.passages[edit.passage], text: inert(edit.text.trim()), corrected: true as const };
    return { result: { ...result, passages: result.passages.with(edit.passage, passage) }, origins, earlier: exam };
  }
  const at = edit.question;
  const count = edit.kind === "add" ? 0 : edit.kind === "merge" ? 2 : 1;
  const [added, from] = [replacementsFor(edit, result), origins.slice(at, at + count).flat()];
  // A passage between two merged questions comes to stand after them.
  const shifted = (before: number) =>
    before <= at - Number(count === 0) ? before : Math.max(before - count, at) + added.length;
  return {
    result: {
      ...result,
      questions: result.questions.toSpliced(at, count, ...added),
      passages: result.passages.map((passage) => ({ ...passage, before: shifted(passage.before) })),
    },
    origins: origins.toSpliced(at, count, ...added.map(() => from)),
    earlier: exam,
  };
}

function replacementsFor(edit: Extract<Edit, { question: number }>, { questions, pages }: ExamResult): Question[] {
  const [own, next] = questions.slice(edit.question);
  switch (edit.kind) {
    case "correct":
      return [withCorrection(own, edit)];
    case "remove":
      return [];
    case "add":
      return [typed(edit, questions[edit.question - 1]?.page ?? pages[0]?.page ?? 1)];
    case "split": {
      const second = typed({ number: edit.number, text: edit.texts[1] }, own.page);
      return [retyped(own, edit.texts[0]), { ...second, box: own.box, regions: own.regions }];
    }
    case "merge":
      return [merged(own, next)];
  }
}

/** Its type follows its options. */
function retyped(question: Question, text: string): Question {
  const changed = withCorrection(question, { text });
  const otherwise = text.includes("____") ? "short-answer" : "long-answer";
  return { ...changed, type: changed.options.length > 0 ? "multiple-choice" : otherwise };
}

function typed({ number, text }: { number: string | null; text: string }, page: number): Question {
  const printed = { text: "", stem: "", options: [], parts: [], figures: [], marks: null, printedAnswer: null };
  const written = { answer: null, answerStatus: null, answers: [], graded: null, handwriting: [] };
  const place: Pick<Question, "page" | "box" | "regions"> = { page, box: [0, 0, 0, 0], regions: [] };
  return retyped(
    { number, type: "long-answer", status: "ok", reasons: [], confidence: 1, ...printed, ...written, ...place },
    text,
  );
}

/** To join two readings is not to check them, so what was in doubt stays so. */
function merged(first: Question, second: Question): Question {
  const joined = (a?: string | null, b?: string | null, gap = "; ") => [a, b].filter(Boolean).join(gap);
  const both = retyped(first, joined(first.text, second.text, "\n\n"));
  const offset = both.text.length - second.text.length;
  const later = (second.doubts ?? []).map((doubt) => ({
    ...doubt,
    start: doubt.start + offset,
    end: doubt.end + offset,
  }));
  const answer = joined(first.answer, second.answer) || null;
  const isAnswerSure = first.answerStatus !== "review" && second.answerStatus !== "review";
  const reasons = [...new Set([...first.reasons, ...second.reasons])];
  return {
    ...both,
    status: first.status === "ok" && second.status === "ok" ? "ok" : "review",
    reasons,
    exactProbability: (first.exactProbability ?? 0) * (second.exactProbability ?? 0),
    doubts:
      both.text.startsWith(first.text) && both.text.endsWith(second.text) ? [...(first.doubts ?? []), ...later] : [],
    figures: [...first.figures, ...second.figures],
    answer,
    answerStatus: answer === null ? null : isAnswerSure ? "ok" : "review",
    answers: [...(first.answers ?? []), ...(second.answers ?? [])].map((one, slot) => ({ ...one, slot })),
    printedAnswer: joined(first.printedAnswer, second.printedAnswer) || null,
    graded: second.graded === "wrong" ? "wrong" : (first.graded ?? second.graded),
    marks: (first.marks ?? 0) + (second.marks ?? 0) || null,
    handwriting: [...first.handwriting, ...second.handwriting],
    box: first.page === second.page && second.regions.length > 0 ? unionOf([first.box, second.box]) : first.box,
    regions: [...first.regions, ...second.regions],
  };
}
