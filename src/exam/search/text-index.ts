// All that was read on a paper, piece by piece with its place, as plain JSON that can be searched later.
import { marked } from "./phrase.ts";
import { MARKED_LATEX, type Piece } from "../questions/notation.ts";
import { type Box, boundsOf, cornersOf, widthOf } from "../../image/geometry.ts";
import { mappingOf } from "../../image/mesh.ts";
import type { ExamResult } from "../../export/exam-schema.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";

export interface PlacedPiece extends Piece {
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
  pieces: PlacedPiece[];
}

export interface TextIndex {
  version: 1;
  runs: TextRun[];
}

/** Its name among a job's results. */
export const INDEX_FILE = "text-index.json";

type Line = DocumentNode<"line" | "writing">;

export function textIndex(document: DocumentGraph): TextIndex {
  const sheets = new Map(document.nodes("sheet").map((sheet) => [sheet.page, sheet]));
  const runOf = (lines: Line[], owner?: DocumentNode): TextRun => ({
    ink: lines[0].kind === "line" ? "print" : "handwriting",
    question: owner?.kind === "question" ? owner.number : null,
    pieces: lines.flatMap((node, line) =>
      piecesOf(node, sheets.get(node.page)).map((piece, at) => {
        const text = at === 0 ? ` ${piece.text}` : piece.text;
        return { ...piece, text, page: node.page, line };
      }),
    ),
  });
  const blocks = document.nodes("question", "passage").map((node) => ({
    node,
    lines: document.targets(node, "contains", "row").flatMap((row) => document.targets(row, "contains", "line")),
  }));
  const inBlocks = new Set<Line>(blocks.flatMap(({ lines }) => lines));
  const others = document.nodes("line", "writing").filter((line) => !inBlocks.has(line));
  const runs = [
    ...blocks.map(({ node, lines }) => runOf(lines, node)),
    ...others.map((line) => runOf([line], document.sources(line, "contains", "question")[0])),
  ];
  return { version: 1, runs };
}

/** For a result that was stored without an index. All of a question's print has the question's box. */
export function coarseTextIndex({ questions }: ExamResult): TextIndex {
  const runs = questions.flatMap(({ number, page, handwriting, ...question }) =>
    [question, ...handwriting].map(({ text, box, confidence }, at): TextRun => {
      const pieces = split(marked(text)).map((piece) => ({ text: piece, confidence, page, line: 0, box }));
      return { ink: at === 0 ? "print" : "handwriting", question: number, pieces };
    }),
  );
  return { version: 1, runs };
}

function piecesOf(line: Line, sheet?: DocumentNode<"sheet">): (Piece & { box: Box })[] {
  const pieces = (line.kind === "line" && line.pieces) || evenlySpaced(line, sheet?.textHeight ?? 1);
  const toUpload = sheet?.toUpload && mappingOf(sheet.toUpload);
  return pieces.map((piece) => {
    const box = toUpload && piece.inSheet ? boundsOf(cornersOf(piece.inSheet).map(toUpload)) : line.box;
    return { ...piece, box: box.map(Math.round) as Box };
  });
}

/** Handwriting has a place only for the whole line. */
function evenlySpaced({ text, place, confidence }: Line, textHeight: number): Piece[] {
  const pieces = split(text);
  const edge = (at: number) => place[0] + (widthOf(place) * pieces.slice(0, at).join("").length) / text.length;
  return pieces.map((piece, at) => ({
    text: piece,
    confidence,
    inSheet: [edge(at), place[1], edge(at + 1), place[3]].map((side) => side * textHeight) as Box,
  }));
}

function split(text: string): string[] {
  return text.replace(/\s+/g, " ").match(new RegExp(` ?(?:${MARKED_LATEX.source}|\\S)`, "gu")) ?? [];
}
