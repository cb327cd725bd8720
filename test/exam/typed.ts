import sharp from "sharp";
import { auditLog } from "../../src/export/audit-log.ts";
import { examResult } from "../../src/export/exam-result.ts";
import { planPipeline } from "../../src/pipeline/plan.ts";
import { runPipeline } from "../../src/pipeline/run.ts";
import { WordsReader } from "../../src/recognition/words/words-reader.ts";
import { WorkerPool } from "../../src/runtime/pool.ts";
import { examStages } from "../../src/stages/exam/index.ts";

const pool = new WorkerPool(1);
const widthOf = (text) => [...text].reduce((width, character) => width + (character > "\u2e80" ? 1 : 0.5), 0);
const jpeg = await sharp({ create: { width: 600, height: 300, channels: 3, background: "white" } })
  .jpeg()
  .toBuffer();

/**
 * Runs the stages after reading on pages that are typed out, so that no picture is needed. A letter is half a text
 * height wide, and three spaces part two lines on a row. A line that ends in ¦ is cut by the picture's edge, a run
 * of █ is a cover, one that starts with ✎ is handwriting, and a character after ¿ was hard to read.
 */
export async function readTyped(pages, { vision, signal, more = () => {} } = {}) {
  function addRun(document, page, run, place) {
    const at = { page: page.page, place, box: place };
    const text = run.replace(/[¦¿✎]/g, "");
    if (run.startsWith("█")) return document.add("cover", { ...at, confidence: 1 }, page);
    if (run.startsWith("✎")) {
      const role = /^[A-D]+$/.test(text) ? "choice" : "working";
      return document.add("writing", { ...at, text, role, confidence: 0.9 }, page);
    }
    const pieces = run
      .match(/¿?(?:⟦[^⟧]*⟧|[^¦])/gu)
      .map((piece) => ({ text: piece.replace("¿", ""), confidence: piece[0] === "¿" ? 0.3 : 0.99 }));
    const slots = [...text.matchAll(/\( \)|____/g)].map(({ 0: slot, index }) => {
      const left = place[0] + widthOf(text.slice(0, index));
      return [left, place[1], left + widthOf(slot), place[3]];
    });
    const clearance = [9, run.endsWith("¦") ? 0 : 9];
    return document.add(
      "line",
      { ...at, text, pieces, slots, clearance, confidence: 0.99, printEvidence: 2 * text.length },
      page,
    );
  }
  const typed = ({ document, page }) => {
    for (const [y, row] of pages[page.page - 1].split("\n").entries()) {
      for (const { 0: run, index } of row.matchAll(/█+|[^\s█]+(?: {1,2}[^\s█]+)*/g)) {
        const left = widthOf(row.slice(0, index).replace(/[¿✎]/g, ""));
        addRun(document, page, run, [left, 1.7 * y, left + widthOf(run.replace(/[¦¿✎]/g, "")), 1.7 * y + 1]);
      }
    }
    document.add("sheet", { page: page.page, box: page.box, confidence: 1, jpeg, textHeight: 10 }, page);
    more(document, page);
  };
  const factories = {
    ...examStages(new WordsReader(), undefined, vision),
    typed: () => ({ scope: "page", needs: [], adds: ["lines", "figures", "handwriting"], run: typed }),
  };
  const stages = [
    ...["typed", "order", "group-questions", "bind-writing"].map((use) => ({ use })),
    { use: "verify", options: { secondLook: false } },
  ];
  const input = { count: pages.length, read: async () => ({ box: [0, 0, 100, 100], layers: {} }) };
  const document = await runPipeline(planPipeline({ version: 1, given: [], stages }, factories), input, pool, {
    signal,
  });
  const result = examResult(document, new Map());
  return { result, log: auditLog(document, result) };
}
