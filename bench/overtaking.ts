import { longPdf } from "./pages.ts";
import type { ServerProcess } from "./server-process.ts";

const BACKLOG = 20;
const MOST_PAGES = 3;
const DEADLINE_MS = 10 * 60_000;

/** One key sends many pages, and then another sends one. Prints how many pages are read before that one is under way. */
export async function benchOvertaking(server: ServerProcess): Promise<void> {
  const [first, second, page] = [server.client(0), server.client(1), await longPdf(1)];
  const deadline = AbortSignal.timeout(DEADLINE_MS);
  const backlogs = { files: Array.from({ length: BACKLOG }, () => page), "one PDF": [await longPdf(BACKLOG)] };
  for (const [shape, files] of Object.entries(backlogs)) {
    const long = await first.submit(files);
    const before = await first.waitFor(long, 0.01, deadline);
    const [short, start] = [await second.submit([page]), performance.now()];
    await second.waitFor(short, 0.01, deadline);
    const seconds = (performance.now() - start) / 1000;
    const pages = Math.ceil(BACKLOG * ((await first.stateOf(long)).progress - before.progress) - 1e-9);
    console.log(
      `behind ${BACKLOG} pages as ${shape}, another key's page starts within ${pages}, in ${seconds.toFixed(1)} s`,
    );
    if (pages > MOST_PAGES) process.exitCode = 1;
    await first.fetch(long, { method: "DELETE" });
    await second.waitFor(short, 1, deadline);
  }
}
