import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { packageFile } from "../base/package-files.ts";

/** Runs a program to its end, and gives what it printed. */
export async function run(program: string, args: string[], cwd?: string): Promise<string> {
  return (await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 30 })).stdout;
}

/** Runs our own command. `nodeFlags` go to Node. */
export function runInkgraph(args: string[], nodeFlags: string[] = []): Promise<string> {
  return run(process.execPath, [...nodeFlags, packageFile("bin/inkgraph.js"), ...args]);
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
