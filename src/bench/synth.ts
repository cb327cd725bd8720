import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type SetOptions, writeSet } from "../synth/set/write-set.ts";

const RUNS: (Omit<SetOptions, "out"> & { count: number })[] = [
  { kind: "math", count: 3000 },
  { kind: "math", count: 600, look: "photo" },
  { kind: "exam", count: 40 },
];
const WORKERS = 2;

/** Writes whole sets on two threads, start-up and index files included. `scale` makes the runs longer. */
export async function benchSynth(scale = 1): Promise<void> {
  for (const run of RUNS) {
    const out = await mkdtemp(join(tmpdir(), "inkgraph-bench-"));
    const count = Math.ceil(run.count * scale);
    const peaks = [0, 0];
    const onProgress = (done: number) => {
      const half = done > count / 2 ? 1 : 0;
      peaks[half] = Math.max(peaks[half], process.memoryUsage.rss());
    };
    const [started, used] = [performance.now(), process.cpuUsage()];
    await writeSet({ ...run, count, out, workers: WORKERS, onProgress }).finally(() => {
      const { user, system } = process.cpuUsage(used);
      const result = {
        ...run,
        count,
        perSecond: Number(((1000 * count) / (performance.now() - started)).toFixed(2)),
        cpuMsEach: Math.round((user + system) / 1000 / count),
        peakMbByHalf: peaks.map((bytes) => Math.round(bytes / 2 ** 20)),
      };
      console.log(JSON.stringify(result));
      return rm(out, { recursive: true });
    });
  }
}
