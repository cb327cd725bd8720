import type { Spans } from "../../document/spans.ts";
import { BLANK } from "../../document/spans.ts";
import type { Run } from "../../input/markdown-blocks.ts";
import { toBlocks } from "../blocks.ts";
import { formulaToMarkdown } from "./formulas.ts";

/**
 * Spans as Markdown. Formulas become `$...$`, and tables Markdown's own; everything else stays plain text.
 * If it `isPortable`, formulas are spelt so that they also survive a parser that knows nothing of them, as GitHub's.
 */
export function toMarkdown(spans: Spans, { isPortable = false } = {}): string {
  return toBlocks(spans)
    .map((block) => ("runs" in block ? escapeLineStart(inline(block.runs, isPortable)) : table(block.rows, isPortable)))
    .filter(Boolean)
    .join("\n\n");
}

function table(rows: Run[][][], isPortable: boolean): string {
  const [head = [], ...body] = rows.map((cells) => cells.map((cell) => inline(cell, isPortable, true)));
  // Markdown drops the cells that have no head.
  const width = Math.max(head.length, ...body.map((cells) => cells.length));
  const wholeHead = Array.from({ length: width }, (_, at) => head[at] ?? "");
  return [wholeHead, wholeHead.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function inline(runs: Run[], isPortable: boolean, inCell = false): string {
  let afterBlank = false;
  const pieces = runs.map((run) => {
    if ("latex" in run) return formulaToMarkdown(run.latex, { isPortable, inCell, afterBlank });
    const prose = escapeText(run.text).trim();
    afterBlank ||= /____\S/.test(prose);
    return prose;
  });
  // GitHub only sees a formula that has a space on each side.
  return pieces
    .filter(Boolean)
    .join(" ")
    .replace(/(?<=(?<!\\)\$%?) (?=[.,;:?])/g, "");
}

/** Sought only from the start of a word, which keeps the search linear. */
const SCHEME_OR_MAILBOX = /(?<![\w.+:-])[\w.+:-]+(?:@|(?<=:)\/\/)/;
/** GitHub makes links of bare addresses, escaped or not, unless they are code. A ` would end the code, and a | a cell. */
const ADDRESS = new RegExp(`((?:${SCHEME_OR_MAILBOX.source}|www\\.)[!-_a-{}~]+)`, "i");

/** Makes text inert, and one line: no HTML, link, emphasis or formula can come of it. Blanks stay as they are. */
export function escapeText(text: string): string {
  return text
    .replace(/\p{Cc}/gu, " ")
    .split(ADDRESS)
    .map((part, at) => (at % 2 === 1 ? addressAsCode(part) : escapeProse(part)))
    .join("");
}

/** The punctuation at its end belongs to the sentence. */
function addressAsCode(address: string): string {
  const end = [...address].findLastIndex((character) => /[\w/]/.test(character)) + 1;
  return (end > 0 ? `\`${address.slice(0, end)}\`` : "") + escapeProse(address.slice(end));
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
