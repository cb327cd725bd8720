// One question on its way from draft to verdict. Every step is logged, so that the log alone gives the result.
import { contain } from "../../base/contain.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import type { Piece } from "../questions/notation.ts";
import { applyPatch, type Patch, patchFor } from "./patches.ts";
import type { QuestionText } from "../questions/question.ts";
import type { Evidence } from "./evidence.ts";
import { markHidden } from "./hidden.ts";
import { editsBetween } from "./second-reading.ts";
import { type Finding, REASONS, type Report, verify } from "./verifier.ts";

export type Author = "local" | "vision";

const UNCHECKED: Report = { status: "review", findings: [], invented: 0 };

export class Check {
  text: QuestionText;
  report: Report = UNCHECKED;
  #hasFailed = false;
  #author: Author = "local";

  constructor(
    private readonly document: DocumentGraph,
    readonly evidence: Evidence,
    /** The question's place among all. */
    private readonly index: number,
  ) {
    const { type, stem, parts, options } = evidence.question;
    this.text = { type, stem, parts, options };
    this.#log("drafted", { by: "local", text: this.text });
  }

  /** Takes a step of the check. If it fails, this question alone is left for review, and takes no more steps. */
  async attempt(step: () => unknown): Promise<void> {
    if (this.#hasFailed) return;
    await contain(step, (cause) => {
      const { page, number } = this.evidence.question;
      this.document.warn(`page ${page}: question ${number ?? "?"} could not be checked (${cause})`);
      this.#hasFailed = true;
    });
  }

  recheck(): Report {
    this.report = verify(this.text, this.evidence, this.#author === "vision");
    this.#log("checked", { by: "local", findings: this.report.findings });
    return this.report;
  }

  /** Takes in a second reading of one line, with the patches that follow from it. */
  takeSecondReading(line: DocumentNode<"line">, second: Piece[]): void {
    for (const edit of editsBetween(this.evidence.seen.get(line) ?? [], second)) {
      // What leads up to an edit may be the question's number or a label, which no field holds.
      const patch = patchFor(edit, this.text) ?? patchFor({ ...edit, lead: "" }, this.text);
      if (patch) this.#apply(patch, "local");
    }
    this.evidence.seen.set(line, second);
  }

  markHidden(): void {
    for (const patch of markHidden(this.text, this.evidence)) this.#apply(patch, "local");
  }

  /** Takes a vision model's draft in place of the local one, unless the pixels speak against it. */
  offerDraft(text: QuestionText): boolean {
    const { findings } = verify(text, this.evidence, true);
    const against = this.#newFaults(findings);
    if (against.length > 0) {
      this.#log("rejected", { by: "vision", text, findings: against });
      return false;
    }
    [this.text, this.#author] = [text, "vision"];
    this.#log("drafted", { by: "vision", text });
    this.recheck();
    return true;
  }

  /** Applies a vision model's patch, unless the pixels speak against it. */
  offerPatch(patch: Patch): void {
    const { findings, invented } = verify(applyPatch(this.text, patch), this.evidence, this.#author === "vision");
    const against = invented > this.report.invented + 0.5 ? ["unsupported"] : this.#newFaults(findings);
    if (against.length > 0) this.#log("rejected", { by: "vision", patch, findings: against });
    else {
      this.#apply(patch, "vision");
      this.recheck();
    }
  }

  /** A vision model can add doubt, and can settle unclear characters. It cannot vouch for what is hidden or missing. */
  hearVerdict(verdict: "right" | "wrong" | "illegible"): void {
    this.#log("checked", { by: "vision", verdict });
    if (this.report.status === "refused") return;
    const others = this.report.findings.filter(
      (finding) => finding !== "disputed" && (verdict !== "right" || finding !== "unclear"),
    );
    const findings: Finding[] = verdict === "right" ? others : [...others, "disputed"];
    this.report = { ...this.report, findings, status: findings.length > 0 ? "review" : "ok" };
  }

  /** Writes the final text and the verdict into the graph. */
  close(): void {
    const { question } = this.evidence;
    const { page, box, confidence } = Object.assign(question, this.text);
    const verdict = { status: this.report.status, reasons: this.report.findings.map((finding) => REASONS[finding]) };
    if (this.#hasFailed) {
      if (verdict.status === "ok") verdict.status = "review";
      verdict.reasons.push("it could not be checked");
    }
    this.document.add("verdict", { page, box, confidence, ...verdict }, question);
    this.#log("verdict", verdict);
  }

  #newFaults(findings: Finding[]): Finding[] {
    const grave: Finding[] = ["illegible", "unsupported", "unread", "formula"];
    return findings.filter(
      (finding) => grave.includes(finding) && (finding === "unsupported" || !this.report.findings.includes(finding)),
    );
  }

  #apply(patch: Patch, by: Author): void {
    this.text = applyPatch(this.text, patch);
    this.#log("patched", { by, patch });
  }

  #log(action: string, details: object): void {
    const { page, number } = this.evidence.question;
    this.document.record(action, { question: this.index, page, number, ...details });
  }
}
