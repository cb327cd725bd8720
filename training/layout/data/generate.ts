// A page of a made-up paper, as the lines that would be read from it. It is never drawn. Lengths are in text heights.
import { runsOf } from "../../../src/base/lists.ts";
import type { Random } from "../../../src/base/random.ts";
import { inventEnumeration } from "./enumerations.ts";
import { Galley } from "./galley.ts";
import { type LabelledItem, type Page, shifted, widthOfText } from "./page.ts";
import type { Phrases } from "./phrases.ts";
import { QuestionSetter } from "./questions.ts";
import { inventStyle, type Style } from "./style.ts";

const PAGE_NUMBERS = ["#", "#", "- # -", "Page # of 8", "#/8", "第#页(共8页)", "数学试卷 第#页", "[Turn over"];
const WORTH = ["# marks", "# Mark Questions", "Each question: # marks", "# points each"];
const CHINESE_SECTIONS = [
  "选择题",
  "填空题",
  "解答题",
  "判断题",
  "计算题",
  "填一填。",
  "选一选。",
  "算一算。",
  "解决问题。",
  "阅读理解",
];

export function generatePage(phrases: Phrases, random: Random): Page {
  // A quiz of a few lines gives less to go by than a full page.
  const isShort = random.chance(0.45);
  const style = inventStyle(random, random.chance(isShort ? 0.6 : 0.1));
  const columns = isShort ? 1 : random.pick([1, 1, 1, 1, 1, 2, 2, 2, 2, 3]);
  const width = columns === 1 ? random.between(26, 52) : random.between(18, 38);
  const [gutter, height] = [
    random.between(1.5, 7),
    isShort ? random.between(2, 18) : random.between(25, columns === 1 ? 75 : 60),
  ];
  const pageWidth = columns * (width + gutter) - gutter;
  const isFirst = random.chance(isShort ? 0.85 : 0.4);
  const [banner, galley] = [pageWidth, width].map((room) => new Galley(room, style.pitch, style.isChinese));
  if (isFirst && random.chance(isShort ? 0.45 : 0.95))
    setTitle(random.chance(0.6) ? banner : galley, style, phrases, random);
  const skipped = isFirst ? 0 : random.between(0, 25);
  const room = Math.max(isShort ? height : 12, height - banner.y);
  const starts = setSections(galley, skipped + columns * room, isFirst, style, phrases, random);

  const isAcross = columns > 1 && random.chance(0.12);
  const body = isAcross
    ? acrossGrid(galley, starts, columns, width + gutter)
    : downColumns(galley, skipped, columns, room, width + gutter);
  const page = [...banner.rows.flatMap(({ items }) => items), ...shifted(body, 0, banner.y)];
  const bottom = Math.max(banner.y + room, ...page.map(({ place }) => place[3]));
  return [...page, ...furnitureOf(pageWidth, bottom, style, phrases, random)];
}

function setTitle(galley: Galley, { isChinese }: Style, phrases: Phrases, random: Random): void {
  const note = () => phrases.text("note", isChinese, random);
  for (let row = random.pick([1, 1, 2, 3, 4]); row > 0; row--) {
    if (random.chance(0.2))
      galley.row([{ text: note().slice(0, 30), left: 0, role: "note", isBold: true }], random.between(1, 1.3));
    else if (random.chance(0.7))
      galley.centred(note().slice(0, galley.width / 1.6), "note", random.between(1, 1.5), random.chance(0.6));
    else
      galley.row(
        [0, 0.7].map((share) => ({
          text: note().slice(0, galley.width / 4),
          left: share * galley.width,
          role: "note",
        })),
      );
  }
  if (random.chance(0.25)) {
    const labelOf = inventEnumeration(random.chance(0.5) ? "part" : "question", isChinese, random);
    galley.paragraph(
      random.pick(isChinese ? ["注意事项：", "考生须知"] : ["Instructions:", "Note:", "INSTRUCTIONS TO CANDIDATES"]),
      { role: "note", left: 0, isBold: true },
    );
    for (let rule = 1, count = 2 + random.index(4); rule <= count; rule++)
      galley.paragraph(`${note()} ${note()}`, { role: "note", label: labelOf(rule).slice(-3), left: 1 });
  }
  galley.y += random.between(0, 2);
}

