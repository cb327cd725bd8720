// Text as it was read: a list of typed spans, whose leaves are symbols. A list is never changed once it is made.
import { type Box, unionOf, widthOf } from "../image/geometry.ts";
import { parseLeniently } from "../latex/parse.ts";
import type { Edge } from "../latex/tree.ts";

/**
 * Who gave a symbol: a PDF's text layer or form, the page network, PP-OCR, the formula recogniser, the reader of handwritten words, a vision
 * model, a person, a user's stage, or the layout, which puts in spaces and labels.
 */
export type Source = "layer" | "glyphs" | "ocr" | "formula" | "words" | "vision" | "person" | "stage" | "layout";

/** How a character is set off. The dots with which Chinese stresses a word count as an underline. */
export type Mark = "underline" | "strike" | "code";

/** A character, or one symbol of a formula. */
export interface TextSymbol {
  /** Given when it enters a graph. A question holds the very symbols of its lines. */
  id?: string;
  /** The character or, in a formula, the LaTeX token. */
  text: string;
  /** The chance that it is there and right. */
  probability: number;
  /** Likeliest first. */
  alternatives: { text: string; probability: number }[];
  source: Source;
  mark?: Mark;
  page?: number;
  /** In the upload's pixels. A space has none, and nor has what was typed. */
  box?: Box;
  /** In the pixels of the flattened page. */
  inSheet?: Box;
  ink?: SymbolInk;
  /** Whether it took the place of another reading. */
  isDisputed?: boolean;
}

/** The shares of a symbol's place that print and pens cover, and the print around it that is no symbol's, in square text heights. */
export interface SymbolInk {
  printed: number;
  written: number;
  unexplained: number;
}

export type Span =
  /** Characters, spaces, and a line feed between paragraphs. */
  | { kind: "text"; symbols: TextSymbol[] }
  /** The edges join the symbols, by their indices, into a tree. */
  | { kind: "formula"; symbols: TextSymbol[]; edges: Edge[]; latex: string }
  /** A rule to write on, or a place where something lies over the print. Each has one symbol. */
  | { kind: "blank" | "occluded"; symbols: TextSymbol[] }
  | { kind: "table"; rows: Span[][][] };

export type Spans = readonly Span[];

/** What all the symbols of a span have in common, when they come from a string. */
export type Provenance = Pick<TextSymbol, "source"> & Partial<TextSymbol>;

export const BLANK = "____";
export const OCCLUDED = "[hidden]";

export const symbolOf = (text: string, provenance: Provenance): TextSymbol => ({
  probability: 1,
  alternatives: [],
  ...provenance,
  text,
});

/** Plain text. Four underscores are a blank. */
export function textSpans(text: string, provenance: Provenance = { source: "layout" }): Span[] {
  const characters = text.match(/____|./gsu) ?? [];
  return merged(
    characters.map((one) => ({ kind: one === BLANK ? "blank" : "text", symbols: [symbolOf(one, provenance)] })),
  );
}

export function formulaSpan(latex: string, provenance: Provenance): Span {
  const { labels, edges } = parseLeniently(latex);
  return { kind: "formula", latex, edges, symbols: labels.map((label) => symbolOf(label, provenance)) };
}

export const occludedSpan = (provenance: Provenance): Span => ({
  kind: "occluded",
  symbols: [symbolOf(OCCLUDED, provenance)],
});

/** The same text in its smallest parts: a span for each character, and each other span whole. */
export function atomsOf(spans: Spans): Span[] {
  return spans.flatMap((span) =>
    span.kind === "text" ? span.symbols.map((symbol): Span => ({ kind: "text", symbols: [symbol] })) : span,
  );
}

/** The same text with neighbouring characters in one span. */
export function merged(spans: Spans): Span[] {
  const result: Span[] = [];
  for (const span of spans) {
    const last = result.at(-1);
    if (span.kind !== "text") result.push(span);
    else if (last?.kind === "text") for (const symbol of span.symbols) last.symbols.push(symbol);
    else if (span.symbols.length > 0) result.push({ kind: "text", symbols: [...span.symbols] });
  }
  return result;
}

export const isSpace = (atom: Span): boolean => atom.kind === "text" && atom.symbols[0].text.trim() === "";

/** Each atom that leaves ink, with the spaces before it. A table gives those of its cells. */
export function spacedAtomsOf(spans: Spans): Span[][] {
  const groups: Span[][] = [[]];
  for (const atom of atomsOf(spans)) {
    if (atom.kind === "table") groups.splice(-1, 1, ...atom.rows.flat().flatMap(spacedAtomsOf), []);
    else groups[groups.length - 1].push(atom);
    if (atom.kind !== "table" && !isSpace(atom)) groups.push([]);
  }
  return groups.slice(0, -1);
}

/** In reading order. */
export function symbolsIn(spans: Spans): TextSymbol[] {
  return spans.flatMap((span) => (span.kind === "table" ? span.rows.flat().flatMap(symbolsIn) : span.symbols));
}

export function mapSymbols(spans: Spans, change: (symbol: TextSymbol) => TextSymbol): Span[] {
  return spans.map((span) =>
    span.kind === "table"
      ? { ...span, rows: span.rows.map((cells) => cells.map((cell) => mapSymbols(cell, change))) }
      : { ...span, symbols: span.symbols.map(change) },
  );
}

/** The mean probability of the symbols that leave ink. */
export function confidenceOf(spans: Spans): number {
  const inked = symbolsIn(spans).filter(({ text }) => text.trim() !== "");
  return inked.reduce((total, { probability }) => total + probability, 0) / (inked.length || 1);
}

/** The box around the symbols that have one, in the upload or on the flattened page. */
export function extentOf(spans: Spans, frame: "box" | "inSheet"): Box | undefined {
  const boxes = symbolsIn(spans).flatMap((symbol) => (symbol[frame] ? [symbol[frame]] : []));
  return boxes.length > 0 ? unionOf(boxes) : undefined;
}

/** For a reader that places only a whole line: gives each symbol without a box an equal share of the line's. */
export function spreadOver(spans: Spans, line: Box, frame: "box" | "inSheet"): Span[] {
  const width = widthOf(line) / symbolsIn(spans).length;
  let left = line[0] - width;
  return mapSymbols(spans, (symbol) => {
    left += width;
    return symbol[frame] || !symbol.text.trim()
      ? symbol
      : { ...symbol, [frame]: [left, line[1], left + width, line[3]] };
  });
}
