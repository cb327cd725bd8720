import {
  Document,
  HeadingLevel,
  ImageRun,
  type IParagraphOptions,
  Packer,
  Paragraph,
  type ParagraphChild,
  Table,
  TableCell,
  TableRow,
  TextRun,
  WidthType,
} from "docx";
import sharp from "sharp";
import type { Spans } from "../../document/spans.ts";
import { type Block, printable, type Run } from "../../input/markdown-blocks.ts";
import { toBlocks } from "../blocks.ts";
import type { Paper, PaperBlock, Remark } from "../paper.ts";
import { toEquation } from "./omml/equation.ts";

/** A crop's text is about 30 pixels high, and Word's 11 points are about 15. */
const FIGURE_SCALE = 0.5;
const MAX_FIGURE_WIDTH = 560;
/** Between the margins of an A4 page, in twentieths of a point. */
const TEXT_WIDTH = 9026;
const INDENTED = { indent: { left: 360 } };
const MARKS = { underline: { underline: {} }, strike: { strike: true }, code: { font: "Courier New" } };
const REMARK_COLOUR = "9A5B00";

/** An exam as a Word file whose formulas are real, editable equations. */
export async function examWord({ warnings, blocks }: Paper, pictures: Map<string, Uint8Array>): Promise<Uint8Array> {
  const children = warnings.flatMap(remarkParagraphs);
  for (const block of blocks) {
    const heading = block.kind === "heading" ? HeadingLevel.HEADING_2 : undefined;
    if (block.kind === "question") children.push(...(await questionParagraphs(block, pictures)));
    else children.push(...toBlocks(block.spans).map((part) => toElement(part, { heading })));
  }
  return Packer.toBuffer(new Document({ creator: "inkgraph", sections: [{ children }] }));
}

async function questionParagraphs(
  question: PaperBlock & { kind: "question" },
  pictures: Map<string, Uint8Array>,
): Promise<(Paragraph | Table)[]> {
  const number = question.number === null ? "" : `${printable(question.number).trim()}. `;
  const paragraphs = labelled(new TextRun({ text: number, bold: true }), question.spans, { spacing: { before: 240 } });
  for (const data of question.figures.flatMap((file) => pictures.get(file) ?? [])) {
    const { width, height } = await sharp(data).metadata();
    const scale = Math.min(FIGURE_SCALE, MAX_FIGURE_WIDTH / width);
    const image = new ImageRun({ type: "png", data, transformation: { width: width * scale, height: height * scale } });
    paragraphs.push(new Paragraph({ children: [image] }));
  }
  return [
    ...paragraphs,
    ...question.remarks.flatMap(remarkParagraphs),
    ...Array.from({ length: question.room ?? 0 }, () => new Paragraph({})),
  ];
}

function remarkParagraphs({ label, spans }: Remark): (Paragraph | Table)[] {
  return labelled(new TextRun({ text: `${label}: `, bold: true, color: REMARK_COLOUR }), spans, INDENTED);
}

/** A text whose first paragraph starts with a label, and has the given style. */
function labelled(label: TextRun, spans: Spans, style: IParagraphOptions): (Paragraph | Table)[] {
  const blocks = toBlocks(spans);
  const first = blocks[0] && "runs" in blocks[0] ? blocks[0].runs : undefined;
  return [
    new Paragraph({ ...style, children: [label, ...(first ?? []).map(toChild)] }),
    ...blocks.slice(first ? 1 : 0).map((block) => toElement(block, INDENTED)),
  ];
}

function toElement(block: Block, style: IParagraphOptions): Paragraph | Table {
  if ("runs" in block) return new Paragraph({ ...style, children: block.runs.map(toChild) });
  const columns = Math.max(...block.rows.map((cells) => cells.length));
  const cellOf = (runs: Run[]) => new TableCell({ children: [toElement({ runs }, {})] });
  return new Table({
    width: { size: TEXT_WIDTH, type: WidthType.DXA },
    columnWidths: Array(columns).fill(Math.floor(TEXT_WIDTH / columns)),
    rows: block.rows.map((cells) => new TableRow({ children: cells.map(cellOf) })),
  });
}

function toChild(run: Run): ParagraphChild {
  if ("text" in run) return new TextRun({ text: printable(run.text), ...(run.mark && MARKS[run.mark]) });
  try {
    // `docx` writes imported XML anywhere, though its types do not say so.
    return toEquation(run.latex) as unknown as ParagraphChild;
  } catch {
    // A person's correction may hold LaTeX that does not parse, or is too large for Word; it is kept as they typed it.
    return new TextRun(`$${printable(run.latex)}$`);
  }
}
