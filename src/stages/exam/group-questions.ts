import { contain } from "../../base/contain.ts";
import { sum } from "../../base/stats.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import { toMarked } from "../../document/marked-text.ts";
import type { DocumentNode, NodeBase } from "../../document/nodes.ts";
import { plainOf } from "../../document/plain-text.ts";
import { paragraphs } from "../../document/question-text.ts";
import { hasRole } from "../../document/roles.ts";
import type { Spans } from "../../document/spans.ts";
import { marksOf } from "../../exam/questions/marks.ts";
import { type Block, outlineOf } from "../../exam/questions/outline.ts";
import { questionsSharing, textOfRows } from "../../exam/questions/passages.ts";
import { printedAnswersOf } from "../../exam/questions/printed-answers.ts";
import { parseQuestion } from "../../exam/questions/question.ts";
import { centreOf, contains, unionOf, widthOf } from "../../image/geometry.ts";
import { type GraphRow, rowsOf } from "../../layout/graph-rows.ts";
import { rowAfter } from "../../layout/row.ts";
import { runningHeadsOf } from "../../layout/running-heads.ts";
import type { DocumentStage } from "../../pipeline/stage.ts";
import { layOut } from "./lay-out.ts";

/** Half that of one sure glyph. A line with less is a speck. */
const LEAST_EVIDENCE = 1;

/** Cuts the rows of all pages into questions, and the passages between them. */
export const groupQuestionsStage: DocumentStage = {
  scope: "document",
  needs: ["rows"],
  uses: ["lines", "figures", "regions"],
  adds: ["questions"],
  async run({ document, model }) {
    // A stage of the user's own may have made the rows.
    for (const page of document.nodes("page"))
      if (document.targets(page, "contains", "line").some(({ roles }) => !roles)) await layOut(document, page, model);
    const rows = rowsOf(document).filter(({ cells }) => cells.length > 0);
    const heads = runningHeadsOf(rows, ({ cells }) => hasRole(cells[0], "question", "heading", "part", "option"));
    for (const { spans, node } of heads)
      document.record("set-aside", {
        page: node.page,
        reason: "header or footer",
        text: toMarked(spans),
        box: node.box,
      });

    let heading = "";
    const nodes: DocumentNode[] = [];
    const blocks = outlineOf(rows.filter((row) => !heads.has(row)));
    const printed = printedAnswersOf(blocks);
    for (const [at, block] of blocks.entries()) {
      if (printed.solutions.has(block)) continue;
      // Until there is a heading, the paper's opening note stands for one.
      if (block.kind === "heading" || (block.kind === "note" && at === 0)) heading = block.rows.map(plainOf).join(" ");
      const node =
        block.kind === "question"
          ? await addQuestion(document, block, heading, printed.answers.get(block))
          : addPassage(document, block, questionsSharing(blocks, at));
      for (const row of block.rows) document.link(node, "contains", row.node);
      nodes.push(node);
    }
    document.chain(nodes);
    const furniture = document.nodes("line").filter((line) => isFurniture(document, line));
    for (const { page, box, confidence, spans } of [...furniture, ...[...heads].flatMap(({ cells }) => cells)])
      document.add("passage", { page, box, confidence, spans, role: "note", isFurniture: true });
  },
};

/** Print that is in no row and in no figure's crop. The result keeps it, so that none is lost in silence. */
function isFurniture(document: DocumentGraph, line: DocumentNode<"line">): boolean {
  if (document.sources(line, "contains", "row").length > 0) return false;
  const figures = document
    .sources(line, "contains", "page")
    .flatMap((page) => document.targets(page, "contains", "figure"));
  const isCropped = figures.some(({ place }) => contains(place, centreOf(line.place)));
  return line.printEvidence > LEAST_EVIDENCE && (hasRole(line, "furniture") || (!hasRole(line, "stray") && !isCropped));
}

async function addQuestion(
  document: DocumentGraph,
  block: Block<GraphRow>,
  heading: string,
  printedAnswer?: Spans,
): Promise<DocumentNode> {
  const { number = null, isInferred = false, numberLength = 0 } = block.start ?? {};
  const [first, ...others] = block.rows;
  const rows = [rowAfter(first, numberLength), ...others];
  const parsed = await contain(
    () => parseQuestion(rows, heading),
    (cause) => document.warn(`page ${first.page}: question ${number ?? "?"} is left as plain rows (${cause})`),
  );
  const plain = { stem: paragraphs(rows.map(({ spans }) => spans)), options: [], parts: [] };
  const text = parsed ?? { type: "long-answer", content: plain };
  if (isInferred) document.record("inferred-number", { page: first.page, number, text: toMarked(first.spans) });
  const details = { number, isNumberInferred: isInferred, numberLength, marks: marksOf(rows, heading), printedAnswer };
  return document.add("question", { ...extentOf(document, block), ...details, ...text });
}

function addPassage(document: DocumentGraph, block: Block<GraphRow>, questions: string[]): DocumentNode {
  const role = block.kind === "heading" ? "heading" : "note";
  return document.add("passage", { ...extentOf(document, block), role, spans: textOfRows(block.rows), questions });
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
