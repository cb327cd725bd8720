import type { Question } from "../../export/exam-schema.ts";
import { byId, make, reporting } from "../dom.ts";
import { t } from "../language.ts";
import type { Paper } from "./paper.ts";
import { titleOf } from "./question-card.ts";
import type { Match } from "./search.ts";

const [ZOOM_STEP, MOST_ZOOM] = [1.5, 8];

/** A paper's pages, upright, with the boxes of its questions and of what a search has found. */
export class Photo {
  page = 0;
  #zoom = 1;
  #found: { matches: Match[]; current?: Match } = { matches: [] };
  readonly #numbers: number[];

  constructor(
    private readonly paper: Paper,
    private readonly onPick: (question: number) => void,
    private readonly onDrawn: () => void,
  ) {
    this.#numbers = paper.result.pages.map(({ page }, at) => page ?? at + 1);
    const step = (by: number) => this.turnTo(this.#numbers[this.#numbers.indexOf(this.page) + by]);
    byId("page-back").onclick = () => step(-1);
    byId("page-on").onclick = () => step(1);
    byId("zoom-in").onclick = () => this.#zoomTo(this.#zoom * ZOOM_STEP);
    byId("zoom-out").onclick = () => this.#zoomTo(this.#zoom / ZOOM_STEP);
    this.#zoomTo(1);
  }

  turnTo(page: number): void {
    const [numbers, { width, height, turn = 0 }] = [this.#numbers, this.paper.pageNumbered(page)];
    this.page = page;
    byId("pager").hidden = numbers.length === 1;
    byId("page-number").textContent = t("Page {0} of {1}", page, numbers[numbers.length - 1]);
    byId<HTMLButtonElement>("page-back").disabled = page === numbers[0];
    byId<HTMLButtonElement>("page-on").disabled = page === numbers.at(-1);
    const isOnSide = turn % 180 !== 0;
    const { style } = byId("photo-stage");
    style.aspectRatio = isOnSide ? `${height} / ${width}` : `${width} / ${height}`;
    style.setProperty("--turn", `${turn}deg`);
    style.setProperty("--width", `${isOnSide ? (100 * width) / height : 100}%`);
    style.setProperty("--shape", `${width} / ${height}`);
    this.drawBoxes();
    this.#drawMatches();
    const image = byId<HTMLImageElement>("photo");
    const wanted = `${this.paper.address} ${page}`;
    image.removeAttribute("src");
    image.dataset.wanted = wanted;
    reporting(byId("photo-status"), async () => {
      const source = await this.paper.picture(`pages/${page}`);
      if (image.dataset.wanted === wanted) image.src = source;
    })();
  }

  showMatches(matches: Match[], current?: Match): void {
    this.#found = { matches, current };
    if (current && current.page !== this.page) this.turnTo(current.page);
    this.#drawMatches();
    this.scrollTo(byId("matches").querySelector(".current"));
  }

  drawBoxes(): void {
    const boxes = this.paper.result.questions.flatMap((question, index) =>
      question.regions
        .filter(({ page }) => page === this.page)
        .map((region) => {
          const label = make("span", {}, question.number ?? "?");
          const box = make("button", { className: `box ${question.status}`, ariaLabel: titleOf(question) }, label);
          box.dataset.card = `question-${index}`;
          box.onclick = () => this.onPick(index);
          return this.#placed(box, region.box);
        }),
    );
    byId("boxes").replaceChildren(...boxes);
    this.onDrawn();
  }

  scrollTo(element: Element | null): void {
    if (!element) return;
    const frame = byId("photo-frame");
    const [own, outer] = [element, frame].map((one) => one.getBoundingClientRect());
    const left = own.left - outer.left - Math.max(0, (outer.width - own.width) / 2);
    frame.scrollBy({ left, top: own.top - outer.top - (outer.height - own.height) / 2, behavior: "smooth" });
  }

  /** About the middle of what is in view. */
  #zoomTo(wanted: number): void {
    const [frame, zoom] = [byId("photo-frame"), Math.min(MOST_ZOOM, Math.max(1, wanted))];
    const [x, y] = [frame.scrollLeft + frame.clientWidth / 2, frame.scrollTop + frame.clientHeight / 2];
    byId("photo-stage").style.width = `${100 * zoom}%`;
    frame.scrollTo((x * zoom) / this.#zoom - frame.clientWidth / 2, (y * zoom) / this.#zoom - frame.clientHeight / 2);
    this.#zoom = zoom;
    byId<HTMLButtonElement>("zoom-out").disabled = zoom === 1;
  }

  #drawMatches(): void {
    const { matches, current } = this.#found;
    const marks = matches.flatMap((match) =>
      match.boxes
        .filter(({ page }) => page === this.page)
        .map(({ box }) => this.#placed(make("mark", { className: match === current ? "current" : "" }), box)),
    );
    byId("matches").replaceChildren(...marks);
  }

  /** Lays an element over a box of the page that is shown. */
  #placed<Shape extends HTMLElement>(element: Shape, [left, top, right, bottom]: Question["box"]): Shape {
    const { width, height } = this.paper.pageNumbered(this.page);
    const shares = [top / height, 1 - right / width, 1 - bottom / height, left / width];
    element.style.inset = shares.map((share) => `${100 * share}%`).join(" ");
    return element;
  }
}
