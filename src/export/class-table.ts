import { stringify } from "csv-stringify/sync";
import { blocksOf } from "../input/markdown-blocks.ts";
import type { ClassResult } from "./class-schema.ts";

/** What a spreadsheet would run as a formula, but for a plain number. */
const FORMULA_START = /^(?!-\d+(?:\.\d+)?$)\s*[=+\-@＝＋－＠\t\r]/;

const inert = (text: string): string => (FORMULA_START.test(text) ? `'${text}` : text);

/** Formulas keep their LaTeX, and lose their dollar signs. */
function plain(markdown: string): string {
  const runs = blocksOf(markdown).flatMap((block) => ("runs" in block ? block.runs : block.rows.flat(2)));
  return runs.map((run) => ("latex" in run ? run.latex : run.text)).join("");
}

/** A header, and a row a pupil. The byte-order mark tells Excel that it is UTF-8. */
export function classTable({ questions, pupils }: ClassResult): string {
  const hasKey = questions.some(({ key }) => key !== null);
  const titles = questions.map(({ number }, at) => {
    const earlier = questions.slice(0, at).filter((other) => other.number === number).length;
    return earlier > 0 ? `Q${number} (${earlier + 1})` : `Q${number}`;
  });
  const header = [
    "Paper",
    ...titles.flatMap((title) => (hasKey ? [title, `${title} mark`] : title)),
    ...(hasKey ? ["Total"] : []),
    "To review",
  ];
  const rows = pupils.map(({ name, answers, total }) => [
    name,
    ...answers.flatMap(({ answer, needsReview, mark }) => [
      plain(answer ?? ""),
      ...(hasKey ? [needsReview ? "review" : String(mark ?? "")] : []),
    ]),
    ...(hasKey ? [String(total)] : []),
    titles.filter((_, at) => answers[at].needsReview).join(" "),
  ]);
  return stringify(
    [header, ...rows].map((cells) => cells.map(inert)),
    { bom: true, record_delimiter: "windows" },
  );
}
