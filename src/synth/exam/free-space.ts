import type { Random } from "../../base/random.ts";
import { clamp, maxBy, sum } from "../../base/stats.ts";
import { type Box, sharedArea } from "../../image/geometry.ts";
import type { Point } from "../../ink/strokes.ts";
import { boxOfLine } from "../print/paragraph.ts";
import type { PrintedPage } from "./compose.ts";

/** How many places are tried. The emptiest wins, so a crowded page gets written over. */
const PLACES_TRIED = 24;

/** What is left of a page beside its print and its writing so far. Lengths are in heights of a printed digit. */
export class FreeSpace {
  readonly #taken: Box[];

  constructor(
    private readonly page: PrintedPage,
    private readonly random: Random,
  ) {
    const blocks = [...page.furniture, ...page.questions.map(({ block }) => block)];
    this.#taken = blocks.flatMap(({ lines, figures }) => [...lines.map(boxOfLine), ...figures.map(({ box }) => box)]);
  }

  take(box: Box): void {
    this.#taken.push(box);
  }

  /** Takes room for something of this size, on the paper and in or by an area. Returns its top left corner. */
  find(area: Box, width: number, height: number): Point {
    const { random } = this;
    const { design } = this.page;
    const places = Array.from({ length: PLACES_TRIED }, (): Box => {
      const left = clamp(random.between(area[0] - 3, area[2] + 4 - width), 1, design.width - width - 1);
      const top = clamp(random.between(area[1], area[3] + 1 - height), 1, design.height - height - 1);
      return [left, top, left + width, top + height];
    });
    const best = maxBy(places, (place) => -sum(this.#taken.map((box) => sharedArea(box, place)))) ?? places[0];
    this.take(best);
    return [best[0], best[1]];
  }
}
