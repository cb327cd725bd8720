import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { DataFolder } from "../../src/service/jobs/data-folder.ts";
import { JobFile } from "../../src/service/jobs/job-file.ts";
import { stemsOf } from "../../src/service/jobs/names.ts";
import { startWorker } from "../../src/service/server/serve.ts";
import { fixture, isAvailable, seeded, tempFolder } from "../support.ts";
import {
  DEFAULTS,
  eventually,
  form,
  hasProgram,
  launchCommand,
  launchRedis,
  SCRIPTED,
  scripted,
  serve,
  unzip,
} from "./support.ts";

const hasRedis = isAvailable(hasProgram("redis-server"), "the tests on Redis", "install redis-server");
const page = (script) => `%PDF-1.4 ${script}`;

describe.each(hasRedis ? ["SQLite", "Redis"] : ["SQLite"])("jobs on %s", (queue) => {
  const place = async () => ({
    data: tempFolder(),
    redisUrl: queue === "Redis" ? (await launchRedis()).url : undefined,
  });

  it("report their progress as events, and end in a zip", async () => {
    const [server, slow] = [await serve(await place()), scripted("wait")];
    const job = await server.submit([
      ["a.pdf", page("first")],
      ["a.pdf", slow.content],
    ]);
    const events = (await server.get(`${job}/events`)).body.pipeThrough(new TextDecoderStream());
    expect((await server.get(`${job}/result`)).status).toBe(409);

    let stream = "";
    for await (const chunk of events) {
      stream += chunk;
      if (stream.includes('"status":"running","progress":0.75')) slow.release();
    }
    expect(JSON.parse(stream.trim().split("data: ").at(-1))).toMatchObject({ status: "done", progress: 1 });
    const zip = await unzip(await server.get(`${job}/result`));
    expect([zip["a.md"], zip["a-2.md"]]).toEqual([expect.stringContaining("first"), expect.stringContaining("wait")]);
  });

  it("let a file that crashes, hangs or is damaged fail alone, after bounded tries", async () => {
    const server = await serve({ ...(await place()), stallSeconds: 4, workers: 2 });
    const files = ["hang", "crash", "damaged", "fine"].map(scripted);
    const job = await server.submit(files.map(({ content }, i) => [`${i}.pdf`, content]));
    const state = await server.ended(job);
    expect(state.files.map(({ error, status }) => error?.code ?? status)).toEqual([
      "worker-lost",
      "worker-lost",
      "unreadable",
      "done",
    ]);
    expect(state.files[0].error.detail).toMatch(/3 tries: it made no progress/);
    expect(files[2].events()).toEqual(["started"]);
    expect(Object.keys(await unzip(await server.get(`${job}/result`)))).toEqual(
      expect.arrayContaining(["1.error.json", "3.json"]),
    );
  });

  it("are cancelled and removed by DELETE", async () => {
    const [where, running, waiting] = [await place(), scripted("wait"), scripted("fine")];
    const server = await serve(where);
    const job = await server.submit([
      ["a.pdf", running.content],
      ["b.pdf", waiting.content],
    ]);
    await eventually(() => expect(running.events()).toEqual(["started"]));
    expect((await server.call("DELETE", job)).status).toBe(204);
    await eventually(() => expect(running.events()).toContain("cancelled"));
    await server.close();
    expect([readdirSync(join(where.data, "jobs")), waiting.events()]).toEqual([[], []]);
  });

  it("are removed when their retention time is up, but not while unfinished", async () => {
    const [server, slow] = [await serve({ ...(await place()), retentionHours: 1e-4, workers: 2 }), scripted("wait")];
    const unfinished = await server.submit([["a.pdf", slow.content]]);
    const finished = await server.submit([["b.pdf", page("fine")]]);
    await eventually(async () => expect((await server.get(finished)).status).toBe(404));
    expect((await server.get(unfinished)).status).toBe(200);
  });

  it("are refused with Retry-After when the queue is full", async () => {
    const server = await serve({ ...(await place()), maxQueued: 1 });
    await server.submit([["a.pdf", scripted("wait").content]]);
    const response = await server.post("/v1/jobs", form({ kind: "exam" }, [["b.pdf", page("fine")]]));
    expect([response.status, response.headers.get("Retry-After")]).toEqual([503, "5"]);
  });

  it("go back into the queue at shutdown", async () => {
    const [where, slow] = [await place(), scripted("wait")];
    const first = await serve(where);
    const job = await first.submit([["a.pdf", slow.content]]);
    await eventually(() => expect(slow.events()).toEqual(["started"]));
    await first.close();
    slow.release();
    expect(await (await serve(where)).ended(job)).toMatchObject({ status: "done" });
  });

  it("survive kill -9 in the middle of a file, and yield one result", async () => {
    const { data, redisUrl } = await place();
    const start = () => launchCommand(["serve", "--port", "0", "--data", data, "--workers", "1"], redisUrl);
    const first = await start();
    const job = await first.submit([["quiz.pdf", readFileSync(fixture("exam/two-pages.pdf"))]]);
    await eventually(async () => expect((await first.json(job)).progress).toBeGreaterThan(0.4));
    await first.stop("SIGKILL");

    const second = await start();
    await second.ended(job);
    const zip = await unzip(await second.get(`${job}/result`));
    expect(Object.keys(zip).sort()).toEqual(["quiz.audit.jsonl", "quiz.json", "quiz.md"]);
    expect(JSON.parse(zip["quiz.json"]).questions).toHaveLength(6);
    expect(await second.stop("SIGTERM")).toEqual([0, null]);
  });

  it("wait out a full disk, say so, and leave stored results whole", async () => {
    const [server, slow] = [await serve(await place()), scripted("wait")];
    const stored = await server.submit([["a.pdf", page("kept")]]);
    await server.ended(stored);
    const caught = await server.submit([["b.pdf", slow.content]]);
    await eventually(() => expect(slow.events()).toEqual(["started"]));

    onTestFinished(() => vi.restoreAllMocks());
    vi.spyOn(DataFolder.prototype, "isFull").mockResolvedValue(true);
    const finish = vi
      .spyOn(JobFile.prototype, "finish")
      .mockRejectedValue(Object.assign(new Error("full"), { code: "ENOSPC" }));
    slow.release();
    await eventually(() => expect(finish).toHaveBeenCalled());
    expect(await server.json(caught)).toMatchObject({ status: "running", stalled: { code: "disk-full" } });
    expect((await server.post("/v1/jobs", form({ kind: "exam" }, [["c.pdf", page("fine")]]))).status).toBe(507);
    expect((await unzip(await server.get(`${stored}/result`)))["a.md"]).toContain("kept");

    vi.restoreAllMocks();
    expect(await server.ended(caught)).toMatchObject({ status: "done" });
  });
});

