import { runsOf } from "../../base/lists.ts";
import type { Mark, Spans } from "../../document/spans.ts";
import { BLANK } from "../../document/spans.ts";
import { type Block, printable, type Run } from "../../input/markdown-blocks.ts";
import { toBlocks } from "../blocks.ts";
import { formulaToMarkdown } from "./formulas.ts";

/**
 * Spans as Markdown. Formulas become `$...$`, and tables, code and marks Markdown's own; everything else stays plain text.
 * If it `isPortable`, formulas are spelt so that they also survive a parser that knows nothing of them, as GitHub's.
 */
export function toMarkdown(spans: Spans, { isPortable = false } = {}): string {
  const written = (block: Block) =>
    "runs" in block ? escapeLineStart(inline(block.runs, isPortable)) : table(block.rows, isPortable);
  return runsOf(toBlocks(spans), (above, block) => codeOf(above) !== undefined && codeOf(block) !== undefined)
    .map((run) => (run.length > 1 ? listing(run.map((block) => codeOf(block) ?? "")) : written(run[0])))
    .filter(Boolean)
    .join("\n\n");
}

/** The text of a paragraph that is all code. */
function codeOf(block: Block): string | undefined {
  const [first, ...others] = "runs" in block ? block.runs : [];
  return first && others.length === 0 && "text" in first && first.mark === "code" ? first.text : undefined;
}

function listing(lines: string[]): string {
  const code = lines.map(printable).join("\n");
  const fence = "`".repeat((code.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), 3));
  return `${fence}\n${code}\n${fence}`;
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
  const pieces = runsOf(runs, (before, after) => "text" in before && "text" in after).map((stretch) => {
    if ("latex" in stretch[0]) return formulaToMarkdown(stretch[0].latex, { isPortable, inCell, afterBlank });
    const prose = stretch
      .map((run) => ("text" in run ? marked(run.text, run.mark) : ""))
      .join("")
      .trim();
    afterBlank ||= /____\S/.test(prose);
    return prose;
  });
  // GitHub only sees a formula that has a space on each side.
  return pieces
    .filter(Boolean)
    .join(" ")
    .replace(/(?<=(?<!\\)\$%?) (?=[.,;:?])/g, "");
}

/** Markdown has no underline, so that is set in bold. A mark holds only from a letter or a digit to another. */
function marked(text: string, mark?: Mark): string {
  if (mark === "code" && text.trim() && !/[`|]/.test(text)) return `\`${printable(text).trim()}\``;
  const characters = [...text];
  const isWordLike = (character: string) => /[\p{L}\d]/u.test(character);
  const [start, end] = [characters.findIndex(isWordLike), characters.findLastIndex(isWordLike) + 1];
  if (!mark || mark === "code" || start < 0) return escapeText(text);
  const parts = [characters.slice(0, start), characters.slice(start, end), characters.slice(end)];
  return parts.map((part) => escapeText(part.join(""))).join(mark === "strike" ? "~~" : "**");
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
