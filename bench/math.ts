import { readFile } from "node:fs/promises";
import { packageFile } from "../src/base/package-files.ts";
import { median, quantile } from "../src/base/stats.ts";
import { Inkgraph } from "../src/engine/inkgraph.ts";
import { loadMathSet } from "../src/eval/math-set.ts";
import { timeInference } from "./inference.ts";

const WARM_UP_READINGS = 50;
const FIXTURE_REPEATS = 200;

/** Milliseconds a formula, warm, from bytes to result: on a labelled set, or else on the fixtures. */
export async function benchMath(folder?: string): Promise<void> {
  const repeated = (name: string) => Array<string>(FIXTURE_REPEATS).fill(packageFile(`fixtures/math/${name}`));
  const sets = folder
    ? { [folder]: (await loadMathSet(folder)).map(({ path }) => path) }
    : { strokes: repeated("square.inkml"), image: repeated("fraction.png") };
  const engine = new Inkgraph({ workers: 1 });
  for (const [name, paths] of Object.entries(sets)) {
    for (const path of paths.slice(0, WARM_UP_READINGS)) await engine.math(path);
    const inference = timeInference();
    const [wall, cpu]: number[][] = [[], []];
    for (const path of paths) {
      const bytes = await readFile(path);
      const [started, used] = [performance.now(), process.cpuUsage()];
      await engine.math(bytes);
      const { user, system } = process.cpuUsage(used);
      wall.push(performance.now() - started);
      cpu.push((user + system) / 1000);
    }
    const [typical, slow, busy] = [median(wall), quantile(wall, 0.95), median(cpu)].map((ms) => ms.toFixed(1));
    console.log(`${name}: median ${typical} ms, 95th percentile ${slow} ms, median processor time ${busy} ms`);
    console.log(inference.report());
  }
  await engine.close();
}