describe.runIf(hasRedis)("with Redis", () => {
  it("a worker that is killed leaves its file to another", async () => {
    const where = { data: tempFolder(), redisUrl: (await launchRedis()).url };
    const server = await serve({ ...where, jobs: false });
    const doomed = await launchCommand(["worker", "--data", where.data, "--workers", "1"], where.redisUrl);
    const job = await server.submit([["quiz.pdf", readFileSync(fixture("exam/two-pages.pdf"))]]);
    await eventually(async () => expect((await server.json(job)).status).toBe("running"));
    await doomed.stop("SIGKILL");
    const other = await startWorker({ ...DEFAULTS, ...where, runnerEntry: undefined });
    onTestFinished(() => other.close());
    expect(await server.ended(job)).toMatchObject({ status: "done" });
  });

  it("its loss is a clear error, and the jobs that it forgot are queued again", async () => {
    const [redis, slow, data] = [await launchRedis(), scripted("wait"), tempFolder()];
    const server = await serve({ data, redisUrl: redis.url });
    const job = await server.submit([
      ["a.pdf", page("kept")],
      ["b.pdf", slow.content],
      ["c.pdf", page("later")],
    ]);
    await eventually(() => expect(slow.events()).toEqual(["started"]));
    await redis.stop();

    await eventually(async () =>
      expect(await server.json("/healthz")).toMatchObject({ status: 503, code: "queue-unavailable" }),
    );
    expect((await server.post("/v1/jobs", form({ kind: "exam" }, [["d.pdf", page("fine")]]))).status).toBe(503);
    expect(await server.json(job)).toMatchObject({ stalled: { code: "queue-unavailable" } });
    expect((await server.json(`${job}/files/0`)).questions[0].text).toBe("kept");
    expect(readdirSync(join(data, "jobs"))).toHaveLength(1);

    slow.release();
    await redis.start();
    expect((await server.ended(job)).files.map(({ status }) => status)).toEqual(["done", "done", "done"]);
  });

  it("a server does not start without it", async () => {
    const redis = await launchRedis();
    await redis.stop();
    await expect(startWorker({ ...DEFAULTS, ...SCRIPTED, data: tempFolder(), redisUrl: redis.url })).rejects.toThrow(
      /Redis cannot be reached/,
    );
  });
});

