import type { Box } from "./geometry.ts";

/** In pixels: a few characters. */
const CELL = 64;
const CELLS_A_ROW = 1 << 14;

/** Finds the things near a box without looking at all the others. */
export class BoxIndex<Item extends { box: Box }> {
  readonly #cells = new Map<number, Item[]>();

  constructor(items: readonly Item[] = []) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    for (const cell of cellsUnder(item.box)) this.#cells.set(cell, [...(this.#cells.get(cell) ?? []), item]);
  }

  /** All that touch the box, and some that do not. One may come more than once. */
  near(box: Box): Item[] {
    return cellsUnder(box).flatMap((cell) => this.#cells.get(cell) ?? []);
  }
}

function cellsUnder([left, top, right, bottom]: Box): number[] {
  const cells: number[] = [];
  for (let row = Math.floor(top / CELL); row <= bottom / CELL; row++) {
    for (let column = Math.floor(left / CELL); column <= right / CELL; column++) cells.push(row * CELLS_A_ROW + column);
  }
  return cells;
}
