import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import Database from "libsql";
import { pino } from "pino";
import { describe, expect, it, onTestFinished } from "vitest";
import { COMMAND, isAvailable, tempFolder } from "../support.ts";
import { clientOf, eventually, form, hasProgram, launch, launchRedis, scripted, serve, unzip } from "./support.ts";

const PAGE = ["a.pdf", "%PDF-1.4 fine"];
const inJob = (data, job, path) => join(data, job.replace("/v1/", ""), path);

/** A server with one file in hand, and one waiting. */
async function busy(settings) {
  const [server, slow] = [await serve(settings), scripted("wait")];
  const job = await server.submit([["slow.pdf", slow.content], PAGE]);
  await eventually(() => expect(slow.events()).toEqual(["started"]));
  return { server, slow, job };
}

describe("the queue's file", () => {
  const overwrite = (path, from) => writeFileSync(path, readFileSync(path).fill("junk", from), { flag: "r+" });

  it.each([
    ["is no database", (path) => writeFileSync(path, "junk".repeat(999))],
    ["is cut off", (path) => truncateSync(path, 5000)],
    ["has lost its pages", (path) => overwrite(path, 4096)],
  ])("is made anew if it %s", async (_, damage) => {
    const data = tempFolder();
    const { server, slow, job } = await busy({ data });
    await server.close();
    // A copy, since this process may hold the first file open still.
    const copy = tempFolder();
    cpSync(join(data, "jobs"), join(copy, "jobs"), { recursive: true });
    const database = new Database(join(data, "queue.sqlite"));
    database.exec(`VACUUM INTO '${join(copy, "queue.sqlite")}'`);
    database.close();
    damage(join(copy, "queue.sqlite"));
    slow.release();
    const again = await serve({ data: copy });
    expect((await again.ended(job)).files).toMatchObject([{ status: "done" }, { status: "done" }]);
  });

  it("is made anew if it is damaged under a running server", async () => {
    const data = tempFolder();
    const { server, slow, job } = await busy({ data });
    for (const name of readdirSync(data).filter((name) => name.startsWith("queue"))) overwrite(join(data, name), 0);
    expect((await server.get("/healthz")).status).toBe(200);
    const later = await server.submit([PAGE]);
    slow.release();
    for (const one of [job, later]) expect(await server.ended(one)).toMatchObject({ status: "done" });
  });

  it("may hold tickets with no owner, whose files are still read once", async () => {
    const data = tempFolder();
    const { server, slow, job } = await busy({ data });
    await server.close();
    const database = new Database(join(data, "queue.sqlite"));
    database.exec("UPDATE tickets SET ticket = replace(ticket, '.anyone', '')");
    database.close();
    const again = await serve({ data, workers: 2 });
    await eventually(() => expect(slow.events().at(-1)).toBe("started"));
    slow.release();
    expect(await again.ended(job)).toMatchObject({ status: "done" });
    expect(slow.events()).toEqual(["started", "cancelled", "started", "go"]);
  });

  it("is done without if it cannot be written", async () => {
    const data = tempFolder();
    mkdirSync(join(data, "queue.sqlite"));
    const server = await serve({ data });
    expect(await server.ended(await server.submit([PAGE]))).toMatchObject({ status: "done" });
  });
});

describe("a job whose record is cut off", () => {
  it.each([
    [150, 404],
    [0, 422],
  ])("at byte %i says so, and can be deleted; another key gets %i", async (length, othersStatus) => {
    const data = tempFolder();
    const server = await serve({ data, keys: ["one", "two"] });
    const job = await server.submit([PAGE]);
    await server.ended(job);
    truncateSync(inJob(data, job, "job.json"), length);
    expect(await server.json(job)).toMatchObject({
      status: 422,
      detail: expect.stringContaining("job.json is damaged"),
    });
    expect((await clientOf(server.url, "two").get(job)).status).toBe(othersStatus);
    expect((await server.call("DELETE", job)).status).toBe(204);
    expect(readdirSync(join(data, "jobs"))).toEqual([]);
  });

  it("leaves the queue, and expires", async () => {
    const data = tempFolder();
    const { server, job } = await busy({ data });
    await server.close();
    truncateSync(inJob(data, job, "job.json"), 20);
    const again = await serve({ data, retentionHours: 3e-4 });
    await eventually(async () => expect(await (await again.get("/metrics")).text()).toContain("queued_files 0"));
    await eventually(() => expect(existsSync(inJob(data, job, ""))).toBe(false));
  });
});

