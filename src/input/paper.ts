// One paper, from one file or from several whose pages follow one another.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { InputError } from "../base/errors.ts";
import { type Input, readInput } from "./bytes.ts";
import { checkPageCount } from "./limits.ts";
import type { PageSource } from "./page-image.ts";
import { openPages } from "./pages.ts";

export interface PaperSource extends PageSource {
  /** Of all its bytes. */
  readonly digest: string;
}

/** Only one file is open at a time, so that memory does not grow with their number. */
export async function openPaper(inputs: readonly Input[]): Promise<PaperSource> {
  if (inputs.length === 0) throw new InputError("empty", "a paper needs at least one file");
  const hash = createHash("sha256");
  const pages: { file: number; index: number }[] = [];
  let current: { file: number; source: PageSource } | undefined;
  function close(): void {
    current?.source.close();
    current = undefined;
  }
  /** An error must say which of several files it is about. */
  const naming = <T>(file: number, work: Promise<T>): Promise<T> =>
    work.catch((error) => {
      if (inputs.length === 1 || !(error instanceof InputError)) throw error;
      const input = inputs[file];
      const name = typeof input === "string" ? ` (${basename(input)})` : "";
      throw new InputError(error.code, `file ${file + 1}${name}: ${error.message}`, { cause: error });
    });
  async function open(file: number, onBytes?: (bytes: Uint8Array) => void): Promise<PageSource> {
    if (current?.file === file) return current.source;
    close();
    const bytes = await readInput(inputs[file]);
    onBytes?.(bytes);
    current = { file, source: await openPages(bytes) };
    return current.source;
  }
  try {
    for (const file of inputs.keys()) {
      const { count } = await naming(
        file,
        open(file, (bytes) => hash.update(bytes)),
      );
      pages.push(...Array.from({ length: count }, (_, index) => ({ file, index })));
      checkPageCount(pages.length);
    }
  } catch (error) {
    close();
    throw error;
  }
  const read = async ({ file, index }: (typeof pages)[number]) => (await open(file)).read(index);
  return {
    count: pages.length,
    digest: hash.digest("hex"),
    read: (at) => naming(pages[at].file, read(pages[at])),
    close,
  };
}
