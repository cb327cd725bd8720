import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Raster, transpose } from "../../../src/image/raster.ts";

/** Writes pictures of one height column by column, and what else is known of each, for `words/line crops.py` to read. */
export function writeLineCrops(folder: string, lineCrops: readonly { ink: Raster }[]): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "columns.u8"), Buffer.concat(lineCrops.map(({ ink }) => transpose(ink).data)));
  const records = lineCrops.map(({ ink, ...known }) => ({ width: ink.width, ...known }));
  writeFileSync(join(folder, "line-crops.json"), JSON.stringify(records));
}
