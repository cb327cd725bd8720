// A line's text is plain characters, exactly as on the page. What the reader makes of the page's geometry
// (a fraction, an exponent) is LaTeX between these brackets, so that the two can never be confused.
const [OPEN, CLOSE] = ["⟦", "⟧"];

export const BLANK = "____";

/** Matches one piece of marked LaTeX, and captures it. */
export const MARKED_LATEX = /⟦([^⟦⟧]*)⟧/g;

export function markLatex(latex: string): string {
  return `${OPEN}${latex}${CLOSE}`;
}

export const HAN = /\p{Script=Han}/u;

export function countOf(text: string, pattern: RegExp): number {
  return text.match(new RegExp(pattern, "gu"))?.length ?? 0;
}

/** How much running language a text holds: Chinese characters, plus English words counted as two each. */
export function wordiness(text: string): number {
  const plain = text.replace(MARKED_LATEX, " ");
  return (
    countOf(plain, HAN) +
    2 * countOf(plain, /\b(?!sin|cos|tan|log|lim)[A-Za-z][a-z]*[aeiouy][a-z]+|\b(?:of|is|in|to|be|an|if)\b/u)
  );
}

const COMMANDS: Record<string, string> = {
  α: "alpha",
  β: "beta",
  ε: "varepsilon",
  θ: "theta",
  μ: "mu",
  π: "pi",
  Λ: "Lambda",
  Φ: "Phi",
  Ω: "Omega",
  "×": "times",
  "÷": "div",
  "±": "pm",
  "·": "cdot",
  "≤": "le",
  "≥": "ge",
  "≠": "ne",
  "≈": "approx",
  "∈": "in",
  "∀": "forall",
  "∃": "exists",
  "∩": "cap",
  "∪": "cup",
  "∞": "infty",
  "∑": "sum",
  "∫": "int",
  "→": "to",
  "…": "ldots",
  "△": "triangle",
  "∠": "angle",
  "⊥": "perp",
  "∥": "parallel",
  "⊙": "odot",
  "√": "surd",
  "\\": "backslash",
  "~": "sim",
  // Spelt as words, since Markdown and HTML both give meaning to the signs.
  "<": "lt",
  ">": "gt",
  "{": "lbrace",
  "}": "rbrace",
  "*": "ast",
  "^": "wedge",
};
const OTHER_SPELLINGS: Record<string, string> = { "°": "^{\\circ}", "²": "^{2}", "′": "'", "—": "-", 一: "-" };

/** A run of a line's text as LaTeX: plain characters spelt out, and marked LaTeX kept. Unknown signs are left out. */
export function toLatex(text: string): string {
  return text
    .replace(/√\s*(\d+|[A-Za-z])/g, (_, radicand) => markLatex(`\\sqrt{${radicand}}`))
    .replace(/⟦[^⟦⟧]*⟧|(?:arc)?(?:sin|cos|tan)|log|lim|ln|lg|max|min|./gu, (piece) => {
      if (piece.startsWith(OPEN)) return piece.slice(1, -1);
      if (/^[a-z]{2,}$/.test(piece)) return `\\${piece} `;
      if (COMMANDS[piece]) return `\\${COMMANDS[piece]} `;
      const plain = OTHER_SPELLINGS[piece] ?? piece.normalize("NFKC");
      return piece in OTHER_SPELLINGS || /^[A-Za-z0-9+\-=()[\]|/,.:;!']+$/.test(plain) ? plain : "";
    })
    .replace(/ (?![A-Za-z])/g, "");
}
