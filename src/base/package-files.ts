import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of a file that ships with the package. Holds from both `src/` and `dist/`. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../../${relativePath}`, import.meta.url));
}

export const MATH_MODEL = packageFile("models/math");
export const PIXEL_MODEL = packageFile("models/formula");
export const PAGE_MODEL = packageFile("models/page/page.int8.onnx");
export const INK_MODEL = packageFile("models/ink/ink.onnx");

export const manifest: { version: string; description: string } = JSON.parse(
  readFileSync(packageFile("package.json"), "utf8"),
);
