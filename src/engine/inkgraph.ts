import { packageFile } from "../base/package-files.ts";
import type { FindTarget } from "../exam/search/search.ts";
import type { VisionOptions } from "../exam/vision/options.ts";
import type { WordsResult } from "../export/words-schema.ts";
import type { Input } from "../input/bytes.ts";
import type { MathInput } from "../input/writing.ts";
import { loadDescription, type PipelineDescription, withStage } from "../pipeline/description.ts";
import { type Plan, planPipeline } from "../pipeline/plan.ts";
import type { RunOptions } from "../pipeline/run.ts";
import type { StageFactory } from "../pipeline/stage.ts";
import type { MathOptions } from "../recognition/formula/options.ts";
import { chooseOcrFolder, findOcrFiles, type OcrFiles } from "../recognition/ocr/files.ts";
import { type WordsOptions, WordsReader } from "../recognition/words/words-reader.ts";
import { WorkerPool } from "../runtime/pool.ts";
import { examStages } from "../stages/exam/index.ts";
import { mathStages } from "../stages/math/index.ts";
import { Synthesiser } from "../synth/synthesiser.ts";
import { type Findings, type FindOptions, find } from "./find.ts";
import { type ExamOptions, type ExamReading, readExam } from "./read-exam.ts";
import { type MathReading, readMath } from "./read-math.ts";
import { readWords } from "./read-words.ts";

export interface InkgraphOptions {
  /** How many threads run models. By default one a core, up to 4. */
  workers?: number;
  /** How many threads ONNX Runtime uses within each of those. By default 1. */
  threads?: number;
  /** ONNX Runtime's execution provider, such as "cuda", "dml" or "coreml". By default "cpu". */
  provider?: string;
  /** A folder of PP-OCR files to use in place of the bundled ones. By default `INKGRAPH_OCR_MODELS`, or a pulled model. */
  ocrModels?: string;
  /** A vision model to help with exam questions, whose crops are then sent to it. Off by default. */
  vision?: VisionOptions;
  /** How handwritten mathematics is read. */
  math?: MathOptions;
  /** How handwritten words are read, alone and on exam pages. */
  words?: WordsOptions;
  /** Stages of your own, by the name that a pipeline uses. One with a built-in's name replaces it. */
  stages?: Record<string, StageFactory>;
  /** Pipelines to run in place of those in `pipelines/`: each a description, or the path of one. */
  pipelines?: { exam?: string | PipelineDescription; math?: string | PipelineDescription };
}

/** The engine. Keep one for many calls: its threads and models load once, when they are first needed. */
export class Inkgraph {
  /** Generates handwriting and exam pages. */
  readonly synth = new Synthesiser(
    (path) => this.#pool.model(path),
    async (input) => (await this.math(input)).result,
  );
  readonly #pool: WorkerPool;
  readonly #examPlan: Plan;
  readonly #cleaningPlan: () => Plan;
  readonly #mathPlan: Plan;
  readonly #words: WordsReader;
  readonly #ocrFiles: () => OcrFiles;
  readonly #pageSettings: Record<string, unknown>;

  /** Throws a `PipelineError` if a pipeline cannot run. */
  constructor(options?: InkgraphOptions);
  /** @internal With threads that were started earlier. */
  constructor(options: InkgraphOptions, pool: WorkerPool);
  constructor(options: InkgraphOptions = {}, pool?: WorkerPool) {
    const { workers, threads, provider, vision, math, words, stages, pipelines = {} } = options;
    const ocrModels = chooseOcrFolder(options.ocrModels);
    for (const [name, count] of Object.entries({ workers, threads })) {
      if (count !== undefined && !(Number.isInteger(count) && count >= 1))
        throw new RangeError(`Expected a whole number of at least 1 for ${name}, but got ${count}`);
    }
    this.#words = new WordsReader(words);
    this.#ocrFiles = () => findOcrFiles(ocrModels);
    this.#pageSettings = { ocrModels, ...words };
    const factories = { ...examStages(this.#words, ocrModels, vision), ...mathStages(math, ocrModels), ...stages };
    const exam = loadDescription(pipelines.exam ?? packageFile("pipelines/exam.json"));
    this.#examPlan = planPipeline(exam, factories);
    this.#cleaningPlan = () => planPipeline(withStage(exam, "clean-page"), factories);
    this.#mathPlan = planPipeline(loadDescription(pipelines.math ?? packageFile("pipelines/math.json")), factories);
    this.#pool = pool ?? new WorkerPool(workers, { threads, provider });
  }

  /**
   * Reads a photo, scan or PDF of an exam paper, or a list of them as the pages of one paper. Rejects with an
   * `InputError` if a file cannot be read.
   */
  async exam(input: Input | readonly Input[], options: ExamOptions = {}): Promise<ExamReading> {
    const plan = options.cleaned ? this.#cleaningPlan() : this.#examPlan;
    return readExam([input].flat(), plan, this.#pool, options, this.#pageSettings);
  }

  /** Reads a handwritten formula, or several lines of them. Rejects with an `InputError` if the input cannot be read. */
  math(input: MathInput, options: RunOptions = {}): Promise<MathReading> {
    return readMath(input, this.#mathPlan, this.#pool, options);
  }

  /** Reads a picture of handwritten Latin words, in one line or a few. Rejects with an `InputError` if it cannot be read. */
  async words(input: Input, { signal }: Pick<RunOptions, "signal"> = {}): Promise<WordsResult> {
    return readWords(input, this.#words, this.#ocrFiles(), (path) => this.#pool.model(path, signal), signal);
  }

  /**
   * Finds a text or formula on a paper, printed or handwritten, or reads what is in a box. To search one paper many
   * times, pass what `exam` gave for it.
   */
  find(paper: Input | ExamReading, target: string | FindTarget, options: FindOptions = {}): Promise<Findings> {
    const { signal, onProgress } = options;
    const read = async () =>
      paper instanceof Object && "document" in paper ? paper : this.exam(paper, { signal, onProgress });
    const load = (path: string) => this.#pool.model(path, signal);
    return find(read, typeof target === "string" ? { query: target } : target, load, options);
  }

  /** Frees the threads and models. An engine that is left open does not keep the process alive. */
  close(): Promise<void> {
    return this.#pool.close();
  }
}
