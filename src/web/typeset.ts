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

/** A result's Markdown as paragraphs and tables. Within them, only KaTeX and marks make elements; all else is text. */
export function paragraphs(markdown: string): HTMLElement[] {
  const filled = (tag: "p" | "td", runs: Run[]) =>
    make(
      tag,
      {},
      ...runs.map((run) =>
        "latex" in run ? formula(run.latex) : run.mark ? make(TAGS[run.mark], {}, run.text) : run.text,
      ),
    );
  return blocksOf(markdown).map((block) =>
    "runs" in block
      ? filled("p", block.runs)
      : make("table", {}, ...block.rows.map((cells) => make("tr", {}, ...cells.map((cell) => filled("td", cell))))),
  );
}
