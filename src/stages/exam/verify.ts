import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { wordiness } from "../../exam/notation.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";

/** The mean character confidence under which a question is refused, and under which it or one of its lines is doubted. */
const [ILLEGIBLE, UNSURE, UNSURE_LINE] = [0.68, 0.97, 0.9];
/** A line that ends this near the picture's edge, in text heights, probably goes on beyond it. */
const AT_EDGE = 0.25;

/** Says of each question how far it can be trusted, and warns of pages that gave none. */
export const verifyStage: DocumentStage = {
  scope: "document",
  needs: ["questions"],
  adds: ["verdicts"],
  run({ document }) {
    for (const question of document.nodes("question")) {
      const { page, box, confidence, number } = question;
      const isEmpty =
        [question.stem, ...[...question.parts, ...question.options].map(({ text }) => text)].join("").length < 2;
      const isRefused = isEmpty || confidence < ILLEGIBLE;
      const reasons = isRefused ? ["too little of it is legible"] : doubtsAbout(question, linesOf(document, question));
      const status = isRefused ? "refused" : reasons.length > 0 ? "review" : "ok";
      document.add("verdict", { page, box, confidence, status, reasons }, question);
      document.record("verdict", { page, number, status, reasons });
    }
    warnOfEmptyPages(document);
  },
};

function linesOf(document: DocumentGraph, question: DocumentNode): DocumentNode<"line">[] {
  return document.targets(question, "contains", "row").flatMap((row) => document.targets(row, "contains", "line"));
}

function doubtsAbout(question: DocumentNode<"question">, lines: DocumentNode<"line">[]): string[] {
  const { options, type } = question;
  const letters = options.map(({ label }) => label.toUpperCase()).join("");
  const text = lines.map((line) => line.text).join(" ");
  const checks: [boolean, string][] = [
    [question.isNumberInferred, "its number is inferred from its neighbours"],
    [
      question.confidence < UNSURE || lines.some((line) => line.confidence < UNSURE_LINE),
      "some characters are unclear",
    ],
    [
      type === "multiple-choice" &&
        (letters.length < 3 || !"ABCDEFGH".startsWith(letters) || options.some((option) => !option.text)),
      "options are missing",
    ],
    [lines.some(({ clearance }) => Math.min(...clearance) < AT_EDGE), "it runs off the picture"],
    // The line reader cannot see an arrow over a letter, a matrix, or the limits of a sum.
    [
      /向量|矩阵|[∑∫]|\b(?:vectors?|matri(?:x|ces)|integral)\b/.test(text) || wordiness(text) === 0,
      "its formulas may have lost their layout",
    ],
  ];
  return checks.filter(([fails]) => fails).map(([, reason]) => reason);
}

function warnOfEmptyPages(document: DocumentGraph): void {
  const rows = document.nodes("question").flatMap((question) => document.targets(question, "contains", "row"));
  const withQuestions = new Set(rows.map(({ page }) => page));
  for (const page of document.nodes("page").filter(({ page }) => !withQuestions.has(page))) {
    const hasText = document.targets(page, "contains", "column").length > 0;
    document.warn(`page ${page.page}: ${hasText ? "no question was found in its text" : "no printed text was found"}`);
  }
}
