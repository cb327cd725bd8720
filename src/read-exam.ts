import { parse } from "node:path";
import { auditLog } from "./document/audit-log.ts";
import { examMarkdown } from "./document/exam-markdown.ts";
import { examResult, nameFigures } from "./document/exam-result.ts";
import type { ExamResult } from "./document/exam-schema.ts";
import type { DocumentGraph } from "./document/graph.ts";
import { drawOverlay } from "./document/overlay.ts";
import { type Input, readInput } from "./input/bytes.ts";
import { openPages } from "./input/pages.ts";
import type { Plan } from "./pipeline/plan.ts";
import { type PipelineInput, type RunOptions, type Runtime, runPipeline } from "./pipeline/run.ts";

export interface ExamOptions extends RunOptions {
  /** The start of the pictures' file names. By default the input's name less its extension, or "exam". */
  name?: string;
  /** Also draw what was found onto each page. */
  overlay?: boolean;
}

export interface ExamReading {
  result: ExamResult;
  /** It links to the figures by their file names. */
  markdown: string;
  /** JSON Lines: what each stage decided. */
  auditLog: string;
  /** The figure crops, and any overlays, by file name. */
  pictures: Map<string, Uint8Array>;
  /** The graph that all of the above are views of. */
  document: DocumentGraph;
}

export async function readExam(input: Input, plan: Plan, runtime: Runtime, options: ExamOptions): Promise<ExamReading> {
  const name = options.name ?? (typeof input === "string" ? parse(input).name : "exam");
  const source = await openPages(await readInput(input));
  try {
    const pages: PipelineInput = {
      count: source.count,
      async read(index) {
        const image = await source.read(index);
        return { box: [0, 0, image.width, image.height], layers: { image } };
      },
    };
    const document = await runPipeline(plan, pages, runtime, options);
    const figureFiles = nameFigures(document, name);
    const pictures = new Map([...figureFiles].map(([figure, file]) => [file, figure.png]));
    for (const page of options.overlay ? document.nodes("page") : []) {
      options.signal?.throwIfAborted();
      pictures.set(
        `${name}.overlay-${page.page}.jpg`,
        await drawOverlay(document, page, await source.read(page.page - 1)),
      );
    }
    const result = examResult(document, figureFiles);
    return { result, markdown: examMarkdown(result), auditLog: auditLog(document), pictures, document };
  } finally {
    source.close();
  }
}
