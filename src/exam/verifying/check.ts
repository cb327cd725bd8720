// One question on its way from draft to verdict. Every step is logged, so that the log alone gives the result.

import { contain } from "../../base/contain.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import { toMarkedQuestion } from "../../document/marked-text.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import type { QuestionText } from "../../document/question-text.ts";
import { rewritten } from "../../document/question-text.ts";
import type { Spans } from "../../document/spans.ts";
import type { Evidence } from "./evidence.ts";
import { markHidden } from "./hidden.ts";
import { logged } from "./logged-patch.ts";
import { applyPatch, type Patch, patchFor } from "./patches.ts";
import { repairsOf } from "./repairs.ts";
import { type Assessment, assess, riskOf } from "./risk.ts";
import { reconcile } from "./second-reading.ts";
import { type Finding, REASONS, type Report, verify } from "./verifier.ts";

export type Author = "local" | "vision";

const UNCHECKED: Report = { status: "review", findings: [], invented: 0 };
/** In symbols: the most that a patch may add with no ink under it. Under 1, so that no whole symbol gets through. */
const MAX_INVENTED = 0.5;

/** A question is `ok` from this chance of being exact. Most that pass are well above it. */
const SURE_ENOUGH = 0.7;
/** A symbol is doubted from this risk. A question that is not sure enough has at least so many of its riskiest doubted. */
const [DOUBTED, FEWEST_DOUBTS] = [0.05, 2];

export class Check {
  report: Report = UNCHECKED;
  #hasFailed = false;
  #author: Author = "local";
  /** From the learned verifier, once it has been asked. */
  #assessment?: Assessment;
  #isVouchedFor = false;

  constructor(
    private readonly document: DocumentGraph,
    readonly evidence: Evidence,
    /** The question's place among all. */
    private readonly index: number,
  ) {
    this.#logDraft("local");
  }

  /** The question's text as the graph holds it now. */
  get text(): QuestionText {
    return this.evidence.question.content;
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
    if (this.#assessment) this.#assess();
    this.#log("checked", { by: "local", findings: this.report.findings });
    return this.report;
  }

  /** Asks the learned verifier, from now on. If it `mayPatch`, its repairs are tried, and kept where it prefers the result. */
  weigh(mayPatch: boolean): void {
    let best = this.#assess();
    for (const edit of mayPatch ? repairsOf(best.symbols) : []) {
      const patch = patchFor(edit, this.text);
      const repaired = patch && assess(applyPatch(this.text, patch), this.evidence, this.report.findings);
      if (!patch || !repaired || repaired.exactProbability <= best.exactProbability) continue;
      this.#apply(patch, "local");
      best = repaired;
    }
    this.recheck();
  }

  #assess(): Assessment {
    const { status, findings } = this.report;
    this.#assessment = assess(this.text, this.evidence, findings);
    const { isLearned, exactProbability } = this.#assessment;
    // A vision model's draft is a second reading, of which the learned verifier knows nothing.
    if (status === "ok" && isLearned && this.#author === "local" && exactProbability < SURE_ENOUGH)
      this.report = { ...this.report, status: "review", findings: ["unclear"] };
    return this.#assessment;
  }

  /** Takes in a second reading of one line, with the patches that follow from it. */
  takeSecondReading(line: DocumentNode<"line">, second: Spans): void {
    const { spans, edits } = reconcile(line.spans, second);
    line.spans = spans;
    for (const edit of edits) {
      // An edit of the question's number or of a label gives no patch: no field holds those.
      const patch = patchFor(edit, this.text);
      if (patch) this.#apply(patch, "local");
    }
  }

  markHidden(): void {
    for (const patch of markHidden(this.text, this.evidence)) this.#apply(patch, "local");
  }

  /** Takes a vision model's draft in place of the local one, unless the pixels speak against it. */
  offerDraft(draft: QuestionText): boolean {
    const text = rewritten(this.text, draft);
    const { findings } = verify(text, this.evidence, true);
    const against = this.#newFaults(findings);
    if (against.length > 0) {
      this.#log("rejected", { by: "vision", text: toMarkedQuestion(text), findings: against });
      return false;
    }
    this.#setText(text);
    this.#author = "vision";
    this.#logDraft("vision");
    this.recheck();
    return true;
  }

  /** Applies a vision model's patch, unless the pixels speak against it. */
  offerPatch(patch: Patch): void {
    const { findings, invented } = verify(applyPatch(this.text, patch), this.evidence, this.#author === "vision");
    const against = invented > this.report.invented + MAX_INVENTED ? ["unsupported"] : this.#newFaults(findings);
    if (against.length > 0) this.#log("rejected", { by: "vision", patch: logged(patch, this.text), findings: against });
    else {
      this.#apply(patch, "vision");
      this.recheck();
    }
  }

  /** A vision model can add doubt, and can settle unclear characters. It cannot vouch for what is hidden or missing. */
  hearVerdict(verdict: "right" | "wrong" | "illegible"): void {
    this.#log("checked", { by: "vision", verdict });
    if (this.report.status === "refused") return;
    this.#isVouchedFor = verdict === "right";
    const others = this.report.findings.filter(
      (finding) => finding !== "disputed" && (verdict !== "right" || finding !== "unclear"),
    );
    const findings: Finding[] = verdict === "right" ? others : [...others, "disputed"];
    this.report = { ...this.report, findings, status: findings.length > 0 ? "review" : "ok" };
  }

  /** Writes the verdict into the graph. */
  close(): void {
    const { question } = this.evidence;
    const { page, box, confidence } = question;
    const verdict = { status: this.report.status, reasons: this.report.findings.map((finding) => REASONS[finding]) };
    if (this.#hasFailed) {
      if (verdict.status === "ok") verdict.status = "review";
      verdict.reasons.push("it could not be checked");
    }
    this.document.add("verdict", { page, box, confidence, ...verdict, ...this.#doubts() }, question);
    this.#log("verdict", verdict);
  }

  #doubts(): { exactProbability?: number; doubtful?: string[] } {
    if (!this.#assessment || this.#hasFailed) return {};
    if (this.report.status === "refused") return { exactProbability: 0 };
    const { symbols, exactProbability } = this.#assessment;
    const fewest = exactProbability < SURE_ENOUGH ? FEWEST_DOUBTS : 0;
    const doubtful = symbols
      .filter(({ symbol }) => symbol.box && !this.#isVouchedFor)
      .sort((a, b) => riskOf(b) - riskOf(a))
      .filter((one, rank) => rank < fewest || riskOf(one) > DOUBTED);
    return { exactProbability, doubtful: doubtful.flatMap(({ symbol }) => symbol.id ?? []) };
  }

  #newFaults(findings: Finding[]): Finding[] {
    const grave: Finding[] = ["illegible", "unsupported", "unread", "formula"];
    return findings.filter(
      (finding) => grave.includes(finding) && (finding === "unsupported" || !this.report.findings.includes(finding)),
    );
  }

  #apply(patch: Patch, by: Author): void {
    this.#log("patched", { by, patch: logged(patch, this.text) });
    this.#setText(applyPatch(this.text, patch));
  }

  #setText(content: QuestionText): void {
    const { question } = this.evidence;
    question.content = content;
    if (content.options.length > 0) question.type = "multiple-choice";
  }

  #logDraft(by: Author): void {
    this.#log("drafted", { by, text: { type: this.evidence.question.type, ...toMarkedQuestion(this.text) } });
  }

  #log(action: string, details: object): void {
    const { page, number } = this.evidence.question;
    this.document.record(action, { question: this.index, page, number, ...details });
  }
}
