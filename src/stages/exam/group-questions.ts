import { contain } from "../../base/contain.ts";
import { runsOf } from "../../base/lists.ts";
import { sum } from "../../base/stats.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import { joinLines } from "../../document/join.ts";
import { toMarked } from "../../document/marked-text.ts";
import type { DocumentNode, NodeBase } from "../../document/nodes.ts";
import { plainOf } from "../../document/plain-text.ts";
import { paragraphs } from "../../document/question-text.ts";
import { type Block, outlineOf } from "../../exam/questions/outline.ts";
import { parseQuestion } from "../../exam/questions/question.ts";
import { unionOf, widthOf } from "../../image/geometry.ts";
import { isLabelled } from "../../layout/cell.ts";
import { type GraphRow, rowsOf } from "../../layout/graph-rows.ts";
import { isHeading, PART_LABEL, printedNumberOf } from "../../layout/labels.ts";
import { rowAfter, SHORT_ROW } from "../../layout/row.ts";
import { runningHeadsOf } from "../../layout/running-heads.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";

/** Cuts the rows of all pages into questions, and the passages between them. */
export const groupQuestionsStage: DocumentStage = {
  scope: "document",
  needs: ["rows"],
  uses: ["lines", "regions"],
  adds: ["questions"],
  async run({ document }) {
    const rows = rowsOf(document);
    const heads = runningHeadsOf(rows, (row) => isHeading(plainOf(row)) || isLabelled(row) || isNumbered(row));
    for (const { spans, node } of heads)
      document.record("set-aside", {
        page: node.page,
        reason: "header or footer",
        text: toMarked(spans),
        box: node.box,
      });

    let heading = "";
    const nodes: DocumentNode[] = [];
    for (const block of outlineOf(rows.filter((row) => !heads.has(row)))) {
      if (block.kind === "heading") heading = plainOf(block.rows[0]);
      const node =
        block.kind === "question" ? await addQuestion(document, block, heading) : addPassage(document, block);
      for (const row of block.rows) document.link(node, "contains", row.node);
      nodes.push(node);
    }
    document.chain(nodes);
  },
};

const isNumbered = (row: GraphRow): boolean => printedNumberOf(plainOf(row)) !== undefined;

async function addQuestion(document: DocumentGraph, block: Block<GraphRow>, heading: string): Promise<DocumentNode> {
  const [first, ...others] = block.rows;
  const rows = [rowAfter(first, block.numberLength ?? 0), ...others];
  const parsed = await contain(
    () => parseQuestion(rows, heading),
    (cause) => document.warn(`page ${first.page}: question ${block.number ?? "?"} is left as plain rows (${cause})`),
  );
  const plain = { stem: paragraphs(rows.map(({ spans }) => spans)), options: [], parts: [] };
  const text = parsed ?? { type: "long-answer", content: plain };
  const number = { number: block.number ?? null, isNumberInferred: block.isInferred ?? false };
  if (block.isInferred)
    document.record("inferred-number", { page: first.page, number: block.number, text: toMarked(first.spans) });
  return document.add("question", { ...extentOf(document, block), ...number, ...text });
}

function addPassage(document: DocumentGraph, block: Block<GraphRow>): DocumentNode {
  const goesOn = (above: GraphRow, row: GraphRow) =>
    above.rightIndent <= SHORT_ROW && !isNumbered(row) && !PART_LABEL.test(plainOf(row));
  const spans = paragraphs(runsOf(block.rows, goesOn).map((rows) => joinLines(rows.map((row) => row.spans))));
  const role = block.kind === "heading" ? "heading" : "note";
  return document.add("passage", { ...extentOf(document, block), role, spans });
}

/** The box is that of the block's rows in the column where it starts; the confidence is that of all its text. */
function extentOf(document: DocumentGraph, { rows }: Block<GraphRow>): NodeBase {
  const nodes = rows.map(({ node }) => node);
  const columnOf = (row: DocumentNode) => document.sources(row, "contains", "column")[0];
  const start = nodes.filter((row) => columnOf(row) === columnOf(nodes[0]));
  const confidence =
    sum(nodes.map((row) => row.confidence * widthOf(row.place))) / sum(nodes.map((row) => widthOf(row.place)));
  return { page: nodes[0].page, box: unionOf(start.map(({ box }) => box)), confidence };
}
