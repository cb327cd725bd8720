import { fileURLToPath } from "node:url";

/** The path of a file that ships with the package. Holds from both `src/` and `dist/`. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../${relativePath}`, import.meta.url));
}
