import { atomsOf, isSpace, type Span, type Spans } from "../document/spans.ts";
import type { Block, Run } from "../input/markdown-blocks.ts";

/** A text as the writers take it: paragraphs and tables of prose and formulas. Blanks have become prose. */
export function toBlocks(spans: Spans): Block[] {
  const blocks: Block[] = [];
  let runs: Run[] = [];
  const endParagraph = () => {
    if (runs.some((run) => "latex" in run || run.text.trim() !== "")) blocks.push({ runs });
    runs = [];
  };
  const atoms = atomsOf(spans);
  const ownMark = (atom?: Span) => (atom?.kind === "text" ? atom.symbols[0].mark : undefined);
  for (const [at, atom] of atoms.entries()) {
    const last = runs.at(-1);
    // A space that the layout has put in takes the mark of the words around it.
    const isBetween = isSpace(atom) && ownMark(atoms[at - 1]) === ownMark(atoms[at + 1]);
    const mark = ownMark(atom) ?? (isBetween ? ownMark(atoms[at + 1]) : undefined);
    if (atom.kind === "table") {
      endParagraph();
      blocks.push({ rows: atom.rows.map((cells) => cells.map(runsInCell)) });
    } else if (atom.kind === "formula") runs.push({ latex: atom.latex });
    else if (atom.symbols[0].text === "\n") endParagraph();
    else if (last && "text" in last && last.mark === mark) last.text += atom.symbols[0].text;
    else runs.push({ text: atom.symbols[0].text, ...(mark && { mark }) });
  }
  endParagraph();
  return blocks;
}

/** A cell is one line. */
function runsInCell(spans: Spans): Run[] {
  const paragraphs = toBlocks(spans).map((block) => ("runs" in block ? block.runs : block.rows.flat(2)));
  return paragraphs.flatMap((runs, at) => (at > 0 ? [{ text: " " }, ...runs] : runs));
}