describe("a job's zip", () => {
  it("loses only the files whose results are damaged", async () => {
    const data = tempFolder();
    const server = await serve({ data });
    const job = await server.submit([PAGE, ["b.pdf", PAGE[1]], ["c.pdf", "%PDF-1.4 damaged"]]);
    await server.ended(job);
    for (const path of ["results/1/result.json", "results/2/error.json"]) truncateSync(inJob(data, job, path), 9);
    const zip = await unzip(await server.get(`${job}/result`));
    expect(Object.keys(zip).sort()).toEqual(["a.audit.jsonl", "a.json", "a.md", "b.error.json", "c.error.json"]);
    expect(await server.json(`${job}/files/1`)).toMatchObject({ status: 422, code: "unreadable" });
  });

  it("keeps an error apart from a result that has its name", async () => {
    const server = await serve();
    const job = await server.submit([
      ["a.pdf", "%PDF-1.4 damaged"],
      ["A.error.pdf", PAGE[1]],
    ]);
    await server.ended(job);
    const zip = await unzip(await server.get(`${job}/result`));
    expect(JSON.parse(zip["A.error.json"]).questions).toHaveLength(1);
    expect(JSON.parse(zip["a.error-2.json"]).code).toBe("unreadable");
  });
});

const OWN_MOUNTS = ["--map-root-user", "--mount"];
const canMount = spawnSync("unshare", [...OWN_MOUNTS, "true"]).status === 0;

describe.runIf(isAvailable(canMount, "the tests on a full disk", "they need unshare"))("the server starts", () => {
  it.each([
    ["bytes", "size=4k"],
    ["inodes", "size=50m,nr_inodes=2"],
  ])("on a disk with no %s left, and says that it is full", async (_, size) => {
    const disk = tempFolder();
    const script = `mount -t tmpfs -o ${size} none "$0" && echo full >"$0/filler" && exec "$@"`;
    const command = [process.execPath, COMMAND, "serve", "--port", "0", "--data", join(disk, "data")];
    const { match } = await launch("unshare", [...OWN_MOUNTS, "sh", "-c", script, disk, ...command], /(http\S+)\n/);
    const client = clientOf(match[1]);
    expect(await client.json("/healthz")).toMatchObject({ status: 507, code: "disk-full" });
    expect((await client.post("/v1/jobs", form({ kind: "exam" }, [PAGE]))).status).toBe(507);
  });
});

describe.runIf(isAvailable(hasProgram("redis-server"), "the tests on Redis", "install redis-server"))("Redis", () => {
  it.each([
    ["its list of waiting tickets", "*:wait"],
    ["the tickets themselves", "*.anyone"],
    ["everything", "*"],
  ])("may evict %s", async (_, pattern) => {
    const { url } = await launchRedis();
    const { server, slow, job } = await busy({ redisUrl: url });
    const redis = new Redis(url);
    onTestFinished(() => redis.disconnect());
    await redis.del(await redis.keys(pattern));
    slow.release();
    expect((await server.ended(job)).files).toMatchObject([{ status: "done" }, { status: "done" }]);
  });

  it.each([
    ["allkeys-lru", 1],
    ["noeviction", 0],
  ])("with the policy %s gets %i warnings", async (policy, count) => {
    const [{ url }, lines] = [await launchRedis("--maxmemory-policy", policy), []];
    await serve({ redisUrl: url, log: pino({ level: "warn" }, { write: (line) => lines.push(line) }) });
    expect(lines.filter((line) => line.includes("noeviction"))).toHaveLength(count);
  });
});
