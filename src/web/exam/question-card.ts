import type { Edit } from "../../export/edits.ts";
import type { Question } from "../../export/exam-schema.ts";
import { button, byId, field, make, reporting } from "../dom.ts";
import { t } from "../language.ts";
import { paragraphs } from "../typeset.ts";
import { closeUp, withContext } from "./close-up.ts";
import { doubtList } from "./doubts.ts";
import { type Draft, draftOf, type Unsaved, unsavedFor } from "./draft.ts";
import { retyped } from "./offsets.ts";
import type { Paper } from "./paper.ts";

const STATUS_NAMES = { ok: "Read", review: "Check", refused: "Not read" };

export const titleOf = ({ number }: Question): string => (number === null ? t("Question") : t("Question {0}", number));

/** One question, typeset, with the means to correct it. */
export const questionCard = (paper: Paper, index: number): HTMLElement => new QuestionCard(paper, index).element;

class QuestionCard {
  readonly element: HTMLElement;
  readonly #question: Question;
  readonly #unsaved: Unsaved<Draft>;
  readonly #text = make("div", { className: "text" });

  constructor(
    private readonly paper: Paper,
    private readonly index: number,
  ) {
    this.#question = paper.result.questions[index];
    this.#unsaved = unsavedFor(paper, index);
    const { status, answerStatus } = this.#question;
    const needsCheck = status !== "ok" || answerStatus === "review" || this.#unsaved.value;
    this.element = make("article", {
      className: `card ${status} ${needsCheck ? "to-check" : ""}`,
      id: `question-${index}`,
    });
    this.#draw();
  }

