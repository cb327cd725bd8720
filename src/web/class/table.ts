import type { ClassResult } from "../../export/class-schema.ts";
import { button, make } from "../dom.ts";
import { t } from "../language.ts";
import { paragraphs } from "../typeset.ts";
import type { Cell } from "./review.ts";

interface TableActions {
  review(cell: Cell): void;
  open(file: number): void;
  saveMistakes(file: number, name: string): void;
}

const percent = (share: number | null): string => (share === null ? "" : `${Math.round(100 * share)}%`);

/** A row a pupil, and a column a question. */
export function classTable({ questions, pupils }: ClassResult, actions: TableActions): HTMLTableElement {
  const hasKey = questions.some(({ key }) => key !== null);
  const row = (head: Node | string, cells: HTMLElement[], ...ends: (Node | string)[]) =>
    make(
      "tr",
      {},
      make("th", { scope: "row" }, head),
      ...cells,
      ...(hasKey ? ends.map((end) => make("td", {}, end)) : []),
    );
  const rows = pupils.map(({ name, file = 0, answers, total }, pupil) => {
    const cells = answers.map(({ answer, needsReview, mark }, question) => {
      const [state, sign] = needsReview
        ? ["review", "?"]
        : mark === null
          ? ["", ""]
          : mark > 0
            ? ["ok", "✓"]
            : ["refused", "✗"];
      const cell = button("", () => actions.review({ pupil, question }), `cell ${state}`);
      cell.append(...paragraphs(answer ?? "–"), make("small", {}, sign));
      return make("td", {}, cell);
    });
    const mistakes = button(t("Mistakes"), () => actions.saveMistakes(file, name), "quiet");
    return row(
      button(name, () => actions.open(file), "quiet"),
      cells,
      String(total),
      mistakes,
    );
  });
  const across = (tag: "th" | "td", textOf: (question: ClassResult["questions"][number]) => string) =>
    questions.map((question) => make(tag, {}, textOf(question)));
  const summary = [
    row(
      t("Key"),
      across("td", ({ key }) => key ?? ""),
      "",
      "",
    ),
    row(
      t("Right"),
      across("td", ({ successRate }) => percent(successRate)),
      "",
      "",
    ),
  ];
  return make(
    "table",
    {},
    make(
      "thead",
      {},
      row(
        t("Paper"),
        across("th", ({ number }) => number),
        t("Total"),
        "",
      ),
    ),
    make("tbody", {}, ...rows),
    make("tfoot", {}, ...(hasKey ? summary : [])),
  );
}

/** The questions as the copies' vote has them. */
export function questionList({ questions }: ClassResult): HTMLElement[] {
  return questions.map(({ number, text, successRate }) =>
    make(
      "article",
      { className: "card text" },
      make(
        "header",
        {},
        make("strong", {}, t("Question {0}", number)),
        make("span", { className: "hint" }, percent(successRate)),
      ),
      ...paragraphs(text),
    ),
  );
}
