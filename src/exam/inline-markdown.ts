import { BLANK, MARKED_LATEX, toLatex } from "./notation.ts";

// Letters, digits, signs and marked LaTeX, but no English word: those end a formula.
const ATOM = String.raw`⟦[^⟦⟧]*⟧|(?:arc)?(?:sin|cos|tan)|log|lim|(?<![a-z])(?!(?:of|is|in|to|be|an|if|or|at|by|on|as|it|we|so)\b)[a-z]{1,2}(?![a-z])|[A-Z](?![a-z]{2})|\d+(?:\.\d+)?|[α-ωΛΦΩ+\-=<>≤≥≠≈×÷±·∈∀∃∩∪∞∠△⊥∥⊙√°²′|/()[\]{}]`;
const RUN = new RegExp(`(?:${ATOM})(?:,? ?(?:${ATOM}))*`, "gu");
const STRUCTURE = /[⟦√]/;

/** A line's text as Markdown. Formulas with structure become `$...$`; everything else stays plain text. */
export function toMarkdown(text: string): string {
  return text.split("\n").map(paragraphToMarkdown).join("\n\n");
}

function paragraphToMarkdown(text: string): string {
  const pieces: string[] = [];
  let end = 0;
  for (const { 0: run, index } of text.matchAll(RUN)) {
    if (!STRUCTURE.test(run)) continue;
    // GitHub only sees a formula that has a space on each side.
    pieces.push(escapeText(text.slice(end, index)).trim(), `$${separated(toLatex(run))}$`);
    end = index + run.length;
  }
  pieces.push(escapeText(text.slice(end)).trim());
  return escapeLineStart(
    pieces
      .filter(Boolean)
      .join(" ")
      .replace(/\$ (?=[.,;:?])/g, "$"),
  );
}

/** KaTeX refuses two exponents on one base, and Markdown would take `](` for a link even inside a formula. */
function separated(latex: string): string {
  return latex.replace(/(?<=[\^_]\{[^{}]*\}|')(?=[\^_'])|(?<=\])(?=[(:])/g, "{}").trim();
}

/** GitHub makes links of bare addresses, escaped or not, unless they are code. */
const ADDRESS = /((?:[a-z][a-z+.-]*:\/\/|www\.|[\w.+:-]+@)[!-_a-~]*[\w/])/i;

/** Makes text inert: no HTML, link, emphasis or formula can come of it. Blanks stay as they are. */
export function escapeText(text: string): string {
  return text
    .replace(MARKED_LATEX, "$1")
    .split(ADDRESS)
    .map((part, at) => (at % 2 === 1 ? `\`${part}\`` : escapeProse(part)))
    .join("");
}

function escapeProse(text: string): string {
  return (
    text
      .replace(/_{4,}|[\\`*_~$<]|&(?=#?\w+;)|(?<=\]):/g, (sign) => (sign.startsWith(BLANK) ? BLANK : `\\${sign}`))
      // Escaped brackets are formula delimiters to many renderers, so links are broken with a space instead.
      .replaceAll("](", "] (")
      // Underscores that follow a space cannot close an emphasis.
      .replace(/(?<=\S)(?=____)/g, " ")
  );
}

/** A paragraph must not turn into a heading, quotation, list or rule. */
function escapeLineStart(markdown: string): string {
  return markdown.replace(/^(?=[#>+=-]|_[_ ]*$)/, "\\").replace(/^(\d+)(?=[.)](?:\s|$))/, "$1\\");
}
