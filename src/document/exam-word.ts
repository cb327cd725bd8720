import {
  Document,
  HeadingLevel,
  ImageRun,
  ImportedXmlComponent,
  type IParagraphOptions,
  Packer,
  Paragraph,
  type ParagraphChild,
  Table,
  TableCell,
  TableRow,
  TextRun,
} from "docx";
import { mml2omml } from "mathml2omml";
import sharp from "sharp";
import { toMathml } from "../lib/latex/mathml.ts";
import type { ExamResult, Question } from "./exam-schema.ts";
import { type Block, blocksOf, type Run } from "./markdown-runs.ts";

/** A crop's text is about 30 pixels high, and Word's 11 points are about 15. */
const FIGURE_SCALE = 0.5;
const MAX_FIGURE_WIDTH = 560;

/** An exam as a Word file whose formulas are real, editable equations. */
export async function examWord(
  { questions, passages }: ExamResult,
  pictures: Map<string, Uint8Array>,
): Promise<Uint8Array> {
  const children: (Paragraph | Table)[] = [];
  for (let index = 0; index <= questions.length; index++) {
    for (const { role, text } of passages.filter(({ before }) => before === index)) {
      const heading = role === "heading" ? HeadingLevel.HEADING_2 : undefined;
      children.push(...blocksOf(text).map((block) => toElement(block, { heading })));
    }
    if (index < questions.length) children.push(...(await questionParagraphs(questions[index], pictures)));
  }
  return Packer.toBuffer(new Document({ creator: "inkgraph", sections: [{ children }] }));
}

async function questionParagraphs(
  question: Question,
  pictures: Map<string, Uint8Array>,
): Promise<(Paragraph | Table)[]> {
  const blocks = blocksOf(question.text);
  const first = blocks[0] && "runs" in blocks[0] ? blocks[0].runs : undefined;
  const number = question.number === null ? [] : [new TextRun({ text: `${printable(question.number)}. `, bold: true })];
  const paragraphs = [
    new Paragraph({ spacing: { before: 240 }, children: [...number, ...(first ?? []).map(toChild)] }),
    ...blocks.slice(first ? 1 : 0).map((block) => toElement(block, { indent: { left: 360 } })),
  ];
  for (const data of question.figures.flatMap(({ file }) => pictures.get(file) ?? [])) {
    const { width, height } = await sharp(data).metadata();
    const scale = Math.min(FIGURE_SCALE, MAX_FIGURE_WIDTH / width);
    const image = new ImageRun({ type: "png", data, transformation: { width: width * scale, height: height * scale } });
    paragraphs.push(new Paragraph({ children: [image] }));
  }
  if (question.status !== "ok") {
    const text = `${question.status === "refused" ? "Not read" : "Check"}: ${question.reasons.join("; ")}.`;
    paragraphs.push(new Paragraph({ children: [new TextRun({ text, italics: true, color: "9A5B00" })] }));
  }
  return paragraphs;
}

function toElement(block: Block, style: IParagraphOptions): Paragraph | Table {
  if ("runs" in block) return new Paragraph({ ...style, children: block.runs.map(toChild) });
  const cellOf = (runs: Run[]) => new TableCell({ children: [toElement({ runs }, {})] });
  return new Table({ rows: block.rows.map((cells) => new TableRow({ children: cells.map(cellOf) })) });
}

function toChild(run: Run): ParagraphChild {
  if ("text" in run) return new TextRun(printable(run.text));
  try {
    const mathml = toMathml(printable(run.latex), { throwOnError: true });
    const presentation = mathml.replace(/<\/?semantics>|<annotation.*<\/annotation>/gs, "");
    // Left to decode entities, the converter would write a bare < into the XML.
    const wrapper = ImportedXmlComponent.fromXmlString(mml2omml(presentation, { disableDecode: true }));
    return (wrapper as unknown as { root: ParagraphChild[] }).root[0];
  } catch {
    // A person's correction may hold LaTeX that does not parse; it is kept as they typed it.
    return new TextRun(`$${printable(run.latex)}$`);
  }
}

/** XML has no way to hold most control characters. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
}
