import { join } from "node:path";
import { packageFile } from "../src/base/package-files.ts";
import { sum } from "../src/base/stats.ts";
import { Inkgraph } from "../src/engine/inkgraph.ts";
import { timeInference } from "./inference.ts";
import { pagesIn } from "./pages.ts";

/** Seconds a page by stage, and peak memory. The models' loading is counted in. */
export async function benchExam(folder?: string): Promise<void> {
  const data = process.env.INKGRAPH_DATA;
  const paths = await pagesIn(folder ?? (data ? join(data, "dev/exams-zh") : packageFile("fixtures/exam")));
  const engine = new Inkgraph();
  const byStage = new Map<string, number>();
  const inference = timeInference();
  const files: { seconds: number; pages: number }[] = [];
  for (const path of paths) {
    const start = performance.now();
    const { result } = await engine.exam(path, {
      onProgress: ({ stage, seconds }) => byStage.set(stage, (byStage.get(stage) ?? 0) + seconds),
    });
    files.push({ seconds: (performance.now() - start) / 1000, pages: result.pages.length });
  }
  await engine.close();

  const pages = sum(files.map((file) => file.pages));
  const print = (label: string, seconds: number) => console.log(`${label.padEnd(16)} ${seconds.toFixed(2)} s`);
  console.log(`exam: ${pages} pages; a page takes`);
  for (const [stage, seconds] of byStage) print(stage, seconds / pages);
  print("in all", sum(files.map(({ seconds }) => seconds)) / pages);
  print("at the slowest", Math.max(...files.map((file) => file.seconds / file.pages)));
  console.log(inference.report());
  console.log(`${"peak memory".padEnd(16)} ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
}