  get #draft(): Draft {
    return this.#unsaved.value ?? draftOf(this.#question);
  }

  #draw(): void {
    const [question, draft] = [this.#question, this.#draft];
    const { status, reasons, corrected } = question;
    const isOutdated = draft.base !== question.text;
    const state = this.#unsaved.value ? "Not saved" : corrected && status === "ok" ? "Corrected" : STATUS_NAMES[status];
    const header = make(
      "header",
      {},
      make("button", { className: "title", title: t("Show it on the photo") }, titleOf(question)),
      make("span", { className: "badge" }, t(state)),
    );
    if (!draft.isTyping)
      header.append(button(t("Edit"), () => this.#change({ ...draft, isTyping: true }, "textarea"), "quiet edit"));
    this.#text.replaceChildren(...paragraphs(draft.text, draft.doubts));
    const why = t("Why: {0}.", reasons.map((reason) => t(reason)).join(t("; ")));
    this.element.replaceChildren(
      header,
      ...(reasons.length > 0 ? [make("p", { className: "reasons" }, why)] : []),
      ...(isOutdated ? [make("div", { className: "text notice" }, t("Saved now:"), ...paragraphs(question.text))] : []),
      this.#text,
      ...(draft.isTyping ? [this.#form()] : this.#review()),
      ...question.figures.map(({ file }) => this.#figure(file)),
      ...this.#writing(),
    );
  }

  /** Keeps a draft, or drops it, and moves the focus to the first of `focus` that is there. */
  #change(draft: Draft | undefined, ...focus: string[]): void {
    this.#unsaved.value = draft;
    this.#draw();
    const next = focus.flatMap((selector) => this.element.querySelector<HTMLElement>(selector) ?? []).at(0);
    next?.focus();
  }

  #review(): HTMLElement[] {
    const [draft, isChanged] = [this.#draft, this.#unsaved.value !== undefined];
    if (
      !isChanged &&
      (this.#question.status === "refused" || (this.#question.status === "ok" && draft.doubts.length === 0))
    )
      return [];
    const confirm = button(
      isChanged ? t("Save") : t("It is right"),
      () => this.#send(this.#correction(true)),
      "primary",
    );
    const cancel = button(t("Cancel"), () => this.#change(undefined, ".edit"));
    return [
      doubtList(this.paper, draft, (changed) => this.#change(changed, ".doubts .keep", ".primary")),
      make("div", { className: "row" }, confirm, ...(isChanged ? [cancel] : [])),
    ];
  }

  #form(): HTMLFormElement {
    const { index: question, paper } = this;
    const input = (name: "number" | "answer" | "printedAnswer", maxLength: number) => {
      const element = make("input", { value: this.#draft[name], maxLength, name });
      element.oninput = () => {
        this.#unsaved.value = { ...this.#draft, [name]: element.value };
      };
      return element;
    };
    const text = make("textarea", { value: this.#draft.text, rows: 7 });
    text.oninput = () => {
      this.#unsaved.value = retyped(this.#draft, text.value);
      this.#text.replaceChildren(...paragraphs(text.value, this.#draft.doubts));
    };
    const merge = button(t("Merge with the next"), () => this.#sendIfSaved({ kind: "merge", question }), "quiet");
    merge.disabled = question === paper.result.questions.length - 1;
    const form = make(
      "form",
      { className: "stack" },
      field(t("Text, with formulas between $ signs"), text),
      make(
        "div",
        { className: "grid" },
        field(t("Number"), input("number", 20)),
        field(t("Answer written"), input("answer", 2000)),
        field(t("Answer printed"), input("printedAnswer", 20_000)),
      ),
      make(
        "div",
        { className: "row" },
        make("button", { className: "primary" }, t("Save")),
        button(t("Cancel"), () => this.#change(undefined, ".edit")),
      ),
      make(
        "div",
        { className: "row" },
        button(t("Split at the cursor"), () => this.#split(text), "quiet"),
        merge,
        button(t("Remove the question"), () => this.#send({ kind: "remove", question }), "quiet"),
      ),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      if (text.value.trim() === "" && this.#question.text !== "")
        this.#say(t("The text is empty. To remove the question, use Remove the question."));
      else this.#send(this.#correction(false));
    };
    return form;
  }

  /** Only what has changed, so that to correct an answer is not to vouch for the text. */
  #correction(vouchesForText: boolean): Edit {
    const [draft, read] = [this.#draft, draftOf(this.#question)];
    const changed = (["number", "answer", "printedAnswer"] as const).filter((name) => draft[name] !== read[name]);
    const hasText = draft.text.trim() !== "" && (vouchesForText || draft.text !== draft.base || changed.length === 0);
    return {
      kind: "correct",
      question: this.index,
      ...Object.fromEntries(changed.map((name) => [name, draft[name].trim() || null])),
      ...(hasText && { text: draft.text.trim() }),
    };
  }

  #split({ value, selectionStart }: HTMLTextAreaElement): void {
    const [first, second] = [value.slice(0, selectionStart).trim(), value.slice(selectionStart).trim()];
    // The second half mostly starts with the number that was missed.
    const [label = "", number = null] = /^(\d{1,3})\s*\\?[.．、)](?!\d)\s*/.exec(second) ?? [];
    if (!first || second === label.trim()) this.#say(t("Put the cursor where the second question starts."));
    else this.#send({ kind: "split", question: this.index, number, texts: [first, second.slice(label.length)] });
  }

  #sendIfSaved(edit: Edit): void {
    const isSaved = JSON.stringify({ ...this.#draft, isTyping: false }) === JSON.stringify(draftOf(this.#question));
    if (isSaved) this.#send(edit);
    else this.#say(t("Save or cancel your changes first."));
  }

  #send(edit: Edit): void {
    reporting(byId("exam-status"), () => this.#unsaved.spendOn(edit))();
  }

  #say(message: string): void {
    this.element.querySelector(".status")?.remove();
    this.element.querySelector("form")?.append(make("p", { className: "status", role: "alert" }, message));
  }

  #figure(file: string): HTMLImageElement {
    const image = make("img", { alt: t("The question's figure"), className: "figure" });
    // If it cannot be fetched, its description shows.
    this.paper.picture(`figures/${encodeURIComponent(file)}`).then(
      (src) => Object.assign(image, { src }),
      () => {},
    );
    return image;
  }

  /** What the pupil wrote, apart from the print. The working is folded away, since there can be much of it. */
  #writing(): HTMLElement[] {
    const { paper } = this;
    const { answer, answerStatus, answers = [], printedAnswer, handwriting } = this.#question;
    const labelled = (label: string, text: string, ...more: HTMLElement[]) =>
      make("div", { className: "writing row" }, make("strong", {}, label), ...paragraphs(text), ...more);
    const checking = () => [
      ...answers.map(({ page, box }) => closeUp(paper, page, withContext(paper, page, box))),
      button(
        t("The answer is right"),
        reporting(byId("exam-status"), () => paper.edit({ kind: "correct", question: this.index, answer })),
        "quiet",
      ),
    ];
    const lines = handwriting.flatMap(({ text }) => paragraphs(text));
    const summary = make("summary", {}, t("Handwriting ({0})", lines.length));
    return [
      ...(answer === null
        ? []
        : [labelled(t("Answer written"), answer, ...(answerStatus === "review" ? checking() : []))]),
      ...(printedAnswer ? [labelled(t("Answer printed"), printedAnswer)] : []),
      ...(lines.length === 0 ? [] : [make("details", { className: "writing" }, summary, ...lines)]),
    ];
  }
}
