import { contain } from "../../base/contain.ts";
import { sum } from "../../base/stats.ts";
import { type GraphRow, rowsOf } from "../../layout/graph-rows.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode, NodeBase } from "../../document/nodes.ts";
import { isHeading, OPTION_LABEL, PART_LABEL, printedNumberOf } from "../../layout/labels.ts";
import { type Block, outlineOf } from "../../exam/questions/outline.ts";
import { parseQuestion } from "../../exam/questions/question.ts";
import { joinTexts } from "../../layout/row.ts";
import { runningHeadsOf } from "../../layout/running-heads.ts";
import { unionOf, widthOf } from "../../image/geometry.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";

/** Cuts the rows of all pages into questions, and the passages between them. */
export const groupQuestionsStage: DocumentStage = {
  scope: "document",
  needs: ["rows"],
  adds: ["questions"],
  async run({ document }) {
    const rows = rowsOf(document);
    const heads = runningHeadsOf(
      rows,
      ({ text }) =>
        isHeading(text) || OPTION_LABEL.test(text) || PART_LABEL.test(text) || printedNumberOf(text) !== undefined,
    );
    for (const { text, node } of heads)
      document.record("set-aside", { page: node.page, reason: "header or footer", text, box: node.box });

    let heading = "";
    const nodes: DocumentNode[] = [];
    for (const block of outlineOf(rows.filter((row) => !heads.has(row)))) {
      if (block.kind === "heading") heading = block.firstText;
      const node =
        block.kind === "question" ? await addQuestion(document, block, heading) : addPassage(document, block);
      for (const row of block.rows) document.link(node, "contains", row.node);
      nodes.push(node);
    }
    document.chain(nodes);
  },
};

async function addQuestion(document: DocumentGraph, block: Block<GraphRow>, heading: string): Promise<DocumentNode> {
  const [first, ...others] = block.rows;
  const rows = [{ ...first, text: block.firstText }, ...others];
  const parsed = await contain(
    () => parseQuestion(rows, heading),
    (cause) => document.warn(`page ${first.page}: question ${block.number ?? "?"} is left as plain rows (${cause})`),
  );
  const text = parsed ?? { type: "long-answer", stem: rows.map(({ text }) => text).join("\n"), options: [], parts: [] };
  const number = { number: block.number ?? null, isNumberInferred: block.isInferred ?? false };
  if (block.isInferred)
    document.record("inferred-number", { page: first.page, number: block.number, text: first.text });
  return document.add("question", { ...extentOf(document, block), ...number, ...text });
}

function addPassage(document: DocumentGraph, block: Block<GraphRow>): DocumentNode {
  const paragraphs: string[][] = [];
  block.rows.forEach((row, at) => {
    const above = block.rows[at - 1];
    if (!above || above.rightIndent > 3 || printedNumberOf(row.text) || PART_LABEL.test(row.text)) paragraphs.push([]);
    paragraphs[paragraphs.length - 1].push(row.text);
  });
  const role = block.kind === "heading" ? "heading" : "note";
  return document.add("passage", { ...extentOf(document, block), role, text: paragraphs.map(joinTexts).join("\n") });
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
