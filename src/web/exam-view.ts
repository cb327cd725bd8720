import type { ExamResult, Question } from "../export/exam-schema.ts";
import { api } from "./api.ts";
import { byId, jsonBlob, latestOnly, make, reporting, save, showBlob } from "./dom.ts";
import { questionCard, titleOf } from "./question-card.ts";
import { type Match, setUpSearch } from "./search.ts";

const nextPhotoSignal = latestOnly();

/** One file's photo beside its questions. */
export class ExamView {
  #page = 0;
  #selected?: number;
  #found: { matches: Match[]; current?: Match } = { matches: [] };
  readonly #status = byId("exam-status");

  constructor(
    /** The file's address in its job. */
    private readonly file: string,
    private readonly name: string,
    private readonly result: ExamResult,
  ) {
    this.#listQuestions();
    this.#turnTo(1);
    setUpSearch(file, (matches, current) => {
      this.#found = { matches, current };
      if (current && current.page !== this.#page) this.#turnTo(current.page);
      this.#drawMatches();
      scrollTo(byId("matches").querySelector(".current"));
    });
    byId("page-back").onclick = () => this.#turnTo(this.#page - 1);
    byId("page-on").onclick = () => this.#turnTo(this.#page + 1);
    const stem = this.name.replace(/\.[^.]*$/, "");
    const download = (path: string, ending: string) =>
      reporting(this.#status, async () => save(await (await api(`${file}/${path}`)).blob(), stem + ending))();
    byId("save-markdown").onclick = () => download("zip", ".zip");
    byId("save-word").onclick = () => download("word", ".docx");
    byId("save-cleaned").onclick = () => download(`pages/${this.#page}/cleaned`, `.cleaned-${this.#page}.png`);
    byId("save-json").onclick = () => save(jsonBlob(result), `${stem}.json`);
  }

  #listQuestions(): void {
    const { questions, warnings } = this.result;
    const group = (title: string, belongs: (question: Question) => boolean) => {
      const cards = questions.flatMap((question, index) => (belongs(question) ? [this.#card(index)] : []));
      return cards.length > 0 ? [make("h2", {}, title), ...cards] : [];
    };
    byId("questions").replaceChildren(
      ...warnings.map((warning) => make("p", { className: "notice" }, warning)),
      ...group("To check", ({ status }) => status !== "ok"),
      ...group("No doubts found", ({ status }) => status === "ok"),
    );
  }

  #card(index: number): HTMLElement {
    return questionCard(this.result.questions[index], index, this.file, {
      select: () => this.#select(index),
      // The card stays where it is, so that the list does not jump and other corrections under way are kept.
      onCorrected: (question) => {
        this.result.questions[index] = question;
        const card = this.#card(index);
        byId(`question-${index}`).replaceWith(card);
        card.querySelector("button")?.focus();
        this.#drawBoxes();
      },
    });
  }

  #select(index: number): void {
    if (this.#selected === index) return;
    this.#selected = index;
    const { regions, page } = this.result.questions[index];
    if (!regions.some((region) => region.page === this.#page)) this.#turnTo(page);
    this.#markSelected();
    scrollTo(byId("boxes").querySelector(".selected"));
  }

  #markSelected(): void {
    for (const element of document.querySelectorAll<HTMLElement>(".card, .box")) {
      element.classList.toggle("selected", (element.dataset.card ?? element.id) === `question-${this.#selected}`);
    }
  }

  #turnTo(page: number): void {
    const { pages } = this.result;
    this.#page = page;
    byId("pager").hidden = pages.length === 1;
    byId("page-number").textContent = `Page ${page} of ${pages.length}`;
    byId<HTMLButtonElement>("page-back").disabled = page === 1;
    byId<HTMLButtonElement>("page-on").disabled = page === pages.length;
    const photo = byId<HTMLImageElement>("photo");
    photo.style.aspectRatio = `${pages[page - 1].width} / ${pages[page - 1].height}`;
    this.#drawBoxes();
    this.#drawMatches();
    reporting(this.#status, async () =>
      showBlob(photo, await (await api(`${this.file}/pages/${page}`, { signal: nextPhotoSignal() })).blob()),
    )();
  }

  /** Lays an element over a box of the page that is shown. */
  #placed<Shape extends HTMLElement>(element: Shape, [left, top, right, bottom]: Question["box"]): Shape {
    const { width, height } =
      this.result.pages.find(({ page }, at) => (page ?? at + 1) === this.#page) ?? this.result.pages[0];
    const shares = [top / height, 1 - right / width, 1 - bottom / height, left / width];
    element.style.inset = shares.map((share) => `${100 * share}%`).join(" ");
    return element;
  }

  #drawMatches(): void {
    const { matches, current } = this.#found;
    const marks = matches.flatMap((match) =>
      match.boxes
        .filter(({ page }) => page === this.#page)
        .map(({ box }) => this.#placed(make("mark", { className: match === current ? "current" : "" }), box)),
    );
    byId("matches").replaceChildren(...marks);
  }

  #drawBoxes(): void {
    const boxes = this.result.questions.flatMap((question, index) =>
      question.regions
        .filter(({ page }) => page === this.#page)
        .map((region) => {
          const box = make(
            "button",
            { className: `box ${question.status}`, ariaLabel: titleOf(question) },
            make("span", {}, question.number ?? "?"),
          );
          box.dataset.card = `question-${index}`;
          box.onclick = () => {
            this.#select(index);
            byId(`question-${index}`).scrollIntoView({ block: "nearest", behavior: "smooth" });
            byId(`question-${index}`).querySelector("button")?.focus({ preventScroll: true });
          };
          return this.#placed(box, region.box);
        }),
    );
    byId("boxes").replaceChildren(...boxes);
    this.#markSelected();
  }
}

function scrollTo(box: HTMLElement | null): void {
  const frame = byId("photo-frame");
  if (box) frame.scrollTo({ top: box.offsetTop + box.offsetHeight / 2 - frame.clientHeight / 2, behavior: "smooth" });
}
