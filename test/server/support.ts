import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { pino } from "pino";
import { onTestFinished, vi } from "vitest";
import { startServer } from "../../src/service/server/serve.ts";
import { COMMAND, tempFolder } from "../support.ts";

export const eventually = (check) => vi.waitFor(check, { timeout: 150_000, interval: 50 });
export const hasProgram = (name) => spawnSync(name, ["--version"]).status === 0;

export const DEFAULTS = {
  host: "127.0.0.1",
  port: 0,
  keys: [],
  jobs: true,
  workers: 1,
  stallSeconds: 120,
  retentionHours: 1,
  rateLimit: 0,
  maxQueued: 100,
  maxWaiting: 10,
  log: pino({ level: "silent" }),
};

export const SCRIPTED = { runnerEntry: fileURLToPath(new URL("scripted-runner.js", import.meta.url)) };

/** A file for the scripted runner, and the note in which the runner says what it did. */
export function scripted(script) {
  const path = join(tempFolder(), "note");
  writeFileSync(path, "");
  return {
    path,
    content: `%PDF-1.4 ${script} ${path}`,
    events: () => readFileSync(path, "utf8").split("\n").filter(Boolean),
    release: () => writeFileSync(path, "go\n", { flag: "a" }),
  };
}

export function form(fields, files) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  for (const [name, content] of files) body.append("file", new Blob([content]), name);
  return body;
}

export async function unzip(response) {
  const entries = Object.entries(unzipSync(new Uint8Array(await response.arrayBuffer())));
  return Object.fromEntries(entries.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

export function clientOf(url, key) {
  const call = (method, path, body, headers) =>
    fetch(url + path, { method, body, headers: { ...(key && { Authorization: `Bearer ${key}` }), ...headers } });
  const client = {
    url,
    call,
    get: (path, headers) => call("GET", path, undefined, headers),
    post: (path, body, headers) => call("POST", path, body, headers),
    json: async (path) => (await client.get(path)).json(),
    /** Starts an exam job, and gives its address. */
    submit: async (files, fields) =>
      (await client.post("/v1/jobs", form({ kind: "exam", ...fields }, files))).headers.get("Location"),
    ended: (job) =>
      eventually(async () => {
        const state = await client.json(job);
        if (!["done", "failed"].includes(state.status)) throw new Error(JSON.stringify(state));
        return state;
      }),
  };
  return client;
}

/** A server in this process, on scripted runners, for the current test. */
export async function serve(settings = {}) {
  const server = await startServer({ ...DEFAULTS, ...SCRIPTED, data: settings.data ?? tempFolder(), ...settings });
  let closing = null;
  const close = () => {
    closing ??= server.close();
    return closing;
  };
  onTestFinished(close);
  return { ...clientOf(server.url, settings.keys?.[0]), close };
}

/** Starts a program for the current test, and waits for it to print `ready`. */
export async function launch(program, args, ready, env) {
  const child = spawn(program, args, {
    env: { ...process.env, REDIS_URL: "", ...env },
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  const stop = (signal = "SIGKILL") => child.kill(signal) && exited;
  onTestFinished(() => stop());
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  return { match: await vi.waitUntil(() => ready.exec(output), { timeout: 120_000 }), stop };
}

/** The real `inkgraph serve` or `inkgraph worker`, in a process of its own. */
export async function launchCommand(args, redisUrl = "") {
  const { match, stop } = await launch(process.execPath, [COMMAND, ...args], /(http\S+|taking jobs)\n/, {
    REDIS_URL: redisUrl,
  });
  return { ...clientOf(match[1]), stop };
}

/** A real Redis on loopback, which forgets everything when it stops. */
export async function launchRedis(...settings) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const args = ["--port", String(port), "--bind", "127.0.0.1", "--save", "", "--dir", tempFolder(), ...settings];
  const redis = {
    url: `redis://127.0.0.1:${port}`,
    start: async () => Object.assign(redis, await launch("redis-server", args, /Ready to accept/)),
  };
  return redis.start();
}
