// The only edits that may be made to a question's text once it is drafted.
import { z } from "zod";
import { HIDDEN } from "../questions/notation.ts";
import type { QuestionText } from "../questions/question.ts";
import { symbolsOf } from "../comparable.ts";

/** Each kind of patch, with the most symbols that it may take out and put in. */
const WHITELIST = {
  "replace-formula": [60, 60],
  "replace-text": [8, 8],
  "insert-text": [0, 16],
  "remove-text": [12, 0],
  "add-option": [0, 40],
  "mark-hidden": [0, 0],
};
type Kind = keyof typeof WHITELIST;

export const patchSchema = z.object({
  kind: z.enum(Object.keys(WHITELIST) as [Kind]),
  /** `stem`, `parts.INDEX` or `options.LETTER`. */
  field: z.string(),
  at: z.int().min(0),
  before: z.string(),
  after: z.string(),
});
export type Patch = z.infer<typeof patchSchema>;

/** An edit that someone proposes: `before` is to become `after`, where it follows `lead` and comes before `tail`. */
export interface Edit {
  lead?: string;
  before: string;
  after: string;
  tail?: string;
}

const ONE_FORMULA = /^⟦[^⟦⟧]*⟧$/;
const WHOLE_FORMULAS = /^(?:[^⟦⟧⟬⟭␞␟]|⟦[^⟦⟧]*⟧)*$/;

function fieldsOf({ stem, parts, options }: QuestionText): [field: string, text: string][] {
  return [
    ["stem", stem],
    ...parts.map(({ text }, at): [string, string] => [`parts.${at}`, text]),
    ...options.map(({ label, text }): [string, string] => [`options.${label}`, text]),
  ];
}

function kindOf(before: string, after: string): Kind {
  if (before === "" && after.trim() === HIDDEN) return "mark-hidden";
  if ([before, after].every((text) => ONE_FORMULA.test(text.trim()))) return "replace-formula";
  return before === "" ? "insert-text" : after === "" ? "remove-text" : "replace-text";
}

function isAllowed({ kind, before, after }: Patch): boolean {
  const [removed, added] = [before, after].map(symbolsOf);
  // What both ends keep as it was is no change.
  while (removed.length > 0 && removed[0] === added[0]) for (const symbols of [removed, added]) symbols.shift();
  while (removed.length > 0 && removed.at(-1) === added.at(-1)) for (const symbols of [removed, added]) symbols.pop();
  const [mostRemoved, mostAdded] = WHITELIST[kind];
  const isWhole = [before, after].every((text) => WHOLE_FORMULAS.test(text));
  return (
    isWhole &&
    before !== after &&
    !before.includes(HIDDEN) &&
    removed.length <= mostRemoved &&
    added.length <= mostAdded
  );
}

/** An edit as a patch, if it fits the text in exactly one place, outside any formula, and is on the whitelist. */
export function patchFor({ lead = "", before, after, tail = "" }: Edit, text: QuestionText): Patch | undefined {
  const wanted = lead + before + tail;
  const places = fieldsOf(text).flatMap(([field, content]) =>
    [...new Set([content.indexOf(wanted), content.lastIndexOf(wanted)])]
      .filter((start) => start >= 0 && !/⟦[^⟧]*$/.test(content.slice(0, start + lead.length)))
      .map((start) => ({ field, at: start + lead.length })),
  );
  if (wanted === "" || places.length !== 1) return undefined;
  const patch: Patch = { kind: kindOf(before, after), ...places[0], before, after };
  return isAllowed(patch) ? patch : undefined;
}

/** A patch that adds an option, if the question lacks that letter. */
export function optionPatch(label: string, after: string, { options }: QuestionText): Patch | undefined {
  const patch: Patch = { kind: "add-option", field: `options.${label}`, at: 0, before: "", after };
  return /^[A-H]$/.test(label) && options.every((option) => option.label !== label) && isAllowed(patch)
    ? patch
    : undefined;
}

/** A patch that marks the end of the text as hidden. */
export function hiddenAtEnd(text: QuestionText): Patch {
  const [field, content] = fieldsOf(text).at(-1) as [string, string];
  return { kind: "mark-hidden", field, at: content.length, before: "", after: ` ${HIDDEN}` };
}

/** Throws if the patch was not made for this text. */
export function applyPatch(text: QuestionText, { kind, field, at, before, after }: Patch): QuestionText {
  if (kind === "add-option") {
    const options = [...text.options, { label: field.slice(-1), text: after }].sort((a, b) =>
      a.label.localeCompare(b.label),
    );
    return { ...text, type: "multiple-choice", options };
  }
  const content = new Map(fieldsOf(text)).get(field);
  if (content?.slice(at, at + before.length) !== before || at > content.length)
    throw new Error(`a patch does not fit its ${field}`);
  const patched = content.slice(0, at) + after + content.slice(at + before.length);
  return {
    type: text.type,
    stem: field === "stem" ? patched : text.stem,
    parts: text.parts.map((part, i) => (field === `parts.${i}` ? { ...part, text: patched } : part)),
    options: text.options.map((option) =>
      field === `options.${option.label}` ? { ...option, text: patched } : option,
    ),
  };
}
