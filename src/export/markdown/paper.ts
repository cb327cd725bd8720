import type { Spans } from "../../document/spans.ts";
import type { Paper, PaperBlock, Remark } from "../paper.ts";
import { escapeText, toMarkdown } from "./spans.ts";

/** Where a figure's file can be found from the Markdown; undefined if it is not saved anywhere. */
export type FigureLink = (file: string) => string | undefined;

const besideMarkdown: FigureLink = (file) =>
  encodeURIComponent(file).replace(/[()]/g, (sign) => (sign === "(" ? "%28" : "%29"));

const portable = (spans: Spans): string => toMarkdown(spans, { isPortable: true });

/** An exam as Markdown. Numbers are bold text, since a Markdown list would renumber them. */
export function examMarkdown({ warnings, blocks }: Paper, linkTo: FigureLink = besideMarkdown): string {
  const paragraphs = [...warnings.map(quotation), ...blocks.flatMap((block) => paragraphsOf(block, linkTo))];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

function paragraphsOf(block: PaperBlock, linkTo: FigureLink): string[] {
  const text = portable(block.spans);
  if (block.kind !== "question") return [block.kind === "heading" ? `## ${text}` : text];
  const images = block.figures.map((file) => linkTo(file)).map((link) => (link ? `![Figure](${link})` : "*(figure)*"));
  const label = block.number === null ? "" : `**${escapeText(block.number).trim()}.**`;
  return [labelled(label, text), ...images, ...block.remarks.map(quotation)];
}

function quotation({ label, spans }: Remark): string {
  return labelled(`**${label}:**`, portable(spans)).replace(/^/gm, "> ");
}

/** A table or a listing must start its own line. */
function labelled(label: string, text: string): string {
  return `${label}${/^(?:\||```)/.test(text) ? "\n\n" : " "}${text}`.trim();
}
