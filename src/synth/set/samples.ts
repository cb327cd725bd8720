import type { Random } from "../../base/random.ts";
import { grow, pixelBox } from "../../image/geometry.ts";
import { toSharp } from "../../image/raster.ts";
import { boundsOf } from "../../ink/strokes.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import { isPainted, Painter } from "../brush/painter.ts";
import { inventFormula } from "../content/formulas.ts";
import { inventSentence } from "../content/sentences.ts";
import { inventColumnSum } from "../content/solved.ts";
import { detectable } from "../exam/labels.ts";
import { makePage } from "../exam/make-page.ts";
import { toInkml, toLabelGraph } from "../formats/inkml.ts";
import { toSvg } from "../formats/svg.ts";
import { writeLabel } from "../hand/line.ts";
import { adjusted, inventStyle } from "../hand/style.ts";
import { drawTogether } from "../hand/together.ts";
import type { Draw } from "../hand/write.ts";
import { Writer } from "../hand/writer.ts";
import { Pen } from "../pen/pen.ts";
import { drawPicture } from "../render/picture.ts";
import { randomFor, seedOf } from "../seeds.ts";
import type { Content } from "./content.ts";
import type { SetSettings } from "./options.ts";
import type { SampleRecord, Split } from "./record.ts";
import { writerOf } from "./writers.ts";

const COLUMN_SUMS = 0.02;

export interface Job {
  index: number;
  /** Without one, the content is made up. */
  label?: string;
  /** False if it is there only to fill its batch: a sample's last bits may depend on what is drawn beside it. */
  wanted: boolean;
}

/** What every job of a run shares. */
export interface Run extends Omit<Content, "labels"> {
  settings: SetSettings;
}

export type SampleFile = [extension: string, path: string, content: string | Uint8Array];

export interface Sample {
  record: SampleRecord;
  /** The image comes first. */
  files: SampleFile[];
}

type Made = Pick<SampleRecord, "label" | "width" | "height" | "objects" | "problems" | "tally"> & Pick<Sample, "files">;

/** A job, with all that it needs. */
interface Task extends Job {
  name: string;
  writer: Writer;
  writerName: string;
  split: Split;
  random: Random;
  draw: Draw;
  redrawn: number;
}

/** Makes the samples of a run. Each depends on its batch and the run alone. */
export class SampleMaker {
  /** The run's one writer, if it has a style: reading the samples again for every job would be slow. */
  #onlyWriter?: Writer;
  readonly #pen: Pen;
  readonly #painter?: Painter;

  constructor(
    load: ModelLoader,
    private readonly run: Run,
  ) {
    const { settings } = run;
    this.#pen = new Pen(load);
    if (settings.kind === "text" && settings.style && isPainted(settings.style))
      this.#painter = new Painter(adjusted(settings.style, settings), this.#pen, load, settings);
  }

  async make(batch: Job[]): Promise<Sample[]> {
    const { settings } = this.run;
    const together = drawTogether(this.#pen, settings.steps);
    const tasks: Task[] = [];
    for (const job of batch) {
      const { name: writerName, split, style } = writerOf(job.index, settings);
      const writer = this.#onlyWriter ?? (await Writer.of(this.#pen, style));
      if (settings.style) this.#onlyWriter = writer;
      const random = randomFor(settings.seed, settings.kind, job.index);
      const name = `${job.index}`.padStart(6, "0");
      const draw: Draw = (orders) => together(orders.map((order) => ({ ...order, onRetry: () => task.redrawn++ })));
      const task: Task = { ...job, name, writer, writerName, split, random, draw, redrawn: 0 };
      tasks.push(task);
    }
    const { kind } = settings;
    const made = await Promise.all(tasks.map((task) => (kind === "exam" ? this.#page(task) : this.#line(kind, task))));
    return tasks.flatMap((task, i) => (made[i] ? [sampleOf(task, made[i])] : []));
  }

  async #line(kind: "math" | "text", task: Task): Promise<Made | undefined> {
    const { settings } = this.run;
    const { name, writer, writerName, random } = task;
    const label = task.label ?? invent(kind, settings, random);
    const painted = task.wanted ? await this.#painter?.write(label, random) : undefined;
    const written = painted ?? (await writeLabel(kind, label, writer, random, task.draw));
    if (!task.wanted) return undefined;
    const picture = await drawPicture(written, writer.style.size, settings, random);
    const { png, width, height, formula, penWidth } = picture;
    const files: SampleFile[] = [
      ["png", `images/${name}.png`, png],
      ["inkml", `ink/${name}.inkml`, toInkml(label, writerName, formula)],
    ];
    if (kind === "math") files.push(["lg", `graphs/${name}.lg`, toLabelGraph(formula)]);
    if (settings.formats.includes("svg")) files.push(["svg", `svg/${name}.svg`, toSvg(label, picture)]);
    const objects = formula.glyphs.map(({ label: category, strokes }) => ({
      category,
      box: pixelBox(grow(boundsOf(strokes), penWidth / 2 + 0.5), picture),
    }));
    return { label, width, height, files, objects, problems: [], tally: painted?.tally };
  }

  async #page({ name, writer: pupil, writerName, random, draw }: Task): Promise<Made> {
    const { settings, bank, pictures } = this.run;
    // Each pupil has a teacher of their own, so that no hand at all is shared between splits.
    const teacher = await Writer.of(this.#pen, inventStyle(seedOf(settings.seed, "teacher", writerName)));
    const options = { ...settings, bank, pictures, photo: settings.look === "photo" };
    const { jpeg, masks, labels, problems } = await makePage(
      options,
      { pupil, teacher, draw, pen: settings.pen },
      random,
    );
    const files: SampleFile[] = [
      ["jpg", `${name}.jpg`, jpeg],
      ["json", `${name}.json`, `${JSON.stringify({ ...labels, writer: writerName })}\n`],
    ];
    for (const [layer, mask] of Object.entries(masks)) {
      const png = await toSharp(mask).toColourspace("b-w").png({ compressionLevel: 3 }).toBuffer();
      files.push([`${layer}.png`, `masks/${name}.${layer}.png`, png]);
    }
    const objects = labels.questions.flatMap((question) => [
      ...detectable(question.type, question),
      ...question.figure_boxes.flatMap((figure) => detectable("figure", figure)),
    ]);
    const label = labels.questions.map(({ number, text }) => `${number}. ${text}`).join("\n\n");
    return { label, width: labels.width, height: labels.height, files, objects, problems };
  }
}

function invent(kind: "math" | "text", { language = "en" }: SetSettings, random: Random): string {
  if (kind === "text") return inventSentence(language, random);
  return (random.chance(COLUMN_SUMS) ? inventColumnSum : inventFormula)(random);
}

function sampleOf({ name, writerName, split, redrawn }: Task, { files, ...made }: Made): Sample {
  const paths = Object.fromEntries(files.map(([extension, path]) => [extension, path]));
  return { record: { name, writer: writerName, split, image: files[0][1], files: paths, redrawn, ...made }, files };
}
