import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { packageFile } from "../src/base/package-files.ts";

/** Runs a program to its end, and gives what it printed. */
export async function run(program: string, args: string[], cwd?: string): Promise<string> {
  return (await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 30 })).stdout;
}

/** Runs our own command. `nodeFlags` go to Node. */
export function runInkgraph(args: string[], nodeFlags: string[] = []): Promise<string> {
  return run(process.execPath, [...nodeFlags, packageFile("bin/inkgraph.js"), ...args]);
}

/** The time and peak memory of one run of our command. */
export async function measureInkgraph(args: string[]): Promise<{ seconds: number; megabytes: number }> {
  const report = 'process.on("exit", () => console.log(process.resourceUsage().maxRSS))';
  const { result, seconds } = await timed(() => runInkgraph(args, ["--import", `data:text/javascript,${report}`]));
  return { seconds, megabytes: Math.round(Number(result.trimEnd().split("\n").at(-1)) / 1024) };
}

export async function timed<T>(work: () => Promise<T>): Promise<{ result: T; seconds: number }> {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

export function jsonLines<T>(text: string): T[] {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
