/** One label for each thing that looks the same when written by hand. */
const LABELS: Record<string, string> = {
  "'": "\\prime",
  "\\lt": "<",
  "\\gt": ">",
  "\\le": "\\leq",
  "\\leqslant": "\\leq",
  "\\ge": "\\geq",
  "\\geqslant": "\\geq",
  "\\ne": "\\neq",
  "\\to": "\\rightarrow",
  "\\dots": "\\ldots",
  "\\cdots": "\\ldots",
  "\\varphi": "\\phi",
  "\\mid": "|",
  "\\vert": "|",
  "\\varnothing": "\\emptyset",
  "\\lbrace": "\\{",
  "\\rbrace": "\\}",
  "\\Vert": "\\|",
  "\\lbrack": "[",
  "\\rbrack": "]",
  "\\dfrac": "\\frac",
  "\\tfrac": "\\frac",
};

export function usualLabel(token: string): string {
  return Object.hasOwn(LABELS, token) ? LABELS[token] : token;
}
