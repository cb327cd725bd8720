// PP-OCR's dictionary comes in three forms: a text file, a list in `inference.yml`, or the recogniser's own metadata.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { z } from "zod";
import { describeProblem } from "../../base/describe-problem.ts";
import { ModelError } from "../../base/errors.ts";

// The parsers are loaded only when they are needed, which the bundled model never does.
const require = createRequire(import.meta.url);
const settingsSchema = z.object({ PostProcess: z.object({ character_dict: z.array(z.string()).min(1) }) });

const linesOf = (text: string): string[] => text.replace(/\r?\n$/, "").split(/\r?\n/);

function inSettings(text: string): string[] {
  const yaml: typeof import("yaml") = require("yaml");
  return settingsSchema.parse(yaml.parse(text, { schema: "failsafe" })).PostProcess.character_dict;
}

function inMetadata(bytes: Uint8Array): string[] {
  const { onnx }: typeof import("onnx-proto") = require("onnx-proto");
  const entry = onnx.ModelProto.decode(bytes).metadataProps.find(({ key }) => key === "character");
  if (!entry?.value) throw new Error("it has none in its metadata, and no .txt or .yml dictionary lies beside it");
  return linesOf(entry.value);
}

/** `name` says which form the bytes have. */
export function parseDictionary(name: string, bytes: Uint8Array): string[] {
  try {
    if (/\.onnx$/i.test(name)) return inMetadata(bytes);
    return (/\.ya?ml$/i.test(name) ? inSettings : linesOf)(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new ModelError(`the dictionary in ${name} cannot be read: ${describeProblem(cause)}`, { cause });
  }
}

export const readDictionary = (path: string): string[] => parseDictionary(path, readFileSync(path));
