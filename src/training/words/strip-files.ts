import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Raster, transpose } from "../../lib/image/raster.ts";

/** Writes pictures of one height column by column, and what else is known of each, for `words/strips.py` to read. */
export function writeStrips(folder: string, strips: readonly { ink: Raster }[]): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "columns.u8"), Buffer.concat(strips.map(({ ink }) => transpose(ink).data)));
  const records = strips.map(({ ink, ...known }) => ({ width: ink.width, ...known }));
  writeFileSync(join(folder, "strips.json"), JSON.stringify(records));
}
