import sharp from "sharp";
import { packageFile } from "../base/package-files.ts";
import { withScratchFolder } from "./scratch.ts";
import { ServerProcess } from "./server-process.ts";

const [FILES, PAGES_EACH, KILLS] = [4, 25, 20];
const DEADLINE_MS = 30 * 60_000;

/** Kills the server again and again in one long job, and compares the results with those of an undisturbed run. */
export async function benchKills(): Promise<void> {
  const files = await Promise.all(Array.from({ length: FILES }, (_, file) => manyPages(file)));
  const [calm, killed] = [await resultsOf(files, 0), await resultsOf(files, KILLS)];
  const same = calm.results.filter(
    (result, i) => result === killed.results[i] && JSON.parse(result).pages?.length === PAGES_EACH,
  );
  const queue = process.env.REDIS_URL ? "Redis" : "SQLite";
  console.log(
    `${queue}: ${FILES * PAGES_EACH} pages, ${killed.kills} kills; ${same.length} of ${FILES} results are identical`,
  );
  if (same.length < FILES) process.exitCode = 1;
}

/** A TIFF whose pages are different strips of a fixture, so that a page that is lost or doubled would show. */
async function manyPages(file: number): Promise<Uint8Array> {
  const strips = Array.from({ length: PAGES_EACH }, (_, page) =>
    sharp(packageFile("fixtures/exam/english.png"))
      .extract({ left: 40, top: 215 + 9 * page + file, width: 560, height: 90 })
      .png()
      .toBuffer(),
  );
  return sharp(await Promise.all(strips), { join: { animated: true } })
    .tiff({ compression: "lzw" })
    .toBuffer();
}

function resultsOf(files: Uint8Array[], maxKills: number): Promise<{ results: string[]; kills: number }> {
  return withScratchFolder(async (data) => {
    const deadline = AbortSignal.timeout(DEADLINE_MS);
    let server = await ServerProcess.start(data);
    try {
      const job = await server.submit(files);
      let kills = 0;
      for (; kills < maxKills; kills++) {
        if ((await server.waitFor(job, (0.85 * kills) / maxKills, deadline)).progress === 1) break;
        await server.stop("SIGKILL");
        server = await ServerProcess.start(data);
      }
      await server.waitFor(job, 1, deadline);
      return { results: await Promise.all(files.map((_, i) => server.text(`${job}/files/${i}`))), kills };
    } finally {
      await server.stop("SIGTERM");
    }
  });
}