describe("stored jobs", () => {
  it("keep corrections through a restart, with the reading in the audit log", async () => {
    const data = tempFolder();
    const first = await serve({ data });
    const job = await first.submit([["a.pdf", page("misread")]]);
    await first.ended(job);
    for (const text of ["draft", "Pick one\n\nA. $x^2$\n\nB. 4"])
      await first.call("PATCH", `${job}/files/0/questions/0`, JSON.stringify({ text }));
    expect((await first.call("PATCH", `${job}/files/0/questions/7`, '{"text":""}')).status).toBe(404);
    const macro = await first.call("PATCH", `${job}/files/0/questions/0`, JSON.stringify({ text: "$\\def\\a{x}\\a$" }));
    expect(await macro.json()).toMatchObject({ status: 400, detail: "text: macros are not allowed: \\def" });
    await first.close();

    const zip = await unzip(await (await serve({ data })).get(`${job}/result`));
    expect(JSON.parse(zip["a.json"]).questions[0]).toMatchObject({
      status: "ok",
      corrected: true,
      stem: "Pick one",
      options: [{ text: "$x^2$" }, { label: "B" }],
    });
    expect(zip["a.md"]).toContain("**1.** Pick one");
    expect(
      zip["a.audit.jsonl"]
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => JSON.parse(line).from.text),
    ).toEqual(["misread", "draft"]);
  });

  it("of format 1 open whole", async () => {
    const data = tempFolder();
    cpSync(fixture("data-folder-1"), data, { recursive: true });
    const [id] = readdirSync(join(data, "jobs"));
    const server = await serve({ data, retentionHours: 1e6, runnerEntry: undefined });
    expect((await server.json(`/v1/jobs/${id}`)).files.map(({ status }) => status)).toEqual(["done", "failed"]);
    const zip = await unzip(await server.get(`/v1/jobs/${id}/result`));
    expect(Object.keys(zip).sort()).toEqual([
      "cut.error.json",
      "english.audit.jsonl",
      "english.figure-1.png",
      "english.json",
      "english.md",
    ]);
    expect(zip["english.md"]).toContain("**2.** A fortnight has ____ days.");
    const found = await server.post(`/v1/jobs/${id}/files/0/find`, JSON.stringify({ query: "prime number" }));
    expect((await found.json()).matches).toMatchObject([{ question: "1", text: "prime number" }]);
  });

  it("give any file names stems that are unique and lead nowhere", () => {
    const names = fc
      .array(fc.constantFrom("..", ".", "/", "\\", "a", "A", "\n", "\u202e", '"', "con", ".pdf", "卷"))
      .map((parts) => parts.join(""));
    fc.assert(
      fc.property(fc.array(names), (uploaded) => {
        const stems = stemsOf(uploaded);
        expect(new Set(stems.map((stem) => stem.toLowerCase())).size).toBe(uploaded.length);
        for (const stem of stems) expect(stem).toMatch(/^(?!\.|con$)[\w.卷-]+$/);
      }),
      seeded(300),
    );
  });
});
