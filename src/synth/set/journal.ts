import { appendFileSync, createReadStream, existsSync } from "node:fs";
import { mkdir, readdir, readFile, stat, truncate } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { InputError, messageOf } from "../../base/errors.ts";
import { writeFiles } from "../../base/write-files.ts";
import type { SampleRecord } from "./record.ts";

const FOLDER = ".synth";

/** The records of a set's finished samples, in order, a line each. A run that stops goes on from its end. */
export class Journal {
  /** How many samples are finished. */
  length = 0;

  private constructor(private readonly path: string) {}

  /** A folder that holds a set with none of the `recipes` is refused. A new one gets the first. */
  static async open(out: string, recipes: string[]): Promise<Journal> {
    const folder = join(out, FOLDER);
    const found = await readFile(join(folder, "state.json"), "utf8").catch(() => undefined);
    if (found === undefined) {
      await mkdir(out, { recursive: true }).catch((error) => {
        throw new InputError("unreadable", `the folder ${out} cannot be made (${messageOf(error)})`);
      });
      if ((await readdir(out)).some((name) => !name.startsWith("."))) {
        throw new InputError("unreadable", `the folder ${out} already holds other files: choose an empty one`);
      }
      await writeFiles(folder, [
        ["journal.jsonl", ""],
        ["state.json", recipes[0]],
      ]);
    } else if (!recipes.includes(found)) {
      throw new InputError("unreadable", `the folder ${out} holds a set made with other options: choose an empty one`);
    }
    const journal = new Journal(join(folder, "journal.jsonl"));
    await journal.#recover(out);
    return journal;
  }

  add(record: SampleRecord): void {
    appendFileSync(this.path, `${JSON.stringify(record)}\n`);
    this.length++;
  }

  async *records(): AsyncGenerator<SampleRecord> {
    for await (const line of this.#lines()) yield JSON.parse(line);
  }

  async *#lines(): AsyncGenerator<string> {
    const input = createReadStream(this.path);
    try {
      yield* createInterface({ input });
    } finally {
      input.destroy();
    }
  }

  /** Cuts the journal back to before the first record that is torn, or whose files are gone. */
  async #recover(out: string): Promise<void> {
    const { size } = await stat(this.path);
    let bytes = 0;
    for await (const line of this.#lines()) {
      const end = bytes + Buffer.byteLength(line) + 1;
      if (end > size) break;
      const { files }: SampleRecord = JSON.parse(line);
      if (!Object.values(files).every((path) => existsSync(join(out, path)))) break;
      bytes = end;
      this.length++;
    }
    await truncate(this.path, bytes);
  }
}
