// node build/training/language/main.js DATA PAGES OUT
// DATA is a training folder, and PAGES is what the layout model's `read-pages.js` has written.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { HAN } from "../../src/base/han.ts";
import { FORMULA, plainOf } from "../../src/document/plain-text.ts";
import { loadDocument } from "../../src/document/storage.ts";
import { type Segment, splitFormulas } from "../../src/latex/delimiters.ts";
import { ANY_FORMULA, normalised } from "../../src/recognition/text/language-model.ts";
import { readJsonLines } from "../mathnet/data/corpus.ts";
import { isHeldOutPaper } from "../pagenet/data/held-out.ts";
import { estimate } from "./count.ts";

interface Question {
  stem: string;
  options?: string[];
  solution?: string;
}

/** A bare number is read as prose. */
const asRead = ({ source, latex }: Segment): string =>
  latex === undefined ? source.replace(/\\[a-zA-Z]+|[{}~]/g, "") : /^[\d.]+$/.test(latex) ? latex : ANY_FORMULA;

const [data, pages, out] = process.argv.slice(2);

const questions = [...readJsonLines<Question>(join(data, "questions.jsonl.gz"))]
  .flatMap(({ stem, options, solution }) => [stem, ...(options ?? []), solution ?? ""])
  .map((text) => splitFormulas(text.replaceAll("$$", "$")).map(asRead).join(""));

const lines = readdirSync(pages)
  .filter((file) => file.endsWith(".graph") && !isHeldOutPaper(file.replace(/-\d+\.graph$/, ".pdf")))
  .flatMap((file) => loadDocument(readFileSync(join(pages, file))).nodes("line"))
  .filter(({ isExact }) => isExact)
  .map((line) => plainOf(line).replace(new RegExp(`${FORMULA}+`, "g"), ANY_FORMULA));

// Chinese is decoded without its spaces.
const texts = new Set(
  [...questions, ...lines].map((text) => normalised(HAN.test(text) ? text.replace(/\s/g, "") : text)),
);
writeFileSync(out, `${JSON.stringify(estimate(texts))}\n`);
console.log(`${texts.size} texts, of ${[...texts].join("").length} characters`);
