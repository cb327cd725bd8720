// Other pages from one page: numbered another way, in an unknown language, cut short, or beside its neighbour.
import { HAN } from "../../../src/base/han.ts";
import type { Random } from "../../../src/base/random.ts";
import { type Box, unionOf, widthOf } from "../../../src/image/geometry.ts";
import { enumeratorsOf } from "../../../src/layout/enumerators.ts";
import { capitalised, inventEnumeration, inventWord } from "./enumerations.ts";
import { type LabelledItem, type Page, shifted, widthOfText } from "./page.ts";

export const isChinesePage = (page: Page): boolean =>
  page.filter(({ text }) => HAN.test(text)).length > page.length / 5;
export const extentOf = (page: Page): Box => unionOf(page.map(({ place }) => place));

export function renumbered(page: Page, role: "question" | "part" | "option", random: Random): Page {
  const offset = role === "question" && random.chance(0.5) ? random.index(30) : 0;
  const isChinese = isChinesePage(page);
  // Each form becomes one other, so that nested lists stay apart.
  const forms = new Map<string, (value: number) => string>();
  return page.map((item) => {
    const old = item.role === role ? enumeratorsOf(item.text).sort((a, b) => a.value - b.value)[0] : undefined;
    if (!old) return item;
    const labelOf = forms.get(old.form) ?? inventEnumeration(role, isChinese, random);
    forms.set(old.form, labelOf);
    const text = `${labelOf(old.value + offset)}${isChinese ? "" : " "}${item.text.slice(old.length)}`.trim();
    const right = Math.max(item.place[0] + 0.5, item.place[2] + widthOfText(text) - widthOfText(item.text));
    return { ...item, text, place: item.place.with(2, right) as Box };
  });
}

/** Each word becomes an invented one, the same all over the page. */
export function translated(page: Page, random: Random): Page {
  const words = new Map<string, string>();
  const translate = (word: string) => {
    const other = words.get(word) ?? inventWord(random);
    words.set(word, other);
    return word === word.toUpperCase() ? other.toUpperCase() : /^[A-Z]/.test(word) ? capitalised(other) : other;
  };
  const isCyrillic = random.chance(0.2);
  const spelt = (word: string) => (isCyrillic ? word.replace(/[a-z]/g, "ж").replace(/[A-Z]/g, "Ж") : word);
  return page.map((item) => ({
    ...item,
    text: item.text.replace(/\b(?![ivxIVX]+\b)[A-Za-z]{2,}/g, (word) => spelt(translate(word))),
  }));
}

/** What a close photo shows of a page. */
export function cropped(page: Page, random: Random): Page {
  const [, top, , bottom] = extentOf(page);
  const from = random.between(top - 5, (top + bottom) / 2);
  const to = from + random.between(8, bottom - top);
  const kept = page.filter(({ place }) => place[1] > from && place[3] < to);
  return kept.some(({ role }) => role === "question") ? kept : page;
}

/** Two pages on one sheet. */
export function sideBySide(left: Page, right: Page, random: Random): Page {
  const [a, b] = [left, right].map(extentOf);
  return [...left, ...shifted(right, a[2] - b[0] + random.between(2, 9), a[1] - b[1] + random.normal(1))];
}

/** A page with the edge of another beside it, whose lines the picture cuts. */
export function withSliver(page: Page, other: Page, random: Random): Page {
  const [own, theirs] = [page, other].map(extentOf);
  const [shown, gap, side] = [random.between(1.5, 11), random.between(2, 8), random.index(2)];
  const [from, to] = side ? [theirs[0], theirs[0] + shown] : [theirs[2] - shown, theirs[2]];
  const strip = other.flatMap((item): LabelledItem[] => {
    const { text, place, printEvidence } = item;
    const [left, right] = [Math.max(from, place[0]), Math.min(to, place[2])];
    if (item.isDrawing || right - left < 0.7 || place[3] - theirs[1] > own[3] - own[1]) return [];
    const [start, end] = [left, right].map((x) => Math.round((text.length * (x - place[0])) / widthOf(place)));
    const clearance: [number, number] = side ? [20, to - right + 0.2] : [left - from + 0.2, 20];
    const evidence = printEvidence === undefined ? undefined : (printEvidence * (end - start)) / text.length;
    return [
      {
        ...item,
        role: "furniture",
        text: text.slice(start, Math.max(start + 1, end)),
        place: [left, place[1], right, place[3]],
        clearance,
        printEvidence: evidence,
      },
    ];
  });
  return [
    ...page,
    ...shifted(strip, side ? own[2] + gap - from : own[0] - gap - to, own[1] - theirs[1] + random.normal(1)),
  ];
}
