import type { XmlElement } from "../../../input/xml.ts";
import { argument, element, type Omml, properties, run, structure } from "./elements.ts";
import { textOf } from "./tokens.ts";

/** Word's limits. */
const [MAX_ROWS, MAX_COLUMNS] = [255, 64];
/** Short rows are filled up with empty cells. This bounds how many cells there are for each that was written. */
const MAX_FILLING = 8;

/** Rows of cells. Each column is justified `left`, `center` or `right`. */
export function matrix(rows: Omml[][][], justifications: string[]): Omml {
  const [height, width] = [rows.length, justifications.length];
  if (height > MAX_ROWS || width > MAX_COLUMNS || height * width > MAX_FILLING * rows.flat().length)
    throw new RangeError("the matrix is too large for Word");
  const columns = justifications.map((mcJc) => element("m:mc", [element("m:mcPr", properties({ count: "1", mcJc }))]));
  const cellsOf = (row: Omml[][]) => justifications.map((_, at) => argument("e", row[at] ?? []));
  return element("m:m", [
    element("m:mPr", [...properties({ plcHide: "1" }), element("m:mcs", columns)]),
    ...rows.map((row) => element("m:mr", cellsOf(row))),
  ]);
}

/** An `mtable`. OMML's matrices have no rules, so bars on cells stand for those across, and a column of signs for those down. */
export function tableMatrix({ attributes, children }: XmlElement, convert: (cell: XmlElement) => Omml[]): Omml[] {
  const rows = children.map((row) => row.children.map(convert));
  const width = Math.max(0, ...rows.map((row) => row.length));
  if (width === 0) return [];

  for (const above of rulesIn(attributes.rowlines).filter((at) => at + 1 < rows.length)) {
    // The longer row gives the longer rule.
    const isBelow = textOf(children[above + 1]).length > textOf(children[above]).length;
    const at = isBelow ? above + 1 : above;
    rows[at] = rows[at].map((e) => [structure("bar", { pos: isBelow ? "top" : "bot" }, { e })]);
  }

  const given = (attributes.columnalign ?? "center").trim().split(" ");
  const justifications = Array.from({ length: width }, (_, at) => given[at] ?? given[given.length - 1]);
  for (const left of rulesIn(attributes.columnlines).toReversed()) {
    if (left + 1 >= width) continue;
    justifications.splice(left + 1, 0, "center");
    for (const row of rows) if (row.length > left) row.splice(left + 1, 0, [run("│", { nor: "1" })]);
  }
  return [matrix(rows, justifications)];
}

/** The rows or columns that a rule follows. */
function rulesIn(lines = "none"): number[] {
  return lines.split(" ").flatMap((line, at) => (line === "solid" || line === "dashed" ? [at] : []));
}
