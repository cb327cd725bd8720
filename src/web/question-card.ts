import type { Question } from "../export/exam-schema.ts";
import { api } from "./api.ts";
import { make, reporting, showBlob } from "./dom.ts";
import { paragraphs } from "./typeset.ts";

const STATUS_NAMES = { ok: "Read", review: "Check", refused: "Not read" };

export const titleOf = ({ number }: Question): string => (number === null ? "Question" : `Question ${number}`);

interface CardActions {
  select(): void;
  onCorrected(question: Question): void;
}

/** One question, typeset, with the means to correct it. `file` is the address of its file in the job. */
export function questionCard(question: Question, index: number, file: string, actions: CardActions): HTMLElement {
  const body = make("div", { className: "text" }, ...paragraphs(question.text));
  const edit = make("button", { className: "quiet edit" }, "Edit");
  const header = make(
    "header",
    {},
    make("button", { className: "title", title: "Show it on the photo" }, titleOf(question)),
    make("span", { className: "badge" }, question.corrected ? "Corrected" : STATUS_NAMES[question.status]),
    edit,
  );
  const card = make(
    "article",
    { className: `card ${question.status}`, id: `question-${index}`, onclick: actions.select },
    header,
  );
  if (question.reasons.length > 0)
    card.append(make("p", { className: "reasons" }, `Why: ${question.reasons.join("; ")}.`));
  card.append(
    body,
    ...question.figures.map((figure) => figureImage(`${file}/figures/${encodeURIComponent(figure.file)}`)),
    ...writingOf(question),
  );

  edit.onclick = () => {
    edit.hidden = true;
    const form = correctionForm(question, `${file}/questions/${index}`, body, actions.onCorrected);
    form.onreset = () => {
      form.remove();
      body.replaceChildren(...paragraphs(question.text));
      edit.hidden = false;
      edit.focus();
    };
    body.after(form);
    form.querySelector("textarea")?.focus();
  };
  return card;
}

/** What the pupil wrote, apart from the print. The working is folded away, since there can be much of it. */
function writingOf({ answer, handwriting }: Question): HTMLElement[] {
  const lines = handwriting.flatMap(({ text }) => paragraphs(text));
  const summary = make("summary", {}, `Handwriting, ${lines.length === 1 ? "1 line" : `${lines.length} lines`}`);
  return [
    ...(answer === null ? [] : [make("div", { className: "writing" }, ...paragraphs(`Answer written: ${answer}`))]),
    ...(lines.length === 0 ? [] : [make("details", { className: "writing" }, summary, ...lines)]),
  ];
}

function figureImage(address: string): HTMLImageElement {
  const image = make("img", { alt: "The question's figure", className: "figure" });
  // If it cannot be fetched, its description shows.
  api(address).then(
    async (response) => showBlob(image, await response.blob()),
    () => {},
  );
  return image;
}

function correctionForm(
  question: Question,
  address: string,
  preview: HTMLElement,
  onSaved: (question: Question) => void,
): HTMLFormElement {
  const number = make("input", { value: question.number ?? "", maxLength: 20, size: 4 });
  const text = make("textarea", {
    value: question.text,
    rows: 8,
    oninput: () => preview.replaceChildren(...paragraphs(text.value)),
  });
  const status = make("p", { className: "status", role: "alert" });
  const form = make(
    "form",
    { className: "stack" },
    make("label", {}, "Number ", number),
    make("label", { className: "stack" }, "Text, with formulas between $ signs", text),
    make(
      "div",
      { className: "row" },
      make("button", { className: "primary" }, "Save"),
      make("button", { type: "reset" }, "Cancel"),
    ),
    status,
  );
  form.onsubmit = reporting(status, async (event: Event) => {
    event.preventDefault();
    const json = { text: text.value.trim(), number: number.value.trim() || null };
    onSaved(await (await api(address, { method: "PATCH", json })).json());
  });
  return form;
}
