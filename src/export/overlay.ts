import { escapeXml } from "../base/escape-xml.ts";
import type { DocumentGraph } from "../document/graph.ts";
import type { DocumentNode } from "../document/nodes.ts";
import { type Box, heightOf, widthOf } from "../image/geometry.ts";
import { shrinkToFit, toSharp } from "../image/raster.ts";
import type { PageImage } from "../input/page-image.ts";

const MAX_SIDE = 2000;
const COLOURS = {
  ok: "#0a8f3c",
  review: "#e07b00",
  refused: "#d40000",
  line: "#2a7fff",
  figure: "#a020f0",
  passage: "#777777",
  answer: "#e0007b",
};

/** A JPEG of one page, with boxes around its printed lines, passages, figures, questions and answers. */
export async function drawOverlay(
  document: DocumentGraph,
  page: DocumentNode<"page">,
  image: PageImage,
): Promise<Uint8Array> {
  const picture = await shrinkToFit(image.pixels, MAX_SIDE);
  const pen = Math.max(image.width, image.height) / 900;
  const frame = (box: Box, colour: string, weight: number) =>
    `<rect x="${box[0]}" y="${box[1]}" width="${widthOf(box)}" height="${heightOf(box)}" fill="none" stroke="${colour}" stroke-width="${weight * pen}"/>`;

  const shapes: string[] = [];
  for (const block of document.nodes("question", "passage")) {
    const rows = document.targets(block, "contains", "row").filter((row) => row.page === page.page);
    const figures = document.sources(block, "illustrates", "figure").filter((figure) => figure.page === page.page);
    const colour = block.kind === "passage" ? COLOURS.passage : COLOURS.line;
    shapes.push(
      ...rows.flatMap((row) => document.targets(row, "contains", "line")).map(({ box }) => frame(box, colour, 0.6)),
    );
    shapes.push(...figures.map(({ box }) => frame(box, COLOURS.figure, 1.5)));
    const answers = document.sources(block, "answers", "writing").filter((writing) => writing.page === page.page);
    shapes.push(...answers.map(({ box }) => frame(box, COLOURS.answer, 1.5)));
    if (block.kind !== "question" || block.page !== page.page) continue;
    const verdict = COLOURS[document.targets(block, "contains", "verdict").at(-1)?.status ?? "review"];
    const label = block.number ?? "?";
    const x = Math.max(block.box[0] - 3 * pen, 12 * pen * label.length);
    shapes.push(
      frame(block.box, verdict, 2),
      `<text x="${x}" y="${block.box[1] + 16 * pen}" text-anchor="end" font-family="sans-serif" font-weight="bold" font-size="${18 * pen}" fill="${verdict}">${escapeXml(label)}</text>`,
    );
  }
  const size = `width="${picture.width}" height="${picture.height}" viewBox="0 0 ${image.width} ${image.height}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${shapes.join("")}</svg>`;
  return toSharp(picture)
    .composite([{ input: Buffer.from(svg) }])
    .jpeg({ quality: 85 })
    .toBuffer();
}
