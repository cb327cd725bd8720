// A graph as a file: gzipped JSON Lines, with the format's version first and then a line a node.
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import { describeProblem } from "../base/describe-problem.ts";
import { InputError } from "../base/errors.ts";
import { DocumentGraph, type GraphData } from "./graph.ts";
import type { TextSymbol } from "./spans.ts";

const headSchema = z.looseObject({ version: z.literal(1) });
/** What makes up most of a graph's size, and serves only the stages that read it. */
const BULK = new Set(["jpeg", "png", "glyphs"]);

const isSymbol = (value: unknown): value is Required<TextSymbol> =>
  value instanceof Object && "id" in value && "alternatives" in value && "source" in value;

/** `isLean` leaves out the pictures, and the glyphs that lines were read from. */
export function saveDocument(document: DocumentGraph, { isLean = false } = {}): Uint8Array {
  const { nodes, ...rest } = document.export();
  const written = new Set<string>();
  function replacer(this: Record<string, unknown>, key: string, json: unknown): unknown {
    // By now a Buffer has turned itself into JSON.
    const value = this[key];
    if (isLean && BULK.has(key)) return value instanceof Uint8Array ? { $bytes: "" } : undefined;
    if (value instanceof Uint8Array) return { $bytes: Buffer.from(value).toString("base64") };
    if (value instanceof Map) return { $map: [...value] };
    if (!isSymbol(value)) return json;
    // A question holds the very symbols of its lines.
    if (written.has(value.id)) return { $symbol: value.id };
    written.add(value.id);
    return json;
  }
  const lines = [{ version: 1, ...rest }, ...nodes].map((line) => Buffer.from(`${JSON.stringify(line, replacer)}\n`));
  return gzipSync(Buffer.concat(lines));
}

/** Throws an `InputError` if the file is damaged, or of a later version. */
export function loadDocument(file: Uint8Array): DocumentGraph {
  const symbols = new Map<string, TextSymbol>();
  function reviver(_: string, value: unknown): unknown {
    if (!(value instanceof Object)) return value;
    if (isSymbol(value)) symbols.set(value.id, value);
    if ("$symbol" in value) return symbols.get(String(value.$symbol));
    if ("$bytes" in value) return Buffer.from(String(value.$bytes), "base64");
    return "$map" in value ? new Map(value.$map as [unknown, unknown][]) : value;
  }
  try {
    const [head, ...nodes] = linesOf(gunzipSync(file)).map((line) => JSON.parse(line, reviver));
    const document = new DocumentGraph();
    document.import({ ...headSchema.parse(head), nodes } as unknown as GraphData);
    return document;
  } catch (cause) {
    throw new InputError("unreadable", `the document's graph cannot be read: ${describeProblem(cause)}`, { cause });
  }
}

/** All of a long paper would not fit in one string. */
function linesOf(bytes: Buffer): string[] {
  const lines: string[] = [];
  for (let start = 0, end = bytes.indexOf("\n"); end >= 0; start = end + 1, end = bytes.indexOf("\n", start))
    lines.push(bytes.toString("utf8", start, end));
  return lines;
}
