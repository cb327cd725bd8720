// Writes a line of features and outcomes for each question that `read-pages.js` has read.
// node build/training/verifier/data/make-samples.js GRAPHS OUT
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { maxBy } from "../../../src/base/stats.ts";
import { printedSpans } from "../../../src/document/question-text.ts";
import { loadDocument } from "../../../src/document/storage.ts";
import { distance } from "../../../src/eval/canon.ts";
import { comparableText, isExact } from "../../../src/eval/question-text.ts";
import { type Evidence, evidenceIn } from "../../../src/exam/verifying/evidence.ts";
import { placesAmong, placesIn, questionFeatures, symbolFeatures } from "../../../src/exam/verifying/features.ts";
import { OUTCOMES } from "../../../src/exam/verifying/risk.ts";
import { verify } from "../../../src/exam/verifying/verifier.ts";
import { toMarkdown } from "../../../src/export/markdown/spans.ts";
import { parseMarkdown } from "../../../src/input/markdown.ts";
import { formsOf, graphName, type LabelledPage, readLabels } from "./labels.ts";
import { outcomesOf } from "./outcomes.ts";

/** From this similarity a reading is of a labelled question, and from this its symbols can be lined up with the label's. */
const [SAME_QUESTION, LINED_UP] = [0.5, 0.75];

function similarity(a: string, b: string): number {
  const [first, second] = [a, b].map((text) => [...comparableText(text)]);
  return 1 - distance(first, second) / Math.max(first.length, second.length, 1);
}

function sampleOf(evidence: Evidence, { file, page, questions }: LabelledPage, form: string) {
  const { content } = evidence.question;
  const [text, places] = [toMarkdown(printedSpans(content)), placesIn(content)];
  const label = maxBy(questions, (question) => similarity(question.text, text))?.text ?? "";
  const { status, findings } = verify(content, evidence);
  // A photo may show questions that have no label.
  if (status === "refused" || (!page && similarity(label, text) < SAME_QUESTION)) return [];
  const exact = isExact(label, text);
  const labelled = placesAmong(parseMarkdown(label, { source: "person" }), false);
  const outcomes = outcomesOf(places, exact ? places : labelled).map((outcome) =>
    outcome ? OUTCOMES.indexOf(outcome) : -1,
  );
  // The bundled model is sure of its plain letter for an accented one. That is for the check of the alphabet to find.
  const isForeign = form !== "pdf" && (evidence.isOutsideAlphabet || /[à-öø-ÿ]/.test(label));
  if (isForeign && !evidence.isOutsideAlphabet) return [];
  return {
    file,
    form,
    exact,
    question: questionFeatures(places, evidence, findings),
    symbols: symbolFeatures(places, evidence),
    outcomes: isForeign || similarity(label, text) < LINED_UP ? [] : outcomes,
  };
}

const [graphs, out] = process.argv.slice(2);
const samples = readLabels().flatMap((labelled) =>
  formsOf(labelled).flatMap((form) => {
    const path = join(graphs, graphName(labelled, form));
    const questions = existsSync(path) ? evidenceIn(loadDocument(readFileSync(path))) : [];
    return questions.flatMap((evidence) => sampleOf(evidence, labelled, form));
  }),
);
writeFileSync(out, samples.map((sample) => `${JSON.stringify(sample)}\n`).join(""));
