import { paragraphsOf } from "../document/markdown-runs.ts";
import { make } from "./dom.ts";

declare const katex: typeof import("katex").default;

export function formula(latex: string, displayMode = false): HTMLElement {
  const span = make("span");
  katex.render(latex, span, { displayMode, throwOnError: false, strict: false, maxSize: 20 });
  return span;
}

/** A result's Markdown as paragraphs. Only KaTeX makes elements of it; all else is text. */
export function paragraphs(markdown: string): HTMLElement[] {
  return paragraphsOf(markdown).map((runs) =>
    make("p", {}, ...runs.map((run) => ("latex" in run ? formula(run.latex) : run.text))),
  );
}
