// The cards of a paper that are no question's: its titles and passages, and the one that adds a question.
import { button, byId, field, make, reporting } from "../dom.ts";
import { t } from "../language.ts";
import { paragraphs } from "../typeset.ts";
import { Unsaved } from "./draft.ts";
import type { Paper } from "./paper.ts";
import { titleOf } from "./question-card.ts";

export function passageCard(paper: Paper, passage: number): HTMLElement {
  const { text, role } = paper.result.passages[passage];
  const card = make("article", { className: `card passage ${role}`, id: `passage-${passage}` });
  const unsaved = new Unsaved<string>(paper, `passage ${passage}`);
  const shown = text ? paragraphs(text) : [make("p", { className: "hint" }, t("Left out"))];
  return editable(
    card,
    unsaved,
    text,
    (edit) => [make("div", { className: "text" }, ...shown), button(t("Edit"), edit, "quiet edit")],
    {
      save: (typed) => unsaved.spendOn({ kind: "passage", passage, text: typed }),
    },
  );
}

export function newQuestionCard(paper: Paper): HTMLElement {
  const { questions } = paper.result;
  const unsaved = new Unsaved<string>(paper, "new");
  const number = make("input", { maxLength: 20 });
  const places = [t("At the start"), ...questions.map((question) => t("After: {0}", titleOf(question)))];
  const place = make("select", {}, ...places.map((label) => make("option", {}, label)));
  place.selectedIndex = questions.length;
  const card = make("article", { className: "card", id: "new-question" });
  return editable(card, unsaved, "", (edit) => [button(t("Add a question"), edit, "quiet")], {
    fields: make("div", { className: "grid" }, field(t("Number"), number), field(t("Place"), place)),
    save: (text) =>
      unsaved.spendOn({ kind: "add", question: place.selectedIndex, number: number.value.trim() || null, text }),
  });
}

/** Fills a card with what `closed` gives, or with an editor while there is an unsaved text. */
function editable(
  card: HTMLElement,
  unsaved: Unsaved<string>,
  saved: string,
  closed: (edit: () => void) => HTMLElement[],
  { save, fields }: { save: (text: string) => Promise<void>; fields?: HTMLElement },
): HTMLElement {
  function change(text: string | undefined): void {
    unsaved.value = text;
    draw();
    card.querySelector<HTMLElement>("textarea, button")?.focus();
  }
  function draw(): void {
    card.replaceChildren(...(unsaved.value === undefined ? closed(() => change(saved)) : [form(unsaved.value)]));
  }
  function form(value: string): HTMLFormElement {
    const text = make("textarea", { value, rows: 4, required: fields !== undefined });
    text.oninput = () => {
      unsaved.value = text.value;
    };
    const onsubmit = reporting(byId("exam-status"), (event: Event) => {
      event.preventDefault();
      return save(text.value.trim());
    });
    return make(
      "form",
      { className: "stack", onsubmit },
      field(t("Text, with formulas between $ signs"), text),
      ...(fields ? [fields] : []),
      make(
        "div",
        { className: "row" },
        make("button", { className: "primary" }, t("Save")),
        button(t("Cancel"), () => change(undefined)),
      ),
    );
  }
  draw();
  return card;
}
