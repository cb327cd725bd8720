import { InputError } from "../base/errors.ts";

/** The first and last page of each range, from 1. `3-` runs to the end. */
export function parsePageRanges(text: string): [first: number, last: number][] {
  return text
    .normalize("NFKC")
    .split(/[,、]/)
    .map((part) => {
      const [, first, dash, last] = /^(\d+)(?:\s*([-–])\s*(\d*))?$/.exec(part.trim()) ?? [];
      const range: [number, number] = [Number(first), dash ? Number(last || Infinity) : Number(first)];
      if (range[0] >= 1 && range[1] >= range[0]) return range;
      throw new RangeError(`Expected pages such as 1-3,7, counted from 1, but got "${part.trim().slice(0, 20)}"`);
    });
}

/** The numbers of the pages that are wanted, in order and each once. */
export function choosePages(count: number, wanted?: string | readonly number[]): number[] {
  const all = Array.from({ length: count }, (_, index) => index + 1);
  if (wanted === undefined) return all;
  const ranges = parsePageRanges(typeof wanted === "string" ? wanted : wanted.join());
  const beyond = ranges.flat().find((page) => page > count && page < Infinity);
  if (beyond) throw new InputError("not-found", `there is no page ${beyond}: the last is page ${count}`);
  return all.filter((page) => ranges.some(([first, last]) => page >= first && page <= last));
}
