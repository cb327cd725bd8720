import sharp from "sharp";
import { packageFile } from "../src/base/package-files.ts";
import { hasEnded } from "../src/service/jobs/schema.ts";
import { withScratchFolder } from "./scratch.ts";
import { ServerProcess } from "./server-process.ts";

const FILES = 4;
const DEADLINE_MS = 30 * 60_000;

/** Kills the server again and again while two keys' jobs take turns, and compares the results with an undisturbed job's. */
export async function benchKills(pagesEach = 25, kills = 20): Promise<void> {
  const files = await Promise.all(Array.from({ length: FILES }, (_, file) => manyPages(file, pagesEach)));
  const calm = await resultsOf([files], 0);
  const killed = await resultsOf([files.slice(0, FILES / 2), files.slice(FILES / 2)], kills);
  const same = calm.results.filter(
    (result, i) => result === killed.results[i] && JSON.parse(result).pages?.length === pagesEach,
  );
  const queue = process.env.REDIS_URL ? "Redis" : "SQLite";
  console.log(
    `${queue}: ${FILES * pagesEach} pages of two keys, ${killed.kills} kills; ${same.length} of ${FILES} results are identical`,
  );
  if (same.length < FILES) process.exitCode = 1;
}

/** A TIFF whose pages are different strips of a fixture, so that a page that is lost or doubled would show. */
async function manyPages(file: number, count: number): Promise<Uint8Array> {
  const strips = Array.from({ length: count }, (_, page) =>
    sharp(packageFile("fixtures/exam/english.png"))
      .extract({ left: 40, top: 215 + 9 * page + file, width: 560, height: 90 })
      .png()
      .toBuffer(),
  );
  return sharp(await Promise.all(strips), { join: { animated: true } })
    .tiff({ compression: "lzw" })
    .toBuffer();
}

/** Each list of files is one job, with a key of its own. */
function resultsOf(jobs: Uint8Array[][], maxKills: number): Promise<{ results: string[]; kills: number }> {
  return withScratchFolder(async (data) => {
    const deadline = AbortSignal.timeout(DEADLINE_MS);
    let server = await ServerProcess.start(data);
    try {
      const paths = await Promise.all(jobs.map((files, key) => server.client(key).submit(files)));
      const reach = (progress: number) =>
        Promise.all(paths.map((path, key) => server.client(key).waitFor(path, progress, deadline)));
      let kills = 0;
      for (; kills < maxKills; kills++) {
        if ((await reach((0.85 * kills) / maxKills)).every(hasEnded)) break;
        await server.stop("SIGKILL");
        server = await ServerProcess.start(data);
      }
      await reach(1);
      const results = jobs.flatMap((files, key) =>
        files.map((_, i) => server.client(key).text(`${paths[key]}/files/${i}`)),
      );
      return { results: await Promise.all(results), kills };
    } finally {
      await server.stop("SIGTERM");
    }
  });
}
