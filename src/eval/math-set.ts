import { readdir, readFile } from "node:fs/promises";
import { join, parse } from "node:path";
import { InputError } from "../base/errors.ts";
import { isMeantAsWriting } from "../lib/input/format.ts";
import { decodeText } from "../lib/input/text.ts";

/** The inputs that a folder's `labels.tsv` names. They lie beside it, or in `images/` or `ink/`, in that order of choice. */
export async function loadMathSet(folder: string): Promise<{ name: string; path: string; truth: string }[]> {
  const table = join(folder, "labels.tsv");
  const bytes = await readFile(table).catch((cause) => {
    throw new InputError("not-found", `${folder}: expected a folder with a labels.tsv (name, tab, LaTeX)`, { cause });
  });
  const paths = new Map<string, string>();
  for (const place of [join(folder, "ink"), join(folder, "images"), folder]) {
    const files = await readdir(place).catch(() => []);
    const inputs = files.filter((file) => isMeantAsWriting(file, new Uint8Array()));
    // A JSON file beside an input of the same name is more likely its result.
    for (const file of [...files.filter((file) => file.endsWith(".json")), ...inputs])
      paths.set(parse(file).name, join(place, file));
  }
  const set = decodeText(bytes)
    .split(/\r\n?|\n/)
    .flatMap((line, index) => {
      if (!line.trim()) return [];
      const [name, truth] = line.split("\t");
      const place = `${table}, line ${index + 1}`;
      if (truth === undefined) throw new InputError("unreadable", `${place}: expected a name, a tab and LaTeX`);
      const path = paths.get(name);
      if (!path) throw new InputError("not-found", `${place}: there is no input called ${name}`);
      return [{ name, path, truth }];
    });
  if (set.length === 0) throw new InputError("empty", `${table}: there are no labels`);
  return set;
}
