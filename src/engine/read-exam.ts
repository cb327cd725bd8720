import { parse } from "node:path";
import type { DocumentGraph } from "../document/graph.ts";
import { auditLog } from "../export/audit-log.ts";
import { examResult, nameFigures } from "../export/exam-result.ts";
import type { ExamResult } from "../export/exam-schema.ts";
import { examMarkdown } from "../export/markdown/paper.ts";
import { drawOverlay } from "../export/overlay.ts";
import { paperOf } from "../export/paper.ts";
import type { Input } from "../input/bytes.ts";
import { choosePages } from "../input/page-ranges.ts";
import { openPaper } from "../input/paper.ts";
import { Checkpoints } from "../pipeline/checkpoints.ts";
import type { Plan } from "../pipeline/plan.ts";
import { type PipelineInput, type RunOptions, type Runtime, runPipeline } from "../pipeline/run.ts";

/** Enough of a file's digest that no two files of a class share it. */
const SCOPE_LENGTH = 10;

export interface ExamOptions extends RunOptions {
  /** The start of the pictures' file names. By default the input's name less its extension, or "exam". */
  name?: string;
  /** Read only these pages, such as "1-3,7" or [1, 2]. They keep their numbers. */
  pages?: string | readonly number[];
  /** Also make a Word file. */
  docx?: boolean;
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
  /** If it was asked for. */
  docx?: Uint8Array;
  /** JSON Lines: what each stage decided. */
  auditLog: string;
  /** The figure crops, and any overlays and cleaned pages, by file name. */
  pictures: Map<string, Uint8Array>;
  /** The graph that all of the above are views of. */
  document: DocumentGraph;
}

export async function readExam(
  inputs: readonly Input[],
  plan: Plan,
  runtime: Runtime,
  options: ExamOptions,
  /** The engine's own settings that bear on a page. */
  settings: Record<string, unknown>,
): Promise<ExamReading> {
  const name = options.name ?? (typeof inputs[0] === "string" ? parse(inputs[0]).name : "exam");
  const source = await openPaper(inputs);
  try {
    const pages: PipelineInput = {
      count: source.count,
      numbers: choosePages(source.count, options.pages),
      scope: source.digest.slice(0, SCOPE_LENGTH),
      checkpoints:
        options.resumeFolder === undefined
          ? undefined
          : new Checkpoints(options.resumeFolder, source.digest, plan, settings),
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
    const paper = paperOf(document, figureFiles);
    // Its library is large, and loads only if it is needed.
    const docx = options.docx && (await (await import("../export/word/paper.ts")).examWord(paper, pictures));
    return {
      result,
      ...(docx && { docx }),
      markdown: examMarkdown(paper),
      auditLog: auditLog(document, result),
      pictures,
      document,
    };
  } finally {
    source.close();
  }
}
