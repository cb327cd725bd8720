import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { isMeantAsWriting } from "../input/format.ts";
import { readLabelTable } from "../input/label-table.ts";

/** The inputs that a folder's `labels.tsv` names. They lie beside it, or in `images/` or `ink/`, in that order of choice. */
export async function loadMathSet(folder: string): Promise<{ name: string; path: string; truth: string }[]> {
  const paths = new Map<string, string>();
  for (const place of [join(folder, "ink"), join(folder, "images"), folder]) {
    const files = await readdir(place).catch(() => []);
    const inputs = files.filter((file) => isMeantAsWriting(file, new Uint8Array()));
    // A JSON file beside an input of the same name is more likely its result.
    for (const file of [...files.filter((file) => file.endsWith(".json")), ...inputs])
      paths.set(parse(file).name, join(place, file));
  }
  const rows = await readLabelTable(folder, paths, { input: "input", label: "LaTeX" });
  return rows.map(({ name, path, cells }) => ({ name, path, truth: cells[0] }));
}
