import { type Box, unionOf } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import { mapBox } from "../../image/warp.ts";
import { boundsOf, mapPoints, type Stroke } from "../../ink/strokes.ts";
import { formulasIn } from "../../latex/delimiters.ts";
import type { Line } from "../print/paragraph.ts";
import type { Sheet } from "./draw-page.ts";
import { visibilityOf } from "./occluders.ts";
import type { Writing } from "./scribe.ts";
import type { Viewpoint } from "./viewpoint.ts";

/** A question or figure that shows at least this much counts as whole; one that shows no more than `HIDDEN`, as gone. */
const [WHOLE, HIDDEN] = [0.8, 0.2];

/** What a detector should find of a question or figure: its whole box, as `partial` if much is hidden, or nothing. */
export function detectable(category: string, { box, visibility }: { box: Box; visibility: number }) {
  return visibility > HIDDEN ? [{ category: visibility >= WHOLE ? category : "partial", box, visibility }] : [];
}

export type PageLabels = ReturnType<typeof labelPage>;

/** The truth about a page. Boxes are in the picture's pixels, and hold the hidden part too. */
export function labelPage({ page, writings, occluders }: Sheet, view: Viewpoint, hidden: Raster) {
  const located = (exact: Box) => {
    const box = exact.map(
      (edge, i) => Math.round(10 * Math.min(Math.max(edge, 0), i % 2 ? view.height : view.width)) / 10,
    ) as Box;
    return { box, visibility: visibilityOf(box, hidden) };
  };
  // A ruled line has a width of its own.
  const around = (strokes: readonly Stroke[]) => {
    const [left, top, right, bottom] = boundsOf(mapPoints(strokes, view.toPicture));
    return located([left - 0.5, top - 0.5, right + 0.5, bottom + 0.5]);
  };
  const enclosing = (parts: { box: Box }[]) => located(unionOf(parts.map(({ box }) => box)));

  function labelLine(line: Line) {
    const runs = line.map((run) =>
      run.glyphs.map(({ label, outlines, lines }) => ({ label, ...around([...outlines, ...lines]) })),
    );
    const glyphs = runs.flat();
    const formulas = line.flatMap(({ kind, text, edges }, i) => {
      if (kind !== "formula" && kind !== "display") return [];
      const first = glyphs.indexOf(runs[i][0]);
      const latex = formulasIn(text)[0];
      return [
        { latex, display: kind === "display", ...enclosing(runs[i]), glyphs: runs[i].map((_, j) => first + j), edges },
      ];
    });
    return {
      text: line
        .map(({ text }) => text)
        .join("")
        .trim(),
      ...enclosing(glyphs),
      glyphs,
      formulas,
    };
  }

  function labelWriting({ role, layer, text, glyphs, edges }: Writing) {
    const labelled = glyphs.map(({ label, strokes }) => ({ label, ...around(strokes) }));
    return { role, layer, text, ...enclosing(labelled), glyphs: text ? labelled : [], edges };
  }

  const questions = page.questions.map(({ question, number, text, block }, index) => {
    const lines = block.lines.map(labelLine);
    const figures = block.figures.map(({ box }) => located(mapBox(box, ([x, y]) => view.toPicture(x, y))));
    const tables = block.rules.length > 0 ? [around(block.rules)] : [];
    const handwriting = writings[index].map(labelWriting);
    const { box, visibility } = enclosing([...lines, ...figures, ...tables]);
    const answer = handwriting.find((writing) => writing.role === "answer" && writing.visibility >= WHOLE);
    const mark = handwriting.find(({ layer, role }) => layer === "marks" && role !== "score");
    return {
      number: `${number}`,
      type: question.type,
      text,
      figures: figures.length,
      legible: visibility >= WHOLE && lines.every((line) => line.visibility >= WHOLE),
      answer: answer?.text ?? null,
      graded: mark ? (mark.role === "tick" ? "right" : "wrong") : null,
      box,
      visibility,
      figure_boxes: figures,
      table_boxes: tables,
      lines,
      handwriting,
    };
  });
  return {
    version: 1,
    width: view.width,
    height: view.height,
    language: page.design.language,
    columns: page.design.columns.length,
    questions,
    other_lines: page.furniture.flatMap(({ lines }) => lines.map(labelLine)),
    occluders: occluders.map(({ kind, outline }) => ({ kind, box: around([outline]).box })),
  };
}
