// All that was read on a paper, character by character and formula by formula, each with its place.
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { printedSpans } from "../../document/question-text.ts";
import { extentOf, type Spans, spacedAtomsOf, spreadOver, symbolsIn, textSpans } from "../../document/spans.ts";
import type { Box } from "../../image/geometry.ts";

/** A character or a formula, with any space before it. */
export interface Entry {
  spans: Spans;
  page: number;
  /** Which of its run's lines it is on. */
  line: number;
  box: Box;
}

/** Text that a phrase may run through: a question's print, or one line of anything else. */
export interface TextRun {
  ink: "print" | "handwriting";
  /** The number of the question that it belongs to. */
  question: string | null;
  entries: Entry[];
}

type Line = DocumentNode<"line" | "writing">;

/** What these give a question is in none of its lines. */
const REWRITERS = ["person", "vision"];

export function textIndex(document: DocumentGraph): TextRun[] {
  const blocks = document.inReadingOrder("question", "passage").map((node) => ({
    node,
    lines: document.targets(node, "contains", "row").flatMap((row) => document.targets(row, "contains", "line")),
  }));
  const inBlocks = new Set<Line>(blocks.flatMap(({ lines }) => lines));
  const others = document.nodes("line", "writing").filter((line) => !inBlocks.has(line));
  return [
    ...blocks.map(({ node, lines }): TextRun => {
      const read = lines.flatMap(entriesOf);
      const [text, question] =
        node.kind === "question" ? [printedSpans(node.content), node.number] : [node.spans, null];
      const isRewritten = node.isCorrected || symbolsIn(text).some(({ source }) => REWRITERS.includes(source));
      return { ink: "print", question, entries: isRewritten ? rewrittenEntries(text, node, read) : read };
    }),
    ...others.map(
      (line): TextRun => ({
        ink: line.kind === "line" ? "print" : "handwriting",
        question: document.sources(line, "contains", "question")[0]?.number ?? null,
        entries: entriesOf(line, 0),
      }),
    ),
  ];
}

function entriesOf({ spans, page, box }: Line, line: number): Entry[] {
  // A user's stage may give its symbols no boxes.
  const placed = extentOf(spans, "box") ? spans : spreadOver(spans, box, "box");
  return spacedAtomsOf([...textSpans(" "), ...placed]).map((atoms) => ({
    spans: atoms,
    page,
    line,
    box: (extentOf(atoms, "box") ?? box).map(Math.round) as Box,
  }));
}

/** A symbol that was read keeps its place, and one that was typed takes that of the one before it. */
function rewrittenEntries(text: Spans, { page, box }: DocumentNode, read: Entry[]): Entry[] {
  const idOf = (spans: Spans) => symbolsIn(spans).at(-1)?.id;
  const places = new Map(read.map((entry) => [idOf(entry.spans), entry]));
  let last = read.at(0) ?? { page, line: 0, box };
  return spacedAtomsOf(text).map((spans) => {
    last = (idOf(spans) && places.get(idOf(spans))) || last;
    return { ...last, spans };
  });
}