/** Fills the galley to `length`, and gives the index of the row where each question starts. */
function setSections(
  galley: Galley,
  length: number,
  isFirst: boolean,
  style: Style,
  phrases: Phrases,
  random: Random,
): number[] {
  const { isChinese, chances } = style;
  const setter = new QuestionSetter(galley, style, phrases, random);
  const hasHeadings = random.chance(0.55);
  const starts: number[] = [];
  let number = isFirst && !(style.isPlain && random.chance(0.5)) ? 1 : 1 + random.index(random.pick([6, 25, 120]));
  for (
    let section = isFirst ? 1 : 1 + random.index(3), isOpening = true;
    galley.y < length;
    section++, isOpening = false
  ) {
    // In a workbook, a section with no numbered items is one question.
    if (random.chance(hasHeadings && isChinese ? 0.15 : 0.01)) {
      starts.push(galley.rows.length);
      setter.task(
        `${isChinese ? style.sections(section) : ""}${phrases.text("question", isChinese, random).slice(0, 4 + random.index(14))}`,
      );
      if (style.restarts) number = 1;
      continue;
    }
    if (hasHeadings && (isFirst || !isOpening)) {
      const name =
        !isChinese && random.chance(0.35)
          ? ""
          : isChinese && random.chance(0.6)
            ? (random.chance(0.7)
                ? random.pick(CHINESE_SECTIONS)
                : phrases.text("question", true, random).slice(0, 12)) +
              random.pick(["", "(10分)", "(共4小题，每题5分)"])
            : phrases.text("heading", isChinese, random);
      const worth = random.pick(WORTH).replace("#", String(1 + random.index(15)));
      const heading =
        !isChinese && random.chance(0.2)
          ? worth
          : `${!name || random.chance(0.85) ? style.sections(section) : ""}${isChinese ? "" : " "}${name}`.trim();
      galley.y += style.gaps.question / 2;
      if (widthOfText(heading) < galley.width / 1.5 && random.chance(0.25))
        galley.centred(heading, "heading", 1.1, true);
      else galley.paragraph(heading, { role: "heading", left: 0, isBold: !style.isPlain && random.chance(0.7) });
      if (style.restarts) number = 1;
    }
    if (hasHeadings && random.chance(0.1))
      galley.paragraph(phrases.question(isChinese, random).stem.slice(0, 150), { role: "passage", left: 0 });
    if (random.chance(chances.passage)) setPassage(galley, number, style, phrases, random);
    const isChoice = random.chance(chances.choice);
    for (let count = 1 + random.index(style.isPlain ? 3 : 9); count > 0 && galley.y < length; count--) {
      starts.push(galley.rows.length);
      setter.question(style.questions(number++), isChoice);
    }
    if (isChoice && random.chance(0.06)) setKey(galley, number - 1, isChinese, random);
  }
  return starts;
}

/** Its lines may be numbered in the margin, and it may have numbered gaps. */
function setPassage(galley: Galley, firstGap: number, { isChinese }: Style, phrases: Phrases, random: Random): void {
  if (random.chance(0.6)) {
    const lead = isChinese ? "阅读下面的材料，回答问题。" : "Read the passage and answer the questions.";
    galley.paragraph(random.chance(0.5) ? lead : phrases.text("passage", isChinese, random), {
      role: "passage",
      left: 0,
    });
  }
  const [start, margin, isCloze] = [galley.rows.length, random.pick([0, 0, 2, 3]), random.chance(0.3)];
  let gap = firstGap;
  for (let count = 1 + random.index(3); count > 0; count--) {
    const sentence = () =>
      random.chance(0.5)
        ? phrases.question(isChinese, random).stem.replace(/[^.。]*[?？]/g, "")
        : phrases.text("passage", isChinese, random);
    const text = Array.from(
      { length: 2 + random.index(3) },
      () => sentence() + (isCloze ? ` ____${gap++} ____ ` : " "),
    ).join("");
    galley.paragraph(text, { role: "passage", left: margin + random.pick([0, 2]), wrapTo: margin });
  }
  for (const [at, { top, items }] of galley.rows.slice(start).entries()) {
    if (margin === 0 || at % 5 !== 4 || items.length === 0) continue;
    items.push({ text: String(at + 1), role: "furniture", place: [0, top, 0.5, top + 0.85], confidence: 1 });
  }
  galley.y += random.between(0, 1.5);
}

function setKey(galley: Galley, count: number, isChinese: boolean, random: Random): void {
  galley.y += random.between(0, 2);
  galley.paragraph(random.pick(isChinese ? ["参考答案", "答案"] : ["Answer key", "Answers", "KEY"]), {
    role: "answer",
    left: 0,
    isBold: true,
  });
  const entries = Array.from({ length: Math.min(count, 12) }, (_, at) => `${at + 1}. ${random.pick([..."ABCD"])}`);
  const step = random.between(3, 7);
  for (const row of runsOf([...entries.keys()], (_, at) => at % 4 > 0))
    galley.row(row.map((at) => ({ text: entries[at], left: (at % 4) * step, role: "answer" })));
}

function downColumns({ rows }: Galley, skipped: number, columns: number, room: number, step: number): Page {
  let [column, top] = [0, rows.find((row) => row.top >= skipped)?.top ?? 0];
  return rows.flatMap((row) => {
    if (row.top >= top + room) [column, top] = [column + 1, row.top];
    return row.top < top || column >= columns ? [] : shifted(row.items, column * step, -top);
  });
}

/** Questions side by side, numbered along the rows. */
function acrossGrid({ rows, y }: Galley, starts: number[], columns: number, step: number): Page {
  let [top, bottom] = [0, 0];
  return starts.flatMap((start, at) => {
    if (at % columns === 0) top = bottom;
    const [from, to] = [rows[start].top, rows[starts[at + 1]]?.top ?? y];
    bottom = Math.max(bottom, top + to - from);
    return shifted(
      rows.slice(start, starts[at + 1]).flatMap(({ items }) => items),
      (at % columns) * step,
      top - from,
    );
  });
}

function furnitureOf(width: number, bottom: number, { isChinese }: Style, phrases: Phrases, random: Random): Page {
  return [-random.between(2.2, 5), bottom + random.between(1, 5)].flatMap((y) =>
    [0, 0.5, 1].flatMap((share): LabelledItem[] => {
      if (!random.chance(y > 0 && share === 0.5 ? 0.6 : 0.17)) return [];
      const number = random.pick(PAGE_NUMBERS).replace("#", String(1 + random.index(12)));
      const text = random.chance(0.5) ? number : phrases.text("furniture", isChinese, random).slice(0, 25);
      const [size, left] = [random.between(0.75, 1), share * (width - widthOfText(text))];
      return [
        {
          text,
          role: "furniture",
          place: [left, y, left + widthOfText(text), y + size],
          confidence: 1,
          bold: { share: 0, isFirst: false },
        },
      ];
    }),
  );
}
