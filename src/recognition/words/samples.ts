// Folders of handwriting, with or without their transcripts.

import { readdir } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import { InputError } from "../../base/errors.ts";
import type { Raster } from "../../image/raster.ts";
import { type Input, readInput } from "../../input/bytes.ts";
import { isMeantAsPage } from "../../input/format.ts";
import { readLabelTable } from "../../input/label-table.ts";
import type { PageImage } from "../../input/page-image.ts";
import { openPages } from "../../input/pages.ts";
import { lineCropsOf } from "./line-crops.ts";

export interface Sample {
  path: string;
  /** Empty if there is no transcript. */
  text: string;
  writer: string;
}

/** The pictures that `labels.tsv` names, each on a line with its text and perhaps its writer. */
export async function labelledSamples(folder: string): Promise<Sample[]> {
  const paths = new Map((await picturesIn(folder)).map((path) => [parse(path).name, path]));
  const rows = await readLabelTable(folder, paths, { input: "picture", label: "text" });
  return rows.map(({ path, cells: [text, writer = ""], place }) => {
    if (!text.trim()) throw new InputError("unreadable", `${place}: expected a name, a tab and text`);
    return { path, text: text.trim().replace(/\s+/g, " ").normalize("NFC"), writer: writer.trim() };
  });
}

/** Every picture in a folder. Those in one subfolder share a writer, and each of the others has its own. */
export async function unlabelledSamples(folder: string): Promise<Sample[]> {
  const paths = await picturesIn(folder);
  if (paths.length === 0) throw new InputError("not-found", `there are no pictures in ${folder}`);
  return paths.map((path) => {
    const isLoose = dirname(path) === dirname(join(folder, "file"));
    return { path, text: "", writer: isLoose ? parse(path).name : parse(dirname(path)).base };
  });
}

async function picturesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const pictures = names.filter((name) => !parse(name).base.startsWith(".") && isMeantAsPage(name, new Uint8Array()));
  return pictures.sort().map((name) => join(folder, name));
}

/** The fullest line of a sample's picture. */
export async function lineCropOfSample({ path }: Sample): Promise<Raster> {
  const picture = await openPicture(path).catch((error) => {
    throw error instanceof InputError ? new InputError(error.code, `${path}: ${error.message}`) : error;
  });
  const [lineCrop] = await lineCropsOf(picture.pixels, 1);
  if (!lineCrop) throw new InputError("empty", `${path}: it holds no handwriting`);
  return lineCrop.ink;
}

/** An image, or the first page of a PDF. */
export async function openPicture(input: Input): Promise<PageImage> {
  const pages = await openPages(await readInput(input));
  try {
    return await pages.read(0);
  } finally {
    pages.close();
  }
}
