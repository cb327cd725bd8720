import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { inspect } from "node:util";
import { deserialize, serialize } from "node:v8";
import { manifest } from "../base/package-files.ts";
import { writeFiles } from "../base/write-files.ts";
import type { GraphData } from "../document/graph.ts";
import type { Plan } from "./plan.ts";

/** The finished pages of one file. They are only a short cut: any that does not fit is read again. */
export class Checkpoints {
  readonly #key: string;

  constructor(
    private readonly folder: string,
    /** Of the file. */
    digest: string,
    plan: Plan,
    /** Whatever else changes how a page is read. */
    settings: Record<string, unknown> = {},
  ) {
    // A document stage's options change no page.
    const steps = plan.map(({ name, stage, options }) => name + (stage.scope === "page" ? spelled(options) : ""));
    const recipe = [manifest.version, ...steps].join() + spelled(settings);
    this.#key = createHash("sha256").update(digest).update(recipe).digest("hex").slice(0, 24);
  }

  load(page: number): Promise<GraphData | undefined> {
    return readFile(join(this.folder, `${this.#key}.${page}`))
      .then(deserialize)
      .catch(() => undefined);
  }

  save(page: number, data: GraphData): Promise<void> {
    return writeFiles(this.folder, [[`${this.#key}.${page}`, serialize(data)]]);
  }
}

/** Empty where nothing is set. A custom stage's options need not be JSON. */
function spelled(options: Record<string, unknown>): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const inFull = { sorted: true, depth: null, maxArrayLength: null, maxStringLength: null };
  return given.length > 0 ? inspect(Object.fromEntries(given), inFull) : "";
}
