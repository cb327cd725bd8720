// The only edits that may be made to a question's text once it is drafted.
import { isSameAtom } from "../../document/edits.ts";
import type { Labelled, QuestionText } from "../../document/question-text.ts";
import { atomsOf, isSpace, merged, type Span, type Spans, symbolsIn } from "../../document/spans.ts";
import { signsOf } from "../comparable.ts";

/** Each kind of patch, with the most signs that it may take out and put in. */
const WHITELIST = {
  "replace-formula": [60, 60],
  "replace-text": [8, 8],
  "insert-text": [0, 16],
  "remove-text": [12, 0],
  "add-option": [0, 40],
  "mark-hidden": [0, 0],
};
export type PatchKind = keyof typeof WHITELIST;
export const PATCH_KINDS = Object.keys(WHITELIST) as [PatchKind];

/** A run of a question's text that a patch can change: a field, or one cell of a table in it. */
interface Field {
  /** `stem`, `parts.INDEX` or `options.LETTER`. */
  field: string;
  cell?: [atom: number, row: number, column: number];
}

export interface Patch extends Field {
  kind: PatchKind;
  /** How many atoms come before it. */
  at: number;
  before: Spans;
  after: Spans;
}

/** An edit of the very symbols that a question holds: `before` becomes `after`. An insertion is beside `neighbour`. */
export interface Edit {
  before: Spans;
  after: Spans;
  neighbour?: { atom: Span; side: "left" | "right" };
}

function fieldsOf({ stem, parts, options }: QuestionText): (Field & { atoms: Span[] })[] {
  const fields = [
    { field: "stem", atoms: atomsOf(stem) },
    ...parts.map(({ spans }, at) => ({ field: `parts.${at}`, atoms: atomsOf(spans) })),
    ...options.map(({ label, spans }) => ({ field: `options.${label}`, atoms: atomsOf(spans) })),
  ];
  const cells = fields.flatMap(({ field, atoms }) =>
    atoms.flatMap((atom, at) =>
      (atom.kind === "table" ? atom.rows : []).flatMap((row, y) =>
        row.map((cell, x) => ({ field, cell: [at, y, x] as Field["cell"], atoms: atomsOf(cell) })),
      ),
    ),
  );
  return [...cells, ...fields];
}

function kindOf(before: Spans, after: Spans): PatchKind {
  const isOne = (spans: Spans, kind: Span["kind"]) =>
    atomsOf(spans)
      .filter((atom) => !isSpace(atom))
      .map((atom) => atom.kind)
      .join() === kind;
  if (before.length === 0 && isOne(after, "occluded")) return "mark-hidden";
  if (isOne(before, "formula") && isOne(after, "formula")) return "replace-formula";
  return before.length === 0 ? "insert-text" : after.length === 0 ? "remove-text" : "replace-text";
}

const isSameText = (a: Span[], b: Span[]): boolean =>
  a.length === b.length && a.every((atom, at) => isSameAtom(atom, b[at]));

function ifAllowed(patch: Patch): Patch | undefined {
  const { kind, before, after } = patch;
  const [removed, added] = [before, after].map(signsOf);
  // What both ends keep as it was is no change.
  while (removed.length > 0 && removed[0] === added[0]) for (const signs of [removed, added]) signs.shift();
  while (removed.length > 0 && removed.at(-1) === added.at(-1)) for (const signs of [removed, added]) signs.pop();
  const [mostRemoved, mostAdded] = WHITELIST[kind];
  const isProtected =
    [...before, ...after].some((span) => span.kind === "table") || before.some((span) => span.kind === "occluded");
  const isChange = !isSameText(atomsOf(before), atomsOf(after));
  return isChange && !isProtected && removed.length <= mostRemoved && added.length <= mostAdded ? patch : undefined;
}

/** An edit as a patch, if the text holds its symbols and it is on the whitelist. */
export function patchFor({ before, after, neighbour }: Edit, text: QuestionText): Patch | undefined {
  const inked = atomsOf(before).filter((atom) => !isSpace(atom));
  const ends = inked.length > 0 ? [inked[0], inked[inked.length - 1]] : neighbour && [neighbour.atom, neighbour.atom];
  for (const { atoms, ...field } of ends ? fieldsOf(text) : []) {
    const [first, last] = (ends ?? []).map((end) =>
      atoms.findIndex((atom) => atom.kind !== "table" && atom.symbols[0] === symbolsIn([end])[0]),
    );
    if (first < 0 || last < first) continue;
    const [from, to] =
      inked.length > 0 ? [first, last + 1] : neighbour?.side === "left" ? [first + 1, first + 1] : [first, first];
    // A space before the symbols goes with them, and one at a field's start is none.
    const at = inked.length > 0 && isSpace(before[0]) && from > 0 && isSpace(atoms[from - 1]) ? from - 1 : from;
    const [removed, added] = [atoms.slice(at, to), atomsOf(after).filter((atom, i) => at + i > 0 || !isSpace(atom))];
    return ifAllowed({ kind: kindOf(removed, added), ...field, at, before: merged(removed), after: merged(added) });
  }
  return undefined;
}

/** A patch that replaces what a text says in exactly one place, if that is on the whitelist. */
export function patchOfQuote(quoted: Spans, after: Spans, text: QuestionText): Patch | undefined {
  const wanted = atomsOf(quoted);
  const places = fieldsOf(text).flatMap(({ atoms, ...field }) =>
    atoms.flatMap((_, at) => {
      const before = atoms.slice(at, at + wanted.length);
      return isSameText(before, wanted) ? { ...field, at, before: merged(before) } : [];
    }),
  );
  if (wanted.length === 0 || places.length !== 1) return undefined;
  return ifAllowed({ kind: kindOf(quoted, after), ...places[0], after });
}

/** A patch that adds an option, if the question lacks that letter. */
export function optionPatch(label: string, after: Spans, { options }: QuestionText): Patch | undefined {
  if (!/^[A-H]$/.test(label) || options.some((option) => option.label === label)) return undefined;
  return ifAllowed({ kind: "add-option", field: `options.${label}`, at: 0, before: [], after });
}

/** A patch that puts the mark of hidden print at the text's end. */
export function hiddenAtEnd(text: QuestionText, mark: Spans): Patch {
  const fields = fieldsOf(text);
  const { field, atoms } = fields[fields.length - 1];
  return { kind: "mark-hidden", field, at: atoms.length, before: [], after: mark };
}

/** The patch must have been made for this text. */
export function applyPatch(text: QuestionText, { kind, field, cell, at, before, after }: Patch): QuestionText {
  if (kind === "add-option") {
    const options = [...text.options, { label: field.slice(-1), spans: after }];
    return { ...text, options: options.sort((a, b) => a.label.localeCompare(b.label)) };
  }
  const spliced = (spans: Spans) => merged(atomsOf(spans).toSpliced(at, atomsOf(before).length, ...after));
  const patched = (spans: Spans): Spans => {
    if (!cell) return spliced(spans);
    const [atoms, [index, y, x]] = [atomsOf(spans), cell];
    const { rows } = atoms[index] as Span & { kind: "table" };
    return merged(atoms.with(index, { kind: "table", rows: rows.with(y, rows[y].with(x, spliced(rows[y][x]))) }));
  };
  const ifNamed = (name: string, { label, spans }: Labelled) => ({
    label,
    spans: name === field ? patched(spans) : spans,
  });
  return {
    stem: field === "stem" ? patched(text.stem) : text.stem,
    parts: text.parts.map((part, i) => ifNamed(`parts.${i}`, part)),
    options: text.options.map((option) => ifNamed(`options.${option.label}`, option)),
  };
}
