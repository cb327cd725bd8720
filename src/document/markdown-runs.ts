// The web page loads this file too, so it imports nothing.

/** A stretch of a paragraph: plain text, or a formula's LaTeX. */
export type Run = { text: string } | { latex: string };

const TOKEN = /\\([!-/:-@[-`{-~])|`([^`]+)`|\$\$([^$]+)\$\$|\$((?:\\.|[^$\\])+)\$|./gsu;

/** A paragraph, or a table's rows of cells. */
export type Block = { runs: Run[] } | { rows: Run[][][] };

const TABLE = /(^\|.*\|\n\|[-:| ]+\|(?:\n\|.*\|)*$)/m;

/** Takes apart the Markdown of a result: paragraphs and tables of escaped text and formulas. Anything else stays plain text. */
export function blocksOf(markdown: string): Block[] {
  // Splitting on a captured pattern leaves the tables at the odd places.
  return markdown.split(TABLE).flatMap((part, at): Block[] => {
    const lines = part.split(/\s*\n\s*/).filter(Boolean);
    if (at % 2 === 0) return lines.map((line) => ({ runs: runsOf(line) }));
    const cellsOf = (row: string) => row.slice(1).match(/(?:\\.|[^|])*\|/g) ?? [];
    return [{ rows: lines.toSpliced(1, 1).map((row) => cellsOf(row).map((cell) => runsOf(cell.slice(0, -1).trim()))) }];
  });
}

export function runsOf(paragraph: string): Run[] {
  const runs: Run[] = [];
  for (const [token, escaped, code, display, inline] of paragraph.matchAll(TOKEN)) {
    const [latex, text, last] = [display ?? inline, escaped ?? code ?? token, runs.at(-1)];
    if (latex !== undefined) runs.push({ latex });
    else if (last && "text" in last) last.text += text;
    else runs.push({ text });
  }
  return runs;
}
