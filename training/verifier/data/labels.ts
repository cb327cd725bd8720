import { readFileSync } from "node:fs";
import { packageFile } from "../../../src/base/package-files.ts";

/** A photo or a PDF's page in the training folder, with the exact text of its questions. */
export interface LabelledPage {
  file: string;
  page?: number;
  questions: { text: string; answers?: (string | null)[] }[];
}

export const readLabels = (): LabelledPage[] =>
  readFileSync(packageFile("training/verifier/labels.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** A PDF's page is read as it is, as a clean scan, and written over and photographed. */
export const formsOf = ({ page }: LabelledPage): string[] => (page ? ["pdf", "scan", "worn"] : ["photo"]);

export const graphName = ({ file, page = 1 }: LabelledPage, form: string): string =>
  `${file.replace(/^.*\/|\.\w+$/g, "")}-${page}-${form}.graph`;
