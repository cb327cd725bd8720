import { InputError } from "../base/errors.ts";
import type { Point } from "../ink/strokes.ts";
import { axesOf, idOf, TraceFormats } from "./inkml-formats.ts";
import { type ShownTrace, shownTraces } from "./inkml-traces.ts";
import { checkInkSize, isCoordinate, type PenStroke, quoted } from "./pen-strokes.ts";
import { parseXml, type XmlElement } from "./xml.ts";

/** A value with its optional mark: ! for itself, ' for a difference, " for a difference of differences. */
const VALUE = /\s*(?:([!'"])\s*)?([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?(?![^\s!'"+-])|[*?TF](?![a-zA-Z]))/gy;

/** The strokes of an InkML file, and its XML. Annotations play no part, and nor do channels other than X and Y. */
export function parseInkml(text: string): { strokes: PenStroke[]; root: XmlElement } {
  const countParsed = inkCounter();
  const root = parseXml(text, (element) => {
    if (element.name === "traceFormat") axesOf(element);
    if (element.name === "trace") countParsed(element);
  });
  if (root.name !== "ink") {
    throw new InputError("unsupported-format", `the XML is not InkML: its root is ${quoted(root.name)}, not "ink"`);
  }
  const formats = new TraceFormats(root);
  // Views can show one trace many times, so what is shown is counted too.
  const countShown = inkCounter();
  const strokes = shownTraces(root, formats).map(({ trace, format, view }, index) => {
    const [id, samples] = [idOf(trace) ?? String(index), countShown(trace)];
    // Some files define one format and never refer to it. Points with more values than X and Y must be in that.
    const implied = [...(samples[0] ?? "").matchAll(VALUE)].length > 2 ? formats.only : undefined;
    const points = pointsOf(samples, format ?? implied, `trace ${quoted(id)} at line ${trace.line}`);
    return { id, points: pointsInView(points, view) };
  });
  return { strokes, root };
}

/** Gives the samples of each trace in turn, and throws once they add up to too much ink. */
function inkCounter(): (trace: XmlElement) => string[] {
  let [strokes, points] = [0, 0];
  return ({ attributes, text }) => {
    // A pen that hovers leaves no ink.
    const samples = attributes.type === "penUp" ? [] : text.split(",").filter((sample) => sample.trim());
    points += samples.length;
    checkInkSize(++strokes, points);
    return samples;
  };
}

/** A view counts points from 1, and includes both ends. */
function pointsInView(points: Point[], view: ShownTrace["view"]): Point[] {
  const [from, to] = [view?.attributes.from ?? 1, view?.attributes.to ?? points.length].map(Number);
  if (from >= 1 && to >= 0) return points.slice(from - 1, to);
  throw new InputError(
    "unreadable",
    `the traceView at line ${view?.line} has a "from" or "to" that is no point's number`,
  );
}

function pointsOf(samples: string[], format: XmlElement | undefined, place: string): Point[] {
  const axes = axesOf(format).map((axis) => ({ ...axis, decoder: new ChannelDecoder() }));
  return samples.map((sample, index) => {
    const values = [...sample.matchAll(VALUE)];
    // Adding 0 turns -0 into 0.
    const [x, y] = axes.map(
      ({ column, sign, decoder }) => values[column] && sign * decoder.next(values[column][1], values[column][2]) + 0,
    );
    if (isCoordinate(x) && isCoordinate(y)) return [x, y];
    throw new InputError(
      "unreadable",
      `point ${index + 1} of ${place} is not a pair of numbers: ${quoted(sample.trim())}`,
    );
  });
}

/** Undoes InkML's difference coding for one channel. A mark holds until the next one. */
class ChannelDecoder {
  #mark = "!";
  #value = Number.NaN;
  #velocity = 0;

  next(mark: string, text: string): number {
    if (text === "*" && this.#mark === "!") return this.#value;
    this.#mark = mark || this.#mark;
    if (this.#mark === "!") {
      this.#velocity = Number(text) - this.#value || 0;
      this.#value = Number(text);
      return this.#value;
    }
    if (text !== "*") this.#velocity = Number(text) + (this.#mark === '"' ? this.#velocity : 0);
    this.#value += this.#velocity;
    return this.#value;
  }
}
