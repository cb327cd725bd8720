// A patch as an audit log holds it: in marked text, at an offset into its field.
import { z } from "zod";
import { type MarkedQuestion, toMarked, toMarkedQuestion } from "../../document/marked-text.ts";
import type { QuestionText } from "../../document/question-text.ts";
import { symbolsIn, textSpans } from "../../document/spans.ts";
import { applyPatch, PATCH_KINDS, type Patch } from "./patches.ts";

/** No text holds this character. */
const CURSOR = "\0";

export const loggedPatchSchema = z.object({
  kind: z.enum(PATCH_KINDS),
  field: z.string(),
  at: z.int().min(0),
  before: z.string(),
  after: z.string(),
  /** The ids of the symbols that it takes out. */
  symbols: z.array(z.string()).optional(),
});
type LoggedPatch = z.infer<typeof loggedPatchSchema>;

function fieldIn({ stem, parts, options }: MarkedQuestion, field: string): { text: string } | undefined {
  if (field === "stem") return { text: stem };
  return parts.find((_, at) => field === `parts.${at}`) ?? options.find(({ label }) => field === `options.${label}`);
}

/** `text` is the one that the patch was made for. */
export function logged(patch: Patch, text: QuestionText): LoggedPatch {
  const { kind, field, before, after } = patch;
  const withCursor = toMarkedQuestion(applyPatch(text, { ...patch, after: textSpans(CURSOR) }));
  const at = fieldIn(withCursor, field)?.text.indexOf(CURSOR) ?? 0;
  const symbols = symbolsIn(before).flatMap(({ id }) => id ?? []);
  return {
    kind,
    field,
    at,
    before: toMarked(before, { isForLog: true }),
    after: toMarked(after, { isForLog: true }),
    symbols,
  };
}

/** Throws if the patch was not made for this text. */
export function replayPatch(text: MarkedQuestion, { kind, field, at, before, after }: LoggedPatch): MarkedQuestion {
  if (kind === "add-option") {
    const options = [...text.options, { label: field.slice(-1), text: after }];
    return { ...text, options: options.sort((a, b) => a.label.localeCompare(b.label)) };
  }
  const copy = structuredClone(text);
  const found = fieldIn(copy, field);
  if (found?.text.slice(at, at + before.length) !== before || at > found.text.length)
    throw new Error(`a patch does not fit its ${field}`);
  found.text = found.text.slice(0, at) + after + found.text.slice(at + before.length);
  return field === "stem" ? { ...copy, stem: found.text } : copy;
}
