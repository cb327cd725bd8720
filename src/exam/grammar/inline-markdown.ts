import { BLANK, cellsOf, MARKED_LATEX, MARKED_TABLE } from "./notation.ts";

/** Signs that mean something to HTML or Markdown even inside a formula, spelt as words. */
const SPELT: Record<string, string> = { "<": "\\lt ", ">": "\\gt ", "\\{": "\\lbrace ", "\\}": "\\rbrace " };

/** A line's text as Markdown. Formulas become `$...$`, and tables Markdown's own; everything else stays plain text. */
export function toMarkdown(text: string): string {
  // Splitting on a captured pattern leaves what it captures at the odd places.
  return text
    .split(MARKED_TABLE)
    .flatMap((part, at) =>
      at % 2 === 1 ? tableToMarkdown(part) : part.split("\n").map((line) => escapeLineStart(inline(line))),
    )
    .filter(Boolean)
    .join("\n\n");
}

function tableToMarkdown(table: string): string {
  const rows = cellsOf(table).map((cells) => cells.map((cell) => inline(cell, true)));
  return rows
    .toSpliced(
      1,
      0,
      rows[0].map(() => "---"),
    )
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

function inline(text: string, isCell = false): string {
  const pieces = text.split(MARKED_LATEX).map((part, at) => {
    if (at % 2 === 0) return escapeText(part).trim();
    return `$${inert(isCell ? part.replaceAll("|", "\\vert ") : part)}$`;
  });
  // GitHub only sees a formula that has a space on each side.
  return pieces
    .filter(Boolean)
    .join(" ")
    .replace(/\$ (?=[.,;:?])/g, "$");
}

/** KaTeX refuses two exponents on one base, and Markdown would take `](` for a link even inside a formula. */
function inert(latex: string): string {
  return latex
    .replace(/[<>]|\\[\\{}]/g, (sign) => SPELT[sign] ?? sign)
    .replace(/(?<=\\[a-z]+) (?![A-Za-z])/g, "")
    .replace(/(?<=\^\{[^{}]*\})(?=[\^'])|(?<=\])(?=[(:])/g, "{}")
    .trim();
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
      .replace(/_{4,}|[\\`*_~$<|]|&(?=#?\w+;)|(?<=\]):/g, (sign) => (sign.startsWith(BLANK) ? BLANK : `\\${sign}`))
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
