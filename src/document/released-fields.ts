// The fields that nodes had in the first release, for users' stages. Each is a view of a typed field: reading one
// derives it, and changing one changes the spans. Built-in code uses the typed fields alone.
import type { Box } from "../image/geometry.ts";
import { keepingSymbols } from "./edits.ts";
import type { Glyph } from "./glyph.ts";
import { fromMarked, fromMarkedQuestion, type MarkedQuestion, toMarked, toMarkedQuestion } from "./marked-text.ts";
import { printedSpans, type QuestionText, rewritten } from "./question-text.ts";
import { atomsOf, confidenceOf, extentOf, mapSymbols, merged, type Spans, spacedAtomsOf } from "./spans.ts";

export interface MarkedText {
  /** The spans as marked text: LaTeX stands between ⟦ and ⟧. */
  text: string;
}

export interface MarkedLine extends MarkedText {
  /** Each character or formula of `text`, with the mean probability of its symbols. */
  pieces?: { text: string; confidence: number; inSheet?: Box }[];
}

export interface ReleasedGlyph extends Omit<Glyph, "objectness" | "classProbabilities"> {
  presence: number;
  chances: ReadonlyMap<string, number>;
}

/** How a typed field and the released fields of one kind of node give each other. */
interface View<Typed, Released> {
  typed: string;
  released: string[];
  derive(typed: Typed): Released;
  /** Symbols that are new get `probability`. */
  parse(released: Released, earlier: Typed | undefined, probability: number): Typed;
  spansOf(typed: Typed): Spans;
  /** Shows a change that was made inside a released field, without assigning to it. */
  fingerprint?(released: Released): string;
}

const TEXT: View<Spans, MarkedText> = {
  typed: "spans",
  released: ["text"],
  derive: (spans) => ({ text: toMarked(spans) }),
  parse: ({ text }, earlier = [], probability) =>
    keepingSymbols(earlier, fromMarked(text, { source: "stage", probability })),
  spansOf: (spans) => spans,
};

const LINE: View<Spans, MarkedLine> = {
  ...TEXT,
  released: ["text", "pieces"],
  derive: (spans) => ({
    text: toMarked(spans),
    pieces: spacedAtomsOf(spans).map((atoms) => ({
      text: toMarked(atoms),
      confidence: confidenceOf(atoms),
      inSheet: extentOf(atoms, "inSheet"),
    })),
  }),
  parse: (line, earlier, probability) => withPieces(TEXT.parse(line, earlier, probability), line),
};

const QUESTION: View<QuestionText, MarkedQuestion> = {
  typed: "content",
  released: ["stem", "options", "parts"],
  derive: toMarkedQuestion,
  parse(question, earlier, probability) {
    const text = fromMarkedQuestion(question, { source: "stage", probability });
    return earlier ? rewritten(earlier, text) : text;
  },
  spansOf: printedSpans,
  fingerprint: JSON.stringify,
};

const VIEWS: Record<string, View<unknown, unknown> | undefined> = {
  line: LINE,
  writing: TEXT,
  passage: TEXT,
  question: QUESTION,
};

/** Gives each symbol the confidence and the box of its piece, if the pieces spell the text. */
function withPieces(spans: Spans, { text, pieces = [] }: MarkedLine): Spans {
  if (pieces.map((piece) => piece.text).join("") !== text) return spans;
  const owners = pieces.flatMap((piece) => Array<typeof piece>(piece.text.length).fill(piece));
  let end = 0;
  const atoms = atomsOf(spans).flatMap((atom) => {
    end += toMarked([atom]).length;
    const { confidence, inSheet } = owners[Math.min(end, owners.length) - 1];
    return mapSymbols([atom], (symbol) => ({ ...symbol, probability: confidence, inSheet: symbol.inSheet ?? inSheet }));
  });
  return merged(atoms);
}

type Fields = Record<string, unknown>;

/** Adds the views to a node that was given in either form. `onSpans` hears of all text that the node comes to hold. */
export function addReleasedFields(node: { kind: string; confidence: number }, onSpans: (spans: Spans) => void): void {
  const [view, fields] = [VIEWS[node.kind], node as Fields];
  if (!view) return;
  if (node.kind === "line") (fields.glyphs as Glyph[] | undefined)?.forEach(addReleasedNames);
  let typed = fields[view.typed];
  let shown =
    view.released[0] in fields ? Object.fromEntries(view.released.map((key) => [key, fields[key]])) : undefined;
  let isStale = shown !== undefined;
  let fingerprint: string | undefined;

  function current(): unknown {
    if (view && shown && (isStale || view.fingerprint?.(shown) !== fingerprint)) {
      typed = view.parse(shown, typed, node.confidence);
      [isStale, fingerprint] = [false, view.fingerprint?.(shown)];
      onSpans(view.spansOf(typed));
    }
    return typed;
  }
  function released(): Fields {
    if (view && !shown) {
      shown = view.derive(typed) as Fields;
      fingerprint = view.fingerprint?.(shown);
    }
    return shown ?? {};
  }

  defineField(node, view.typed, current, (value) => {
    [typed, shown, isStale] = [value, undefined, false];
    onSpans(view.spansOf(typed));
  });
  for (const key of view.released) {
    const assign = (value: unknown) => {
      released()[key] = value;
      isStale = true;
    };
    defineField(node, key, () => released()[key], assign);
  }
  onSpans(view.spansOf(current()));
}

/** A node as plain data, without the views. */
export function typedFieldsOf<Node extends { kind: string }>(node: Node): Node {
  const keys = Object.keys(node).filter((key) => !VIEWS[node.kind]?.released.includes(key));
  return Object.fromEntries(keys.map((key) => [key, (node as Fields)[key]])) as Node;
}

/** Lets a glyph answer to its released names too. */
export function addReleasedNames(glyph: Glyph | ReleasedGlyph): Glyph & ReleasedGlyph {
  addAlias(glyph, "presence", "objectness");
  addAlias(glyph, "chances", "classProbabilities");
  return glyph as Glyph & ReleasedGlyph;
}

/** Makes `old` a second name for the field `name`. The object may have come with either. */
export function addAlias(object: object, old: string, name: string): void {
  const fields = object as Fields;
  fields[name] ??= fields[old];
  defineField(
    object,
    old,
    () => fields[name],
    (value) => Object.assign(object, { [name]: value }),
  );
}

function defineField(object: object, key: string, get: () => unknown, set: (value: unknown) => void): void {
  Object.defineProperty(object, key, { get, set, enumerable: true, configurable: true });
}
