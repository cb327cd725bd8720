import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { SHIPPED_PEN } from "../pen/pen.ts";
import type { SetSettings } from "./options.ts";

/**
 * A digest of the options and content that decide a set, as each version of its state records it, the newest first.
 * The count is left out, so that a finished set can be made larger.
 */
export async function recipesOf(
  { out, count, workers, ...deciding }: SetSettings,
  content: unknown,
): Promise<string[]> {
  const text = JSON.stringify([deciding, content]);
  const stateOf = (version: number, prefix: Uint8Array) =>
    JSON.stringify({ version, recipe: createHash("sha256").update(prefix).update(text).digest("hex") });
  // Version 1 mixed in the description of its pen.
  return [stateOf(2, new Uint8Array()), stateOf(1, await readFile(join(SHIPPED_PEN, "pen.v1.json")))];
}
