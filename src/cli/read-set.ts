import { messageOf } from "../base/errors.ts";
import { startedAhead } from "./ahead.ts";
import { ProgressLine } from "./progress.ts";

/** Reads each item of a labelled set, with progress. One that fails is reported, and has no reading. */
export async function readSet<Item extends { path: string }, Reading>(
  set: readonly Item[],
  atOnce: number,
  read: (item: Item) => Promise<Reading>,
): Promise<(Reading | undefined)[]> {
  const line = new ProgressLine();
  const readings: (Reading | undefined)[] = [];
  for (const [item, started] of startedAhead(set, atOnce, read)) {
    line.update(`[${readings.length + 1}/${set.length}] ${item.path}`);
    const reading = await started.catch((error) => {
      line.say(`inkgraph: ${item.path}: ${messageOf(error)}`);
      process.exitCode = 1;
      return undefined;
    });
    readings.push(reading);
  }
  line.clear();
  return readings;
}
