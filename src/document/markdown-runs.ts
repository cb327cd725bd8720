// The web page loads this file too, so it imports nothing.

/** A stretch of a paragraph: plain text, or a formula's LaTeX. */
export type Run = { text: string } | { latex: string };

const TOKEN = /\\([!-/:-@[-`{-~])|`([^`]+)`|\$\$([^$]+)\$\$|\$((?:\\.|[^$\\])+)\$|./gsu;

/** Takes apart the Markdown of a result: paragraphs of escaped text and formulas. Anything else stays plain text. */
export function paragraphsOf(markdown: string): Run[][] {
  return markdown
    .split(/\s*\n\s*/)
    .filter(Boolean)
    .map((paragraph) => {
      const runs: Run[] = [];
      for (const [token, escaped, code, display, inline] of paragraph.matchAll(TOKEN)) {
        const [latex, text, last] = [display ?? inline, escaped ?? code ?? token, runs.at(-1)];
        if (latex !== undefined) runs.push({ latex });
        else if (last && "text" in last) last.text += text;
        else runs.push({ text });
      }
      return runs;
    });
}
