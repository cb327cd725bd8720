import { plainOf } from "../document/plain-text.ts";
import type { Row } from "./row.ts";

/** How many rows at the top and at the foot of a page can be a header or footer. */
const DEPTH = 2;
/** Shorter rows recur by chance. */
const LEAST_LETTERS = 4;
/** Odd and even pages may have their own, and some pages none, so a running head is on at least this share of them. */
const LEAST_SHARE = 1 / 3;

/** The rows that recur, but for their digits, at the head or foot of several pages; less their first appearance as a title. */
export function runningHeadsOf<R extends Pick<Row, "spans" | "page">>(
  rows: readonly R[],
  isContent: (row: R) => boolean,
): Set<R> {
  const pages = new Map<number, R[]>();
  for (const row of rows) pages.set(row.page, [...(pages.get(row.page) ?? []), row]);
  const heads = new Set<R>();
  for (const rimOf of [(page: R[]) => page.slice(0, DEPTH), (page: R[]) => page.slice(-DEPTH)]) {
    const alike = new Map<string, R[]>();
    for (const row of [...pages.values()].flatMap(rimOf).filter((row) => !isContent(row))) {
      const key = plainOf(row).replace(/\P{L}/gu, "").toLowerCase();
      if (key.length >= LEAST_LETTERS) alike.set(key, [...(alike.get(key) ?? []), row]);
    }
    for (const same of alike.values()) {
      const isRunning = new Set(same.map(({ page }) => page)).size >= Math.max(2, LEAST_SHARE * pages.size);
      if (isRunning) for (const row of same) heads.add(row);
    }
  }
  heads.delete(rows[0]);
  return heads;
}
