import { keepingSymbols } from "./edits.ts";
import { merged, type Span, type Spans, textSpans } from "./spans.ts";

export type QuestionType = "multiple-choice" | "short-answer" | "long-answer";

export interface Labelled {
  label: string;
  spans: Spans;
}

/** What a question prints, but for its number. */
export interface QuestionText {
  stem: Spans;
  /** A part's label is as printed, with its marks: `(1)`, `b.` */
  parts: Labelled[];
  /** An option's label is its letter or digit alone. */
  options: Labelled[];
}

export function paragraphs(texts: readonly Spans[]): Span[] {
  return merged(texts.flatMap((spans, at) => (at > 0 ? [...textSpans("\n"), ...spans] : spans)));
}

export const withLabel = ({ label, spans }: Labelled): Span[] => [...textSpans(`${label} `), ...spans];

/** A digit goes in brackets, since `2. 5` could be taken for one number. */
const withOptionLabel = ({ label, spans }: Labelled): Span[] =>
  withLabel({ label: /^\d$/.test(label) ? `(${label})` : `${label}.`, spans });

/** The stem, the parts and the options as one text. */
export function printedSpans({ stem, parts, options }: QuestionText): Span[] {
  const all = [stem, ...parts.map((part) => withLabel(part)), ...options.map(withOptionLabel)];
  return paragraphs(all.filter((spans) => spans.length > 0));
}

/** A rewritten question that keeps the earlier symbols wherever a field of the same label says the same. */
export function rewritten(earlier: QuestionText, { stem, parts, options }: QuestionText): QuestionText {
  const kept = (items: Labelled[], before: Labelled[]) =>
    items.map(({ label, spans }) => ({
      label,
      spans: keepingSymbols(before.find((item) => item.label === label)?.spans ?? [], spans),
    }));
  return {
    stem: keepingSymbols(earlier.stem, stem),
    parts: kept(parts, earlier.parts),
    options: kept(options, earlier.options),
  };
}
