import { z } from "zod";
import { describeProblem } from "../base/describe-problem.ts";
import { InputError } from "../base/errors.ts";
import type { DocumentGraph } from "../document/graph.ts";
import type { MarkedQuestion } from "../document/marked-text.ts";
import { fromMarkedQuestion } from "../document/marked-text.ts";
import { loggedPatchSchema, replayPatch } from "../exam/verifying/logged-patch.ts";
import { type Edit, storedEditSchema, unedited, withEdit } from "./edits.ts";
import { textFields } from "./exam-result.ts";
import type { Question } from "./exam-schema.ts";
import { type ExamResult, examResultSchema, questionSchema } from "./exam-schema.ts";

/** The fields of a question that follow from its drafts, patches and verdict. */
const DERIVED = {
  type: true,
  status: true,
  reasons: true,
  text: true,
  stem: true,
  options: true,
  parts: true,
} as const;

const frameSchema = examResultSchema.extend({ questions: z.array(questionSchema.omit(DERIVED)) });
const question = z.int().min(0);
const entrySchema = z.discriminatedUnion("action", [
  z.object({
    action: z.literal("drafted"),
    question,
    text: questionSchema.pick({ type: true, stem: true, options: true, parts: true }),
  }),
  z.object({ action: z.literal("patched"), question, patch: loggedPatchSchema }),
  z.object({ action: z.literal("verdict"), question, ...questionSchema.pick({ status: true, reasons: true }).shape }),
  z.object({ action: z.literal("framed"), frame: frameSchema }),
  z.object({
    action: z.literal("corrected"),
    question,
    to: questionSchema.pick({ number: true, text: true, answer: true, printedAnswer: true }).partial(),
  }),
  z.object({ action: z.literal("edited"), edit: storedEditSchema }),
]);
const REPLAYED = new Set<unknown>(entrySchema.options.map(({ shape }) => shape.action.value));

/**
 * JSON Lines: the format's version, then every decision of every stage. The last line frames the result: it has
 * the boxes, figures and handwriting, but none of the questions' text, which the decisions give.
 */
export function auditLog(document: DocumentGraph, result: ExamResult): string {
  const framed = { stage: "output", action: "framed", frame: frameSchema.parse(result) };
  return [{ version: 1 }, ...document.decisions, framed].map((entry) => `${JSON.stringify(entry)}\n`).join("");
}

/** The line for a person's edit. A correction has the fields that it changed, as they were and as they are. */
export function loggedEdit(edit: Edit, at: string, before: ExamResult, after: ExamResult): string {
  if (edit.kind !== "correct") return `${JSON.stringify({ stage: "person", action: "edited", at, edit })}\n`;
  const changed = (["text", "answer", "printedAnswer"] as const).filter((field) => edit[field] !== undefined);
  const [from, to] = [before, after].map(({ questions }) =>
    Object.fromEntries((["number", ...changed] as const).map((field) => [field, questions[edit.question][field]])),
  );
  return `${JSON.stringify({ stage: "person", action: "corrected", question: edit.question, at, from, to })}\n`;
}

/** Builds an exam's result anew from its audit log, with no model and no pixels. Throws an `InputError` for a bad log. */
export function replayAudit(log: string): ExamResult {
  try {
    const [head, ...lines] = log
      .replace(/^\ufeff/, "")
      .split("\n")
      .filter((line) => line.trim())
      .map((line) => JSON.parse(line));
    z.object({ version: z.literal(1) }).parse(head);
    if (!lines.some((line) => line?.action === "framed")) throw new Error("it is cut off, or has no drafts to replay");
    return replay(lines.filter((line) => REPLAYED.has(line?.action)).map((line) => entrySchema.parse(line)));
  } catch (cause) {
    throw new InputError("unreadable", `the audit log cannot be replayed: ${describeProblem(cause)}`, { cause });
  }
}

function replay(entries: z.infer<typeof entrySchema>[]): ExamResult {
  const [frame] = entries.flatMap((entry) => (entry.action === "framed" ? [entry.frame] : []));
  const questions = frame.questions.map((fields, index) => {
    let text: (MarkedQuestion & Pick<Question, "type">) | undefined;
    let verdict: Pick<ExamResult["questions"][number], "status" | "reasons"> | undefined;
    const own = entries.filter((entry) => "question" in entry && entry.question === index);
    for (const entry of own) {
      if (entry.action === "drafted") text = entry.text;
      if (entry.action === "patched" && text)
        text = {
          ...replayPatch(text, entry.patch),
          type: entry.patch.kind === "add-option" ? "multiple-choice" : text.type,
        };
      if (entry.action === "verdict") verdict = { status: entry.status, reasons: entry.reasons };
    }
    if (!text || !verdict) throw new Error(`question ${index + 1} has no draft or no verdict`);
    const printed = textFields(fromMarkedQuestion(text, { source: "stage" }), verdict.status);
    return questionSchema.parse({ ...fields, ...verdict, type: text.type, ...printed });
  });
  const edits = entries.flatMap((entry): Edit | [] => {
    if (entry.action === "corrected") return { kind: "correct", question: entry.question, ...entry.to };
    return entry.action === "edited" ? entry.edit : [];
  });
  return edits.reduce(withEdit, unedited({ ...frame, questions })).result;
}
