import { escapeXml } from "../../../base/escape-xml.ts";
import { manifest } from "../../../base/package-files.ts";
import { mean } from "../../../base/stats.ts";
import { cornersOf } from "../../../image/geometry.ts";
import { type Run, runsOf } from "../../../input/markdown-blocks.ts";
import { toMathml } from "../../../latex/mathml.ts";
import type { Snippet } from "../../runners/snippet.ts";
import { MathpixError } from "./errors.ts";
import type { Answer, Options } from "./schema.ts";

/** A reading in Mathpix's form. */
export function toAnswer(
  { lines, isHandwritten, rotation, size }: Snippet,
  options: Options,
  requestId: string,
): Answer {
  const rows = lines.map((line) => ({
    ...line,
    runs: runsOf(line.markdown).map((run) => restyled(run, options)),
  }));
  const confidences = lines.map(({ confidence }) => confidence);
  const confidence = confidences.reduce((product, one) => product * one, 1);
  if (confidence < (options.confidence_threshold ?? 0))
    throw new MathpixError("math_confidence", "the confidence is below the threshold");

  const medium = { is_printed: !isHandwritten, is_handwritten: isHandwritten };
  const formulas = rows.flatMap(({ runs }) => runs.flatMap((run) => ("latex" in run ? [run.latex] : [])));
  const isFormula = (runs: Run[]) => runs.length === 1 && "latex" in runs[0];
  const wants = (format: "data" | "html") => options.formats?.includes(format);
  const turns = Math.round(rotation / 90) % 4;
  return {
    request_id: requestId,
    version: `inkgraph-${manifest.version}`,
    text: rows.map(({ runs }) => textOf(runs, options)).join("\n"),
    confidence,
    confidence_rate: mean(confidences),
    ...medium,
    auto_rotate_confidence: turns === 0 ? 0 : 1,
    auto_rotate_degrees: [0, -90, 180, 90][turns],
    image_width: size?.width,
    image_height: size?.height,
    latex_styled: isFormula(rows.flatMap(({ runs }) => runs)) ? formulas[0] : undefined,
    html: wants("html") ? rows.map(({ runs }) => `<div>${runs.map(htmlOf).join("")}</div>`).join("\n") : undefined,
    data: wants("data") ? formulas.flatMap((latex) => dataOf(latex, options)) : undefined,
    line_data: options.include_line_data
      ? rows.map(({ runs, box, confidence }, at) => ({
          id: `${requestId}-${at}`,
          type: isFormula(runs) ? "math" : "text",
          cnt: cornersOf(box),
          included: true,
          conversion_output: true,
          // Joined end to end, the lines must give the whole text.
          text: `${at > 0 ? "\n" : ""}${textOf(runs, options)}`,
          confidence,
          confidence_rate: confidence,
          ...medium,
        }))
      : undefined,
  };
}

function restyled(run: Run, options: Options): Run {
  return "latex" in run && options.idiomatic_braces
    ? { latex: run.latex.replace(/([\^_])\{([A-Za-z0-9])\}/g, "$1$2") }
    : run;
}

function textOf(runs: Run[], options: Options): string {
  const [open, close] = options.math_inline_delimiters ?? ["\\( ", " \\)"];
  return runs.map((run) => ("latex" in run ? open + run.latex + close : run.text)).join("");
}

function htmlOf(run: Run): string {
  return "latex" in run ? toMathml(run.latex) : escapeXml(run.text);
}

function dataOf(latex: string, { data_options: wanted }: Options): NonNullable<Answer["data"]> {
  return [
    ...(wanted?.include_mathml ? [{ type: "mathml" as const, value: toMathml(latex) }] : []),
    ...(wanted?.include_latex ? [{ type: "latex" as const, value: latex }] : []),
  ];
}
