import { InputError } from "../../base/errors.ts";
import type { Point } from "../ink/strokes.ts";
import { checkInkSize, isCoordinate, type PenStroke, quoted } from "./pen-strokes.ts";
import { parseXml, type XmlElement } from "./xml.ts";

/** A value with its optional mark: ! for itself, ' for a difference, " for a difference of differences. */
const VALUE = /\s*(?:([!'"])\s*)?([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?(?![^\s!'"+-])|[*?TF](?![a-zA-Z]))/gy;

/** The strokes of an InkML file, and its XML. Annotations play no part, and nor do channels other than X and Y. */
export function parseInkml(text: string): { strokes: PenStroke[]; root: XmlElement } {
  const strokes: PenStroke[] = [];
  let channels = ["X", "Y"];
  let pointCount = 0;
  const root = parseXml(text, (element) => {
    if (element.name === "traceFormat") channels = channelsOf(element);
    if (element.name !== "trace") return;
    // A pen that hovers leaves no ink.
    const samples =
      element.attributes.type === "penUp" ? [] : element.text.split(",").filter((sample) => sample.trim());
    pointCount += samples.length;
    checkInkSize(strokes.length + 1, pointCount);
    const id = element.attributes["xml:id"] ?? element.attributes.id ?? String(strokes.length);
    strokes.push({ id, points: pointsOf(samples, channels, `trace ${quoted(id)} at line ${element.line}`) });
  });
  if (root.name !== "ink") {
    throw new InputError("unsupported-format", `the XML is not InkML: its root is ${quoted(root.name)}, not "ink"`);
  }
  return { strokes, root };
}

function channelsOf(format: XmlElement): string[] {
  const names = format.children
    .filter(({ name }) => name === "channel")
    .map(({ attributes }) => attributes.name?.toUpperCase());
  if (names.length === 0) return ["X", "Y"];
  if (names.includes("X") && names.includes("Y")) return names;
  throw new InputError("unreadable", `the traceFormat at line ${format.line} lacks an X or a Y channel`);
}

function pointsOf(samples: string[], channels: string[], place: string): Point[] {
  const axes = ["X", "Y"].map((name) => ({ column: channels.indexOf(name), decoder: new ChannelDecoder() }));
  return samples.map((sample, index) => {
    const values = [...sample.matchAll(VALUE)];
    const [x, y] = axes.map(
      ({ column, decoder }) => values[column] && decoder.next(values[column][1], values[column][2]),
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
