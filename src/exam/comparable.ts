import { labelOf } from "../latex/characters.ts";
import { HIDDEN, MARKED_LATEX } from "./questions/notation.ts";

/** LaTeX that leaves no ink of its own. */
const UNSEEN =
  /\\(?:begin|end)\{\w+\}(?:\{[lcr|]+\})?|\\(?:left|right|[bB]igg?[lr]?|math[a-z]+|text[a-z]*|boldsymbol|operatorname|displaystyle|limits|q?quad|overset)(?![a-zA-Z])|\\[\\,;:! ]|(?<!\\)[{}&~]/g;
const ALIKE: Record<string, string | undefined> = {
  "\\le": "\\leq",
  "\\leqslant": "\\leq",
  "\\ge": "\\geq",
  "\\geqslant": "\\geq",
  "\\ne": "\\neq",
  "\\lt": "<",
  "\\gt": ">",
  "\\mid": "|",
  "\\to": "\\rightarrow",
  "\\dfrac": "\\frac",
  "\\overrightarrow": "\\vec",
  "\\overline": "\\bar",
  "\\varnothing": "\\emptyset",
  "\\cdots": "\\ldots",
  "。": ".",
  "、": ",",
};

/** A text as the symbols that it would leave on paper, each in one spelling. Spaces and blanks are none. */
export function symbolsOf(text: string): string[] {
  return text
    .replaceAll(HIDDEN, "")
    .split(MARKED_LATEX)
    .flatMap(
      (part, at) =>
        (at % 2 === 1 ? part.replace(UNSEEN, " ").match(/\\[a-zA-Z]+|\\.|\S/gu) : part.match(/[^\s_⟬⟭␞␟]/gu)) ?? [],
    )
    .map((symbol) => ALIKE[symbol] ?? labelOf(symbol));
}
