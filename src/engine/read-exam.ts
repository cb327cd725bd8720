import { createHash } from "node:crypto";
import { parse } from "node:path";
import type { DocumentGraph } from "../document/graph.ts";
import { auditLog } from "../export/audit-log.ts";
import { examResult, nameFigures } from "../export/exam-result.ts";
import type { ExamResult } from "../export/exam-schema.ts";
import { examMarkdown } from "../export/markdown/paper.ts";
import { drawOverlay } from "../export/overlay.ts";
import { paperOf } from "../export/paper.ts";
import { type Input, readInput } from "../input/bytes.ts";
import { openPages } from "../input/pages.ts";
import { Checkpoints } from "../pipeline/checkpoints.ts";
import type { Plan } from "../pipeline/plan.ts";
import { type PipelineInput, type RunOptions, type Runtime, runPipeline } from "../pipeline/run.ts";

/** Enough of a file's digest that no two files of a class share it. */
const SCOPE_LENGTH = 10;

export interface ExamOptions extends RunOptions {
  /** The start of the pictures' file names. By default the input's name less its extension, or "exam". */
  name?: string;
  /** Also draw what was found onto each page. */
  overlay?: boolean;
  /** Also give each page flattened, with the writing that could be told from the print taken off. */
  cleaned?: boolean;
  /** A folder in which to keep each finished page. A later call on the same file goes on from there. */
  resumeFolder?: string;
  /**
   * Called before each page that has no checkpoint. To reject is to stop there.
   * @internal
   */
  beforePage?(): Promise<void>;
}

export interface ExamReading {
  result: ExamResult;
  /** It links to the figures by their file names. */
  markdown: string;
  /** JSON Lines: what each stage decided. */
  auditLog: string;
  /** The figure crops, and any overlays and cleaned pages, by file name. */
  pictures: Map<string, Uint8Array>;
  /** The graph that all of the above are views of. */
  document: DocumentGraph;
}

export async function readExam(
  input: Input,
  plan: Plan,
  runtime: Runtime,
  options: ExamOptions,
  /** The engine's own settings that bear on a page. */
  settings: Record<string, unknown>,
): Promise<ExamReading> {
  const name = options.name ?? (typeof input === "string" ? parse(input).name : "exam");
  const bytes = await readInput(input);
  const source = await openPages(bytes);
  try {
    const pages: PipelineInput = {
      count: source.count,
      scope: createHash("sha256").update(bytes).digest("hex").slice(0, SCOPE_LENGTH),
      checkpoints:
        options.resumeFolder === undefined ? undefined : new Checkpoints(options.resumeFolder, bytes, plan, settings),
      async read(index) {
        await options.beforePage?.();
        const image = await source.read(index);
        return { box: [0, 0, image.width, image.height], layers: { image } };
      },
    };
    const document = await runPipeline(plan, pages, runtime, options);
    const figureFiles = nameFigures(document, name);
    const pictures = new Map([...figureFiles].map(([figure, file]) => [file, figure.png]));
    for (const { page, png } of document.nodes("cleaned")) pictures.set(`${name}.cleaned-${page}.png`, png);
    for (const page of options.overlay ? document.nodes("page") : []) {
      options.signal?.throwIfAborted();
      pictures.set(
        `${name}.overlay-${page.page}.jpg`,
        await drawOverlay(document, page, await source.read(page.page - 1)),
      );
    }
    const result = examResult(document, figureFiles);
    return {
      result,
      markdown: examMarkdown(paperOf(document, figureFiles)),
      auditLog: auditLog(document, result),
      pictures,
      document,
    };
  } finally {
    source.close();
  }
}
