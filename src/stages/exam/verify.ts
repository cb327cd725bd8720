import { z } from "zod";
import { HAN } from "../../base/han.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { plainOf } from "../../document/plain-text.ts";
import { Check } from "../../exam/verifying/check.ts";
import { Sheets } from "../../exam/verifying/crops.ts";
import { evidenceIn } from "../../exam/verifying/evidence.ts";
import { linesWorthReadingAgain, type Readers, readAgain } from "../../exam/verifying/second-reading.ts";
import { consult } from "../../exam/vision/consult.ts";
import { visionOptionsSchema } from "../../exam/vision/options.ts";
import { VisionModel } from "../../exam/vision/roles.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";
import { createPageNetwork } from "../../recognition/glyphs/network.ts";
import { createOcr } from "../../recognition/ocr/engine.ts";
import type { OcrFiles } from "../../recognition/ocr/files.ts";
import { createPrintReader } from "./print-reader.ts";

const optionsSchema = z.object({
  /** Whether doubtful lines are read again, and patched. */
  secondLook: z.boolean().default(true),
  /** Whether the learned verifier may have symbols replaced or removed. */
  repair: z.boolean().default(true),
  vision: visionOptionsSchema.optional(),
});

/** Checks each question against its pixels, patches it where that is safe, and says how far it can be trusted. */
export function verifyStage(files: OcrFiles, options: Record<string, unknown>): DocumentStage {
  const { secondLook, repair, vision } = optionsSchema.parse(options);
  return {
    scope: "document",
    needs: ["questions"],
    uses: ["lines", "rows", "figures", "regions", "evidence"],
    adds: ["verdicts"],
    async run({ document, model, signal }) {
      const checks: Check[] = [];
      for (const [index, evidence] of evidenceIn(document).entries()) {
        const check = new Check(document, evidence, index);
        await check.attempt(() => check.recheck());
        checks.push(check);
      }
      const sheets = new Sheets(document);
      for (const { page } of secondLook ? document.nodes("sheet") : []) {
        const { recognise } = createOcr(files, model);
        await readAgainOn(checks, page, sheets, {
          pageNetwork: createPageNetwork(model),
          recognise,
          readPrint: createPrintReader({ load: model, recognise }),
        });
      }
      for (const check of checks) await check.attempt(() => check.markHidden());
      for (const check of checks) await check.attempt(() => check.weigh(repair));
      if (vision) await consult(new VisionModel(vision, signal), checks, sheets, document);
      for (const check of checks) check.close();
      warnOfEmptyPages(document);
    },
  };
}

async function readAgainOn(
  checks: Check[],
  page: number,
  sheets: Sheets,
  readers: Omit<Readers, "isChinese">,
): Promise<void> {
  const owners = new Map(
    checks.flatMap((check) => check.evidence.lines.filter((line) => line.page === page).map((line) => [line, check])),
  );
  const lines = linesWorthReadingAgain([...owners.keys()]);
  const sheet = lines.length > 0 ? await sheets.of(page) : undefined;
  if (!sheet) return;
  const isChinese = checks.some(({ evidence }) =>
    evidence.lines.some((line) => line.page === page && isChineseSentence(line)),
  );
  const readings = lines.map((line) => readAgain(line, sheet, { ...readers, isChinese }));
  // Each failure is met below, by the question that it belongs to.
  await Promise.allSettled(readings);
  for (const [at, line] of lines.entries()) {
    const check = owners.get(line);
    await check?.attempt(async () => check.takeSecondReading(line, await readings[at]));
  }
  for (const check of new Set(lines.map((line) => owners.get(line)))) await check?.attempt(() => check.recheck());
}

/** So many Chinese characters in one line are no misreading. */
const LEAST_CHINESE = 6;
const isChineseSentence = (line: DocumentNode<"line">): boolean =>
  [...plainOf(line)].filter((character) => HAN.test(character)).length >= LEAST_CHINESE;

function warnOfEmptyPages(document: DocumentGraph): void {
  const rows = document.nodes("question").flatMap((question) => document.targets(question, "contains", "row"));
  const withQuestions = new Set(rows.map(({ page }) => page));
  for (const page of document.nodes("page").filter(({ page }) => !withQuestions.has(page))) {
    const hasText = document.targets(page, "contains", "column").length > 0;
    document.warn(`page ${page.page}: ${hasText ? "no question was found in its text" : "no printed text was found"}`);
  }
}
