// Sets text in one endless column, which is later cut into the columns of a page. Lengths are in text heights.
import type { Role } from "../../../src/document/roles.ts";
import { type LabelledItem, type Page, shifted, widthOfText } from "./page.ts";

/** A run of text on a row. */
export interface Run {
  text: string;
  left: number;
  role: Role;
  isBold?: boolean;
}

export interface Paragraph {
  role: Role;
  label?: string;
  isLabelBold?: boolean;
  isBold?: boolean;
  left: number;
  /** From the label's start to the text's, at least. */
  tab?: number;
  /** Where the later rows start. By default, under the first's text. */
  wrapTo?: number;
  /** Room that is left at the right, for marks or a figure. */
  right?: number;
}

/** The readers join runs that are nearer than this into one line. */
const LINE_GAP = 1.46;
const OPENINGS: Role[] = ["question", "part", "option"];

export class Galley {
  /** What no column may break, each with its top. */
  readonly rows: { top: number; items: Page }[] = [];
  y = 0;
  readonly width: number;
  readonly pitch: number;
  readonly #space: string;

  constructor(width: number, pitch: number, isChinese: boolean) {
    [this.width, this.pitch, this.#space] = [width, pitch, isChinese ? "" : " "];
  }

  row(runs: Run[], size = 1): void {
    const items: Page = [];
    for (const { text, left, role, isBold = false } of runs.filter(({ text }) => text !== "")) {
      const [last, right] = [items.at(-1), left + size * widthOfText(text)];
      if (last?.bold && left - last.place[2] < LINE_GAP) {
        last.bold.share =
          (last.bold.share * last.text.length + Number(isBold) * text.length) / (last.text.length + text.length);
        last.text += (left - last.place[2] > LINE_GAP / 2 ? " " : this.#space) + text;
        last.place[2] = right;
      } else {
        const bold = { share: Number(isBold), isFirst: isBold };
        items.push({ text, role, bold, place: [left, this.y, right, this.y + size], confidence: 1 });
      }
    }
    this.rows.push({ top: this.y, items });
    this.y += size * this.pitch;
  }

  /** `atRight` stands at the margin of the last row, as marks do. */
  paragraph(
    text: string,
    { role, label = "", isLabelBold, isBold, left, tab = 0, wrapTo, right = 0 }: Paragraph,
    atRight = "",
  ): void {
    const later = OPENINGS.includes(role) ? "continuation" : role;
    const start = label ? left + Math.max(tab, widthOfText(label) + 0.3) : left;
    const lines = [""];
    for (const word of text.match(/[!-~à-ÿ]+\s*|▯{1,12}\s*|.\s*/gu) ?? []) {
      const room = this.width - right - (lines.length === 1 ? start : (wrapTo ?? start));
      if (lines[lines.length - 1] && widthOfText(lines[lines.length - 1] + word) > room) lines.push("");
      lines[lines.length - 1] += word;
    }
    lines.forEach((line, at) => {
      this.row([
        { text: at === 0 ? label : "", left, role, isBold: isBold || isLabelBold },
        {
          text: line.trim(),
          left: at === 0 ? start : (wrapTo ?? start),
          role: at === 0 && !label ? role : later,
          isBold,
        },
        { text: at === lines.length - 1 ? atRight : "", left: this.width - widthOfText(atRight), role: later },
      ]);
    });
  }

  centred(text: string, role: Role, size = 1, isBold = false): void {
    this.row([{ text, role, isBold, left: Math.max(0, (this.width - size * widthOfText(text)) / 2) }], size);
  }

  /** Puts items whose places start from 0 at `left`. They take up `height`, which is 0 for what text flows around. */
  block(items: LabelledItem[], left: number, height: number): void {
    this.rows.push({ top: this.y, items: shifted(items, left, this.y) });
    this.y += height;
  }
}
