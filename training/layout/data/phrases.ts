// The words of generated pages: from a bank of questions, and from real pages by their lines' roles.
import { join } from "node:path";
import { HAN } from "../../../src/base/han.ts";
import { groupBy } from "../../../src/base/lists.ts";
import type { Random } from "../../../src/base/random.ts";
import { FORMULA } from "../../../src/document/plain-text.ts";
import type { Role } from "../../../src/document/roles.ts";
import { splitFormulas } from "../../../src/latex/delimiters.ts";
import { enumeratorsOf } from "../../../src/layout/enumerators.ts";
import { readJsonLines } from "../../mathnet/data/corpus.ts";
import type { LabelledItem, Page } from "./page.ts";

interface BankQuestion {
  stem: string;
  options?: string[];
  solution?: string;
}

/** As `plainText` would give it. */
function plain(source: string): string {
  const parts = splitFormulas(source.replace(/\\u(?:nder)?line\{[^}]*\}/g, "____")).map(({ source: part, latex }) => {
    if (latex === undefined) return part.replace(/\\[a-z]+|[{}~\\]/g, "");
    return /^[\d.]+$/.test(latex) ? latex : FORMULA.repeat(latex.match(/\\[a-zA-Z]+|[^\s{}^_]/g)?.length ?? 1);
  });
  return parts.join("").replace(/\s+/g, " ").replaceAll("（", "(").replaceAll("）", ")").replaceAll("．", ".").trim();
}

const withoutLabel = (text: string): string => text.slice(enumeratorsOf(text).at(0)?.length ?? 0);

export class Phrases {
  readonly #bank: Map<boolean, BankQuestion[]>;
  readonly #lines: Map<string, LabelledItem[]>;

  constructor(train: string, real: Page[]) {
    const bank = readJsonLines<BankQuestion>(join(train, "questions.jsonl.gz")).map(({ stem, options, solution }) => ({
      stem: plain(stem),
      options: options?.map(plain),
      solution: plain(solution ?? ""),
    }));
    this.#bank = groupBy(bank, ({ stem }) => HAN.test(stem));
    const lines = real.flatMap((page) => {
      const isChinese = page.filter(({ text }) => HAN.test(text)).length > page.length / 5;
      return page.map((item) => ({ item, key: keyOf(item.role, isChinese, item.isDrawing) }));
    });
    this.#lines = new Map(
      [...groupBy(lines, ({ key }) => key)].map(([key, some]) => [key, some.map(({ item }) => item)]),
    );
  }

  question(isChinese: boolean, random: Random): BankQuestion {
    return random.pick(this.#bank.get(isChinese) ?? []);
  }

  /** A real line or drawing of that role. */
  item(role: Role, isChinese: boolean, random: Random, isDrawing = false): LabelledItem {
    const items = this.#lines.get(keyOf(role, isChinese, isDrawing));
    return items ? random.pick(items) : { role, text: "1", place: [0, 0, 1, 1], confidence: 1, isDrawing };
  }

  /** The text of such a line, without its number. */
  text(role: Role, isChinese: boolean, random: Random): string {
    const { text } = this.item(role, isChinese, random);
    return (["question", "part", "option", "heading"].includes(role) && withoutLabel(text)) || text;
  }
}

const keyOf = (role: Role, isChinese: boolean, isDrawing = false): string => `${role} ${isDrawing || +isChinese}`;
