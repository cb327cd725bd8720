import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** This file runs from `src/`, from `dist/`, and for the trainers and benchmarks from `build/src/`. */
const ROOT = new URL(
  existsSync(new URL("../../package.json", import.meta.url)) ? "../../" : "../../../",
  import.meta.url,
);

/** The path of a file that ships with the package. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(relativePath, ROOT));
}

export const MATH_MODEL = packageFile("models/math");
export const PIXEL_MODEL = packageFile("models/formula");
export const PAGE_MODEL = packageFile("models/page/page.int8.onnx");
export const LAYOUT_MODEL = packageFile("models/layout/layout.onnx");
export const LANGUAGE_MODEL = packageFile("models/language/characters.json");
export const VERIFIER_MODEL = packageFile("models/verifier/verifier.json");
export const INK_MODEL = packageFile("models/ink/ink.onnx");

export const manifest: { version: string; description: string } = JSON.parse(
  readFileSync(packageFile("package.json"), "utf8"),
);
