import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { isMeantAsPage } from "../lib/input/format.ts";

/** The paths of the pages in a folder. */
export async function pagesIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => isMeantAsPage(name, new Uint8Array()));
  if (names.length === 0) throw new Error(`${folder} holds no pages`);
  return names.sort().map((name) => join(folder, name));
}
