import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { type BankEntry, parseBankLine } from "../content/bank.ts";
import { type LineProblem, problemOf } from "../errors.ts";
import { labelOfLine, parseLabel } from "../hand/line.ts";
import type { SetSettings } from "./options.ts";

/** What the user gave to be written, less the lines that cannot be. */
export interface Content {
  labels?: string[];
  bank?: BankEntry[];
  pictures: string[];
}

export async function readContent(settings: SetSettings, report: (problem: LineProblem) => void): Promise<Content> {
  const { kind, lines, language, figures } = settings;
  if (kind !== "exam") {
    const check = (line: string) => {
      const label = labelOfLine(kind, line);
      parseLabel(kind, label);
      return label;
    };
    return { labels: lines && usable(lines, check, report), pictures: [] };
  }
  const bank = lines && usable(lines, parseBankLine, report);
  if (language && bank?.every((entry) => entry.language !== language)) {
    throw new InputError("empty", `no question is in the language ${language}`);
  }
  return { bank, pictures: figures === undefined ? [] : await listPictures(figures) };
}

function usable<T>(lines: string[], parse: (text: string, line: number) => T, report: (problem: LineProblem) => void) {
  const parsed = lines.flatMap((text, index) => {
    try {
      return text.trim() ? [parse(text.trim(), index + 1)] : [];
    } catch (error) {
      report(problemOf(error, index + 1));
      return [];
    }
  });
  if (parsed.length === 0) throw new InputError("empty", "there is no line that can be written");
  return parsed;
}

async function listPictures(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  const pictures = names.filter((name) => /^[^.].*\.(?:png|jpe?g|webp|tiff?)$/i.test(name)).sort();
  if (pictures.length === 0) throw new InputError("not-found", `there are no pictures in ${folder}`);
  return pictures.map((name) => join(folder, name));
}
