import { byId, jsonBlob, make, reporting, save } from "../dom.ts";
import { download } from "../jobs.ts";
import { t } from "../language.ts";
import { paragraphs } from "../typeset.ts";
import { newQuestionCard, passageCard } from "./other-cards.ts";
import type { Paper } from "./paper.ts";
import { Photo } from "./photo.ts";
import { questionCard } from "./question-card.ts";
import { setUpSearch } from "./search.ts";

/** One file's photo beside its questions. */
export class PaperView {
  #selected?: number;
  readonly #photo: Photo;

  constructor(
    private readonly paper: Paper,
    name: string,
  ) {
    const pick = (index: number) => {
      this.#select(index);
      byId(`question-${index}`).scrollIntoView({ block: "nearest", behavior: "smooth" });
      byId(`question-${index}`).querySelector("button")?.focus({ preventScroll: true });
    };
    this.#photo = new Photo(paper, pick, () => this.#markSelected());
    this.#listCards();
    this.#photo.turnTo(paper.result.pages[0].page ?? 1);
    const searchAgain = setUpSearch(paper.address, (matches, current) => this.#photo.showMatches(matches, current));
    paper.onChange = () => {
      const focused = document.activeElement?.closest(".card")?.id;
      this.#listCards();
      this.#photo.drawBoxes();
      searchAgain();
      if (focused) document.getElementById(focused)?.querySelector("button")?.focus();
    };

    const [status, stem] = [byId("exam-status"), name.replace(/\.[^.]*$/, "")];
    const fetched = (path: string, ending: string) =>
      reporting(status, download)(`${paper.address}/${path}`, stem + ending);
    byId("save-markdown").onclick = () => fetched("zip", ".zip");
    byId("save-word").onclick = () => fetched("word", ".docx");
    byId("save-cleaned").onclick = () =>
      fetched(`pages/${this.#photo.page}/cleaned`, `.cleaned-${this.#photo.page}.png`);
    byId("save-json").onclick = () => save(jsonBlob(paper.result), `${stem}.json`);
    byId("exam-undo").onclick = reporting(status, () => paper.edit({ kind: "undo" }));
  }

  #listCards(): void {
    const { paper } = this;
    const { questions, passages, warnings, handwriting = [] } = paper.result;
    const passagesBefore = (index: number) =>
      passages.flatMap(({ before, furniture }, at) => (before === index && !furniture ? passageCard(paper, at) : []));
    const cards = questions.flatMap((_, index) => [
      ...passagesBefore(index),
      Object.assign(questionCard(paper, index), { onclick: () => this.#select(index) }),
    ]);
    const rest = [...passages.filter(({ furniture }) => furniture), ...handwriting].flatMap(({ text }) =>
      paragraphs(text),
    );
    const summary = make("summary", {}, t("Page numbers, margins and other writing"));
    byId("questions").replaceChildren(
      ...warnings.map((warning) => make("p", { className: "notice" }, warning)),
      ...cards,
      ...passagesBefore(questions.length),
      newQuestionCard(paper),
      ...(rest.length > 0 ? [make("details", { className: "writing" }, summary, ...rest)] : []),
    );
    byId("exam-count").textContent = t(
      "Only the {0} to check",
      document.querySelectorAll("#questions .to-check").length,
    );
    byId<HTMLButtonElement>("exam-undo").disabled = !paper.canUndo;
  }

  #select(index: number): void {
    const question = this.paper.result.questions.at(index);
    if (this.#selected === index || !question) return;
    this.#selected = index;
    if (!question.regions.some(({ page }) => page === this.#photo.page)) this.#photo.turnTo(question.page);
    this.#markSelected();
    this.#photo.scrollTo(byId("boxes").querySelector(".selected"));
  }

  #markSelected(): void {
    for (const element of document.querySelectorAll<HTMLElement>(".card, .box"))
      element.classList.toggle("selected", (element.dataset.card ?? element.id) === `question-${this.#selected}`);
  }
}
