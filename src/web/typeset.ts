import { blocksOf, type Run } from "../input/markdown-blocks.ts";
import { make } from "./dom.ts";

declare const katex: typeof import("katex").default;

export function formula(latex: string, displayMode = false): HTMLElement {
  const span = make("span");
  try {
    katex.render(latex, span, { displayMode, throwOnError: false, strict: false, maxSize: 20 });
  } catch {
    // KaTeX shows its own errors, but a formula can be nested deeply enough to overflow the stack.
    span.textContent = `$${latex}$`;
  }
  return span;
}

const TAGS = { underline: "u", strike: "s", code: "code" } as const;
/** Private characters, which stand around a doubtful stretch on its way through the parser. */
const [OPEN, CLOSE] = ["\ue000", "\ue001"];
const DOUBTFUL = /\ue000(.*?)\ue001/gs;
const DOUBT_COLOUR = "#d9480f";

function withDoubts(run: Run): (Node | string)[] {
  if ("text" in run) {
    const pieces = run.text
      .split(DOUBTFUL)
      .map((text, at) =>
        at % 2 === 1 ? make("mark", { className: "doubt" }, text) : text.replace(/[\ue000\ue001]/g, ""),
      );
    return run.mark ? [make(TAGS[run.mark], {}, ...pieces)] : pieces;
  }
  const plain = run.latex.replace(/[\ue000\ue001]/g, "");
  if (plain === run.latex) return [formula(plain)];
  const coloured = formula(run.latex.replace(DOUBTFUL, `{\\color{${DOUBT_COLOUR}}\\underline{$1}}`));
  // A fraction's bar or a root's sign cannot be set off alone.
  return [coloured.querySelector(".katex-error") ? make("mark", { className: "doubt" }, formula(plain)) : coloured];
}

/**
 * A result's Markdown as paragraphs and tables, with any doubts highlighted. Within them, only KaTeX and marks make
 * elements; all else is text.
 */
export function paragraphs(text: string, doubts: readonly { start: number; end: number }[] = []): HTMLElement[] {
  const markdown = doubts.reduceRight(
    (marked, { start, end }) => marked.slice(0, start) + OPEN + marked.slice(start, end) + CLOSE + marked.slice(end),
    text,
  );
  const filled = (tag: "p" | "td", runs: Run[]) => make(tag, {}, ...runs.flatMap(withDoubts));
  return blocksOf(markdown).map((block) =>
    "runs" in block
      ? filled("p", block.runs)
      : make("table", {}, ...block.rows.map((cells) => make("tr", {}, ...cells.map((cell) => filled("td", cell))))),
  );
}
