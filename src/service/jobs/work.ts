import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { InputError, messageOf } from "../../base/errors.ts";
import type { FileContents } from "../../base/write-files.ts";
import type { Lane } from "../runners/lane.ts";
import { GaveWay, RunnerLost, type Supervision } from "../runners/runner.ts";
import { isDiskFull } from "./data-folder.ts";
import type { JobFile } from "./job-file.ts";
import { GRAPH_FILE } from "./job-file.ts";
import type { Queue } from "./queue.ts";
import { asFileError, type FileError, hasEnded } from "./schema.ts";
import type { JobStore } from "./store.ts";
import { parseTicket } from "./ticket.ts";

/** How often a file may crash or hang a runner. */
const MAX_TRIES = 3;
/** How often the whole worker may die on a file without getting further: that is seldom the file's fault. */
const MAX_STARTS = 30;
const WATCH_MS = 500;

export interface Workplace {
  store: JobStore;
  queue: Queue;
  lane: Lane;
  log: Logger;
  /** Aborts when the process is stopping. The work in hand then goes back into the queue. */
  stopping: AbortSignal;
  onFinished(kind: string, outcome: string): void;
}

/** Gives a file its result or its error, unless it gives way first. Rejects only if the ticket should be tried again. */
export async function workOn(ticket: string, workplace: Workplace): Promise<"done" | "later"> {
  const { store, log, stopping } = workplace;
  const file = await store.fileFor(ticket);
  if (!file || hasEnded(await file.state())) return "done";
  const start = performance.now();
  try {
    const outcome = await watching(file, workplace, (context) => outcomeOf(file, workplace.lane, context));
    if ("files" in outcome) await file.finish(outcome.files);
    else await file.fail(outcome.error);
    const code = "error" in outcome ? outcome.error.code : "done";
    workplace.onFinished(file.job.kind, code);
    log.info(
      { ticket, kind: file.job.kind, outcome: code, ms: Math.round(performance.now() - start) },
      "file finished",
    );
    return "done";
  } catch (error) {
    // A job that was removed meanwhile may have had its work folder made again.
    if (!(await store.find(file.job.id))) return store.remove(file.job.id).then(() => "done");
    if (error instanceof GaveWay) return "later";
    if (!stopping.aborted) log.error({ ticket, error: messageOf(error) }, "file put back");
    throw error;
  }
}

type Outcome = { files: FileContents } | { error: FileError };

/** Runs `work` while noting its progress, and aborts it if the job is removed or the process stops. */
async function watching(
  file: JobFile,
  { store, queue, stopping }: Workplace,
  work: (context: Supervision) => Promise<Outcome>,
): Promise<Outcome> {
  stopping.throwIfAborted();
  if (await store.data.isFull()) throw new Error("the data folder's disk is full");
  const before = (await file.effort()) ?? { done: 0, starts: 0 };
  if (before.starts >= MAX_STARTS) {
    return { error: { code: "worker-lost", detail: `the worker stopped ${MAX_STARTS} times while reading this file` } };
  }
  await file.noteEffort({ ...before, starts: before.starts + 1 });

  const cancel = new AbortController();
  const stop = () => cancel.abort();
  let [done, noted] = [before.done, before.done];
  const onProgress = (share: number) => {
    done = Math.max(done, share);
  };
  // A job's own files need not take turns: they would only all finish later.
  const isWanted = async () =>
    (await queue.tickets("waiting").catch(() => [])).some((ticket) => parseTicket(ticket).job !== file.job.id);
  const watcher = (async () => {
    while (!cancel.signal.aborted) {
      if (!(await store.find(file.job.id))) return stop();
      if (done > noted) {
        noted = done;
        await file.noteEffort({ done, starts: 1 });
      }
      await sleep(WATCH_MS, null, { signal: cancel.signal });
    }
  })().catch(() => {});
  stopping.addEventListener("abort", stop);
  try {
    return await work({ signal: cancel.signal, onProgress, isWanted });
  } finally {
    stopping.removeEventListener("abort", stop);
    stop();
    await watcher;
    // A turn may be over before the watcher has looked, and must not count as a start that got nowhere.
    if (done > noted) await file.noteEffort({ done, starts: 1 }).catch(() => {});
  }
}

async function outcomeOf(file: JobFile, lane: Lane, context: Supervision): Promise<Outcome> {
  for (let tries = 1; ; tries++) {
    try {
      return { files: await read(file, lane, context) };
    } catch (error) {
      if (context.signal.aborted || error instanceof GaveWay || isDiskFull(error)) throw error;
      if (error instanceof InputError) return { error: asFileError(error) };
      if (tries < MAX_TRIES) continue;
      const code = error instanceof RunnerLost ? "worker-lost" : "internal";
      return { error: { code, detail: `the file could not be read in ${tries} tries: ${messageOf(error)}` } };
    }
  }
}

async function read(file: JobFile, lane: Lane, context: Supervision): Promise<FileContents> {
  const { inputPaths, stem, job } = file;
  const claim = { owner: job.owner, job: job.id };
  if (job.kind === "math") {
    const { result, labelGraph, picture } = await lane.run("math", inputPaths[0], claim, context);
    return [
      ["result.json", JSON.stringify(result)],
      [`${stem}.lg`, labelGraph],
      [`${stem}.graph.svg`, picture],
    ];
  }
  const input = { path: inputPaths, name: stem, pages: job.pages, cleaned: job.cleaned, resumeFolder: file.workFolder };
  const { result, auditLog, pictures, graph } = await lane.run("exam", input, claim, context);
  return [["result.json", JSON.stringify(result)], ["audit.jsonl", auditLog], [GRAPH_FILE, graph], ...pictures];
}
