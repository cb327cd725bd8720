import { splitFormulas } from "../../latex/delimiters.ts";
import { button, make } from "../dom.ts";
import { t } from "../language.ts";
import { formula } from "../typeset.ts";
import { closeUp, withContext } from "./close-up.ts";
import type { Draft } from "./draft.ts";
import { settled } from "./offsets.ts";
import type { Paper } from "./paper.ts";

/** More would bury the question. The rest move up as these are settled. */
const MOST_SHOWN = 4;

/** Each doubtful symbol beside its own pixels. Enter keeps it, a digit takes that alternative, and Delete removes it. */
export function doubtList(paper: Paper, draft: Draft, onSettled: (draft: Draft) => void): HTMLElement {
  const rows = draft.doubts.slice(0, MOST_SHOWN).map(({ start, end, page, box, alternatives }, index) => {
    const shown = (text: string) =>
      isInFormula(draft.text, start) ? formula(text.replace(/^\\(?:frac|sqrt)$/, "$&{\\square}{\\square}")) : text;
    // Without its bar or its root sign, a formula must be typed anew.
    const isRemovable = !/^\\(?:frac|sqrt)$/.test(draft.text.slice(start, end));
    const choose = (text: string) => onSettled(settled(draft, index, text));
    const choice = (text: string, key: string) =>
      make("button", { type: "button", title: text, onclick: () => choose(text) }, shown(text), make("small", {}, key));
    const row = make(
      "li",
      { className: "row" },
      closeUp(paper, page, withContext(paper, page, box), box),
      Object.assign(choice(draft.text.slice(start, end), "✓"), { className: "keep" }),
      ...alternatives.map((text, at) => choice(text, String(at + 1))),
      ...(isRemovable ? [button(t("Not there"), () => choose(""), "quiet")] : []),
    );
    row.onkeydown = (event) => {
      const text =
        ["Delete", "Backspace"].includes(event.key) && isRemovable ? "" : alternatives[Number(event.key) - 1];
      if (text === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      choose(text);
    };
    return row;
  });
  const left = draft.doubts.length - rows.length;
  const more = left > 0 ? [make("li", { className: "hint" }, t("{0} more after these", left))] : [];
  return make("ul", { className: "doubts", ariaLabel: t("Doubtful symbols") }, ...rows, ...more);
}

function isInFormula(markdown: string, offset: number): boolean {
  let end = 0;
  const segment = splitFormulas(markdown, { hasCode: true }).find(({ source }) => {
    end += source.length;
    return end > offset;
  });
  return segment?.latex !== undefined;
}
