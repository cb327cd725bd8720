import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError, messageOf } from "../base/errors.ts";
import { mapPoints, type Point, type Stroke, typicalSize } from "../ink/strokes.ts";
import { usualLabel } from "../latex/aliases.ts";
import type { Edge, Relation } from "../latex/tree.ts";
import { parseInkml } from "./inkml.ts";
import { decodeText } from "./text.ts";
import type { XmlElement } from "./xml.ts";

/** A labelled formula, as on a line of `math-ink.jsonl.gz`. A stroke is `[x0, y0, x1, y1, ...]`. */
export interface InkRecord {
  id: string;
  writer?: string;
  strokes: number[][];
  symbols: { label: string; strokes: number[] }[];
  edges?: Edge[];
}

export function toStroke(flat: number[]): Stroke {
  return Array.from({ length: flat.length / 2 }, (_, i): Point => [flat[2 * i], flat[2 * i + 1]]);
}

/** For a MathML element whose first child is a base, how its other children stand to that. */
const SCRIPTS: Record<string, Relation[]> = {
  msub: ["sub"],
  msup: ["sup"],
  msubsup: ["sub", "sup"],
  munder: ["under"],
  mover: ["over"],
  munderover: ["under", "over"],
};
/** For one that is itself a symbol, how its children stand to it. */
const PARTS: Record<string, Relation[]> = { mfrac: ["over", "under"], mroot: ["inside", "over"] };

/** The labelled InkML files under a folder, as CROHME publishes them. A file that cannot be used is named on stderr. */
export function readCrohmeFolder(folder: string): InkRecord[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.inkml$/i.test(name));
  return names.sort().flatMap((name) => {
    try {
      return [parseCrohme(basename(name), decodeText(readFileSync(join(folder, name))))];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`${name} is passed over: ${messageOf(error)}`);
      return [];
    }
  });
}

/** Symbols come from the trace groups, and edges from the MathML that they point into. */
export function parseCrohme(id: string, text: string): InkRecord {
  const { strokes, root } = parseInkml(text);
  const groups = descendants(root, "traceGroup").filter((group) => childNamed(group, "traceView"));
  const [math] = descendants(root, "math");
  if (!math || groups.length === 0) throw new InputError("unreadable", "it has no MathML or no labelled trace groups");
  const symbols = groups.map((group) => ({
    label: usualLabel(childNamed(group, "annotation")?.text.trim() ?? ""),
    strokes: descendants(group, "traceView")
      .map(({ attributes }) => strokes.findIndex((stroke) => stroke.id === attributes.traceDataRef?.replace("#", "")))
      .filter((index) => strokes[index]?.points.length > 0),
  }));
  const names = groups.map((group) => childNamed(group, "annotationXML")?.attributes.href);
  const inked = strokes.map(({ points }) => points);
  const scale = 100 / typicalSize(inked.filter((points) => points.length > 0));
  return {
    id,
    writer: root.children.find(({ attributes }) => attributes.type === "writer")?.text.trim(),
    strokes: mapPoints(inked, (x, y) => [x * scale, y * scale]).map((points) => points.flat()),
    symbols,
    edges: edgesOf(math, names),
  };
}

function edgesOf(math: XmlElement, names: (string | undefined)[]): Edge[] {
  const edges: Edge[] = [];

  /** Returns the symbols on the element's own baseline. */
  function visit(element: XmlElement): number[] {
    const parts = element.children.map(visit);
    const attach = (parent: number | undefined, rows: number[][], relations: Relation[]) => {
      for (const [i, relation] of relations.entries()) {
        if (parent !== undefined && rows[i]?.length > 0) edges.push([parent, rows[i][0], relation]);
      }
    };
    const row = () => {
      const filled = parts.filter((part) => part.length > 0);
      for (let i = 1; i < filled.length; i++) attach(filled[i - 1].at(-1), [filled[i]], ["right"]);
      return filled.flat();
    };
    if (element.name in SCRIPTS) {
      attach(parts[0]?.at(-1), parts.slice(1), SCRIPTS[element.name]);
      return parts[0] ?? [];
    }
    const symbol = element.attributes["xml:id"] ? names.indexOf(element.attributes["xml:id"]) : -1;
    if (symbol < 0) return row();
    if (element.name === "msqrt") attach(symbol, [row()], ["inside"]);
    else attach(symbol, parts, PARTS[element.name] ?? []);
    return [symbol];
  }

  visit(math);
  return edges;
}

const childNamed = (element: XmlElement, wanted: string) => element.children.find(({ name }) => name === wanted);

function descendants(element: XmlElement, name: string): XmlElement[] {
  return element.children.flatMap((child) => [...(child.name === name ? [child] : []), ...descendants(child, name)]);
}
