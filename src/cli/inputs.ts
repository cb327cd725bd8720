import { readdir, stat } from "node:fs/promises";
import { join, parse, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { naturalOrder, uniqueNames } from "../base/unique-names.ts";
import { headOf, type Input, readStream } from "../input/bytes.ts";

/** One thing to read. */
export interface NamedInput<Loaded = Input> {
  /** What messages call it. */
  label: string;
  /** What its results are called. No other input of the run has it. */
  name: string;
  /** Whether that differs from its own name, which another input has too. */
  isRenamed: boolean;
  load(): Promise<Loaded>;
}

type Source = Pick<NamedInput, "label" | "load">;

/** Whether a file in a folder is meant as input, from its name and its first bytes. */
export type InputTest = (path: string, head: Uint8Array) => boolean;

/** Turns files, folders and `-` into inputs. A folder with nothing to read gives one input that fails. */
export async function listInputs(arguments_: string[], isInput: InputTest, outFolder?: string): Promise<NamedInput[]> {
  const sources: Source[] = [];
  for (const argument of arguments_) sources.push(...(await expand(argument, isInput)));
  const paths = new Set(sources.map(({ label }) => resolve(label)));
  const nameOf = uniqueNames(
    sources.map(({ label }) => parse(label).name),
    // An input that is itself JSON must not be replaced by its result.
    (name) => outFolder !== undefined && paths.has(resolve(outFolder, `${name}.json`)),
  );
  return sources.map((source) => {
    const own = parse(source.label).name;
    const name = nameOf(own);
    return { ...source, name, isRenamed: name !== own };
  });
}

/** The inputs as the pages of one paper, which is named after the first. */
export function joined(inputs: NamedInput[]): NamedInput<Input[]> {
  const pages = inputs.toSorted((a, b) => naturalOrder(a.label, b.label));
  const { label } = pages[0];
  return {
    label,
    name: parse(label).name,
    isRenamed: false,
    load: () => Promise.all(pages.map((page) => page.load())),
  };
}

async function expand(argument: string, isInput: InputTest): Promise<Source[]> {
  if (argument === "-") return [{ label: "stdin", load: () => readStream(process.stdin) }];
  const file = (path: string) => ({ label: path, load: async () => path });
  if (!(await stat(argument).catch(() => undefined))?.isDirectory()) return [file(argument)];
  const failing = (message: string) => [
    { label: argument, load: () => Promise.reject(new InputError("not-found", message)) },
  ];
  const names = await readdir(argument).catch(() => undefined);
  if (!names) return failing("the folder cannot be read");
  const paths: string[] = [];
  for (const name of names.sort(naturalOrder)) {
    const path = join(argument, name);
    const head = name.startsWith(".") ? undefined : await headOf(path);
    if (head && isInput(path, head)) paths.push(path);
  }
  return paths.length > 0 ? paths.map(file) : failing("the folder holds no file that can be read");
}
