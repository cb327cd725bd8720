// What a question's rows may hold that is no running text: a table without rules, or a listing of code.
import { runsOf } from "../../base/lists.ts";
import { maxBy } from "../../base/stats.ts";
import { joinLines } from "../../document/join.ts";
import { paragraphs } from "../../document/question-text.ts";
import { hasRole } from "../../document/roles.ts";
import { merged, type Spans, symbolsIn, textSpans } from "../../document/spans.ts";
import { overlapX, unionOf, widthOf } from "../../image/geometry.ts";
import type { Row } from "../../layout/row.ts";

/** A row that stands for a whole inset, and is a paragraph of its own. */
export type TextRow = Row & { isInset?: boolean };

/** In text heights: the widest cell of a table, and the width of a typewriter's letter. */
const [WIDEST_CELL, LETTER] = [12, 0.63];
/** Two rows of two cells may as well be two pairs of formulas. */
const LEAST_CELLS = 6;

const isCode = ({ spans }: Row): boolean =>
  spans.length > 0 && symbolsIn(spans).every(({ mark, text }) => mark === "code" || text === " ");

const isTabular = ({ cells }: Row): boolean =>
  cells.length > 1 &&
  cells.every(
    (cell) =>
      widthOf(cell.place) < WIDEST_CELL &&
      !hasRole(cell, "question", "part", "option") &&
      cell.spans[0]?.kind !== "table",
  );

export function withInsets(rows: readonly Row[]): TextRow[] {
  const kindOf = (row: Row) => (isCode(row) ? listingOf : isTabular(row) ? tableOf : undefined);
  return runsOf(rows, (above, row) => kindOf(above) === kindOf(row)).flatMap((run) => {
    const spans = kindOf(run[0])?.(run);
    if (!spans) return run;
    const place = unionOf(run.flatMap(({ cells }) => cells.map((cell) => cell.place)));
    return { ...run[0], spans, cells: [{ spans, place }], isInset: true };
  });
}

function listingOf(rows: Row[]): Spans {
  const left = Math.min(...rows.map(({ indent }) => indent));
  const indented = ({ indent, spans }: Row) =>
    merged([
      ...textSpans(" ".repeat(Math.round((indent - left) / LETTER)), { source: "layout", mark: "code" }),
      ...spans,
    ]);
  return paragraphs(rows.map(indented));
}

/** The row with the most cells gives the columns, and every other cell must stand in just one of them. */
function tableOf(rows: Row[]): Spans | undefined {
  const columns = maxBy(rows, ({ cells }) => cells.length)?.cells ?? [];
  const cells = rows.flatMap((row) => row.cells);
  const columnsOf = (cell: (typeof cells)[number]) => columns.filter(({ place }) => overlapX(place, cell.place) > 0);
  if (rows.length < 2 || cells.length < LEAST_CELLS || cells.some((cell) => columnsOf(cell).length !== 1))
    return undefined;
  const entriesOf = (row: Row) =>
    columns.map((column) =>
      joinLines(row.cells.filter((cell) => columnsOf(cell)[0] === column).map(({ spans }) => spans)),
    );
  return [{ kind: "table", rows: rows.map(entriesOf) }];
}
