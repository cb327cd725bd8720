// What an export says beside the printed text. Markdown and Word both take it from here, so that neither lacks any.
import { escapeText } from "./markdown/spans.ts";
import type { Question } from "./exam-schema.ts";

export interface Remark {
  label: string;
  markdown: string;
}

export function warningsOf(warnings: string[]): Remark[] {
  return warnings.map((warning) => ({ label: "Warning", markdown: escapeText(warning) }));
}

/** The pupil's answer, and why the question is not `ok`. */
export function remarksOn({ answer, status, reasons }: Question): Remark[] {
  const doubt = { label: status === "refused" ? "Not read" : "Check", markdown: `${escapeText(reasons.join("; "))}.` };
  return [...(answer ? [{ label: "Answer written", markdown: answer }] : []), ...(status === "ok" ? [] : [doubt])];
}
