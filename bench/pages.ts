import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { PDFDocument } from "pdf-lib";
import { packageFile } from "../src/base/package-files.ts";
import { isMeantAsPage } from "../src/input/format.ts";

/** The paths of the pages in a folder. */
export async function pagesIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => isMeantAsPage(name, new Uint8Array()));
  if (names.length === 0) throw new Error(`${folder} holds no pages`);
  return names.sort().map((name) => join(folder, name));
}

/** A PDF that repeats a fixture's pages. */
export async function longPdf(count: number): Promise<Uint8Array> {
  const source = await PDFDocument.load(await readFile(packageFile("fixtures/exam/two-pages.pdf")));
  const paper = await PDFDocument.create();
  const order = Array.from({ length: count }, (_, at) => at % source.getPageCount());
  for (const page of await paper.copyPages(source, order)) paper.addPage(page);
  return paper.save();
}
