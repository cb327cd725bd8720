// Labels where the layout model has no say: within a line, in a person's correction, and under a pupil's tick.
import { firstMatch } from "../exam/locale/index.ts";
import type { Enumerator } from "./enumerators.ts";

/** What a tick or a ring leaves before a number. */
const STRAY_MARKS = /[^\p{Script=Han}\d(（=+<>√]{1,2}\s*|[(（](?=\d+\s?[.．]\D)/u;
/** `3.5` is no number 3. Before Chinese, a dot is often read as another mark. */
const DOT = /[.．](?!\d{1,2}(?!\d|\.))|、|[，,:：·/。](?=\s*[\p{Script=Han}(（])/u;
const DOTTED = new RegExp(String.raw`^(?:${STRAY_MARKS.source})?(\d{1,3}|\d \d)\s?(?:${DOT.source})`, "u");
const WRITTEN_OVER = /^[^\p{Script=Han}\d]{0,4}(\d{1,2})[^\p{Script=Han}]{0,3}$/u;

/** A number with a dot, though marks may stand before it. Without the dot, it is known by the words that open the question. */
export function spoiltNumberOf(text: string): Enumerator | undefined {
  const match = DOTTED.exec(text) ?? WRITTEN_OVER.exec(text.slice(0, firstMatch("sureOpener", text)?.index ?? 0));
  const value = Number(match?.[1].replace(" ", ""));
  if (!match || !(value > 0)) return undefined;
  const length = text.length - text.slice(match[0].length).replace(/^[.．\s]+/, "").length;
  return { form: "1.", value, numeral: String(value), length };
}

/** A part's label, such as `(1)`, `(ii)`, `b.` or `①`, at the start of a text. Captures it without its marks. */
export const PART_LABEL =
  /^(?:[(（]\s?(\d{1,2}|[a-z]|[ivx]{1,4}|[IVX]{1,4}|[Ⅰ-Ⅻ])\s?[)）]|([a-h]|[ivx]{1,4})(?:\)|\.(?=\s))|([①-⑳⑴-⒇]))\s*/;
