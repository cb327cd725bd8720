import { type SetOptions, writeSet } from "../src/synth/set/write-set.ts";
import { timed } from "./command.ts";
import { withScratchFolder } from "./scratch.ts";

const RUNS: (Omit<SetOptions, "out"> & { count: number })[] = [
  { kind: "math", count: 3000 },
  { kind: "math", count: 600, look: "photo" },
  { kind: "exam", count: 40 },
];
const WORKERS = 2;

/** Writes whole sets on two threads, start-up and index files included. `scale` makes the runs longer. */
export async function benchSynth(scale = 1): Promise<void> {
  for (const run of RUNS) {
    const count = Math.ceil(run.count * scale);
    const peaks = [0, 0];
    const onProgress = (done: number) => {
      const half = done > count / 2 ? 1 : 0;
      peaks[half] = Math.max(peaks[half], process.memoryUsage.rss());
    };
    const used = process.cpuUsage();
    const { seconds } = await withScratchFolder((out) =>
      timed(() => writeSet({ ...run, count, out, workers: WORKERS, onProgress })),
    );
    const { user, system } = process.cpuUsage(used);
    const result = {
      ...run,
      count,
      perSecond: Number((count / seconds).toFixed(2)),
      cpuMsEach: Math.round((user + system) / 1000 / count),
      peakMbByHalf: peaks.map((bytes) => Math.round(bytes / 2 ** 20)),
    };
    console.log(JSON.stringify(result));
  }
}
