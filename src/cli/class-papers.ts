// Which files and pages are each pupil's paper.
import { readdir, stat } from "node:fs/promises";
import { basename, join, parse, resolve } from "node:path";
import { naturalOrder, uniqueNames } from "../base/unique-names.ts";
import { headOf, type Input } from "../input/bytes.ts";
import { isMeantAsPage } from "../input/format.ts";
import { joined, listInputs, type NamedInput } from "./inputs.ts";

type Paper = NamedInput<{ files: Input[]; pages?: string }>;

/** The name of the class's own results. */
const RESERVED = "class";

const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

/** `key` is passed over if it lies among the papers. */
export async function listPapers(
  paths: string[],
  pagesPerPaper?: number,
  key?: string,
): Promise<{ inputs: Paper[]; problems: string[] }> {
  const [papers, problems] = [[] as Paper[], [] as string[]];
  for (const given of paths) {
    for (const path of await entriesOf(given)) {
      if (key !== undefined && resolve(path) === resolve(key)) continue;
      const { load } = joined(await listInputs([path], isMeantAsPage));
      const name = (await isFolder(path)) ? basename(resolve(path)) : parse(path).name;
      // Standard input can be read only once.
      let loaded: Promise<Input[]> | undefined;
      const files = () => {
        loaded ??= load();
        return loaded;
      };
      const whole: Paper = { label: path, name, isRenamed: false, load: async () => ({ files: await files() }) };
      papers.push(...(pagesPerPaper ? await cut(whole, pagesPerPaper, problems) : [whole]));
    }
  }
  const nameOf = uniqueNames([RESERVED, ...papers.map(({ name }) => name)]);
  nameOf(RESERVED);
  const inputs = papers.map((paper) => {
    const name = nameOf(paper.name);
    return { ...paper, name, isRenamed: name !== paper.name };
  });
  return { inputs, problems };
}

/** A file itself, or a folder's pages and subfolders. A folder with neither stays, so that it is reported. */
async function entriesOf(path: string): Promise<string[]> {
  const entries: string[] = [];
  for (const name of (await readdir(path).catch(() => [])).sort(naturalOrder)) {
    const entry = join(path, name);
    const head = await headOf(entry);
    if (!name.startsWith(".") && ((await isFolder(entry)) || (head && isMeantAsPage(entry, head)))) entries.push(entry);
  }
  return entries.length > 0 ? entries : [path];
}

async function cut(scan: Paper, length: number, problems: string[]): Promise<Paper[]> {
  const { openPaper } = await import("../input/paper.ts");
  const source = await scan
    .load()
    .then(({ files }) => openPaper(files))
    .catch(() => undefined);
  // A scan that cannot be opened fails when it is read, with its cause.
  if (!source) return [scan];
  source.close();
  const count = Math.ceil(source.count / length);
  if (source.count % length > 0)
    problems.push(
      `${scan.label} has ${source.count} pages, which is no multiple of ${length}: its last paper is short`,
    );
  return Array.from({ length: count }, (_, at) => {
    const pages = `${at * length + 1}-${Math.min(source.count, (at + 1) * length)}`;
    const name = count > 1 ? `${scan.name}-${String(at + 1).padStart(String(count).length, "0")}` : scan.name;
    return {
      ...scan,
      name,
      label: `${scan.label}, pages ${pages}`,
      load: async () => ({ ...(await scan.load()), pages }),
    };
  });
}
