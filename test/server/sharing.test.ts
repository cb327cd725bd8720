import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Lane } from "../../src/service/runners/lane.ts";
import { Turns } from "../../src/service/runners/turns.ts";
import { fixture, isAvailable, seeded, tempFolder } from "../support.ts";
import { clientOf, eventually, form, hasProgram, launchRedis, scripted, serve } from "./support.ts";

const hasRedis = isAvailable(hasProgram("redis-server"), "the tests on Redis", "install redis-server");
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

it("whoever waits is served within one round of the owners, and of that owner's jobs", () => {
  const claims = fc.array(fc.record({ owner: fc.constantFrom("a", "b", "c"), job: fc.constantFrom("1", "2") }));
  fc.assert(
    fc.property(fc.array(claims, { minLength: 20 }), (arrivals) => {
      const [turns, waiting, unserved] = [new Turns(), new Set(), new Map()];
      for (const arrived of arrivals) {
        for (const claim of arrived) waiting.add({ ...claim });
        const next = turns.next(waiting);
        if (!next) continue;
        expect(next).toBe([...waiting].find(({ owner, job }) => owner === next.owner && job === next.job));
        const own = [...waiting].filter(({ owner }) => owner === next.owner).map(({ owner, job }) => owner + job);
        for (const name of new Set([...[...waiting].map(({ owner }) => owner), ...own])) {
          const isServed = [next.owner, next.owner + next.job].includes(name);
          unserved.set(name, isServed ? 0 : (unserved.get(name) ?? 0) + 1);
          expect(unserved.get(name)).toBeLessThan(name.length === 1 ? 3 : 2);
        }
        waiting.delete(next);
      }
    }),
    seeded(100),
  );
});

describe.each(hasRedis ? ["SQLite", "Redis"] : ["SQLite"])("on %s", (queue) => {
  /** A server with one worker, and papers that all write to one note. */
  async function setUp(settings) {
    const redisUrl = queue === "Redis" ? (await launchRedis()).url : undefined;
    const one = await serve({ data: tempFolder(), redisUrl, keys: ["one", "two"], maxWaiting: 30, ...settings });
    const note = scripted("");
    const paper = (name, pages = 1) => [`${name}.pdf`, `%PDF-1.4 pages:${name}:${pages} ${note.path}`];
    return { one, two: clientOf(one.url, "two"), note, paper };
  }
  const asJob = async (client, files) => ({ job: await client.submit(files) });
  const directly = (client, [, content]) => ({ answer: client.post("/v1/exam", content) });
  const ended = async (client, { job, answer }) =>
    job ? (await client.ended(job)).status : (await answer).ok && "done";
  const inLane = (client, count) =>
    eventually(async () => expect(await (await client.get("/metrics")).text()).toContain(`{lane="slow"} ${count}\n`));

  const BACKLOGS = {
    "one job's files": (client, paper) => [
      asJob(
        client,
        times(20, (at) => paper(`a${at}`)),
      ),
    ],
    "a job each": (client, paper) => times(20, (at) => asJob(client, [paper(`a${at}`)])),
    "one file": (client, paper) => [asJob(client, [paper("a", 20)])],
    "one direct request": (client, paper) => [directly(client, paper("a", 20))],
    "a direct request each": async (client, paper) => {
      const sent = times(20, (at) => directly(client, paper(`a${at}`)));
      await inLane(client, 20);
      return sent;
    },
  };

  it.each([
    ...Object.keys(BACKLOGS).map((backlog) => ["another key's job", backlog]),
    ["another key's request", "one file"],
    ["another key's request", "a direct request each"],
    ["the same key's job", "one job's files"],
    ["the same key's job", "one file"],
  ])("%s starts within 3 pages of 20 sent as %s", async (late, backlog) => {
    const { one, two, note, paper } = await setUp();
    const sent = await Promise.all(await BACKLOGS[backlog](one, paper));
    await eventually(() => expect(note.events()).toHaveLength(1));
    const client = late.startsWith("another") ? two : one;
    const page = late.endsWith("job") ? await asJob(client, [paper("b")]) : directly(client, paper("b"));
    if (page.answer || sent[0].answer) await inLane(one, backlog === "a direct request each" ? 21 : 2);
    note.release();

    expect(await ended(client, page)).toBe("done");
    for (const work of sent) expect(await ended(one, work)).toBe("done");
    const pages = note.events().filter((event) => event !== "go");
    expect(pages).toHaveLength(21);
    expect(pages.indexOf("b")).toBeLessThan(3);
  });

  it("long papers may take more turns than a worker may die", async () => {
    const { one, two, note, paper } = await setUp();
    const jobs = [await one.submit([paper("a", 40)]), await two.submit([paper("b", 40)])];
    note.release();
    expect([(await one.ended(jobs[0])).status, (await two.ended(jobs[1])).status]).toEqual(["done", "done"]);
  });

  it("a key that fills the queue locks only itself out", async () => {
    const { one, two } = await setUp({ maxQueued: 1 });
    const statusOf = async (client) =>
      (await client.post("/v1/jobs", form({ kind: "exam" }, [["a.pdf", scripted("wait").content]]))).status;
    expect([await statusOf(one), await statusOf(one), await statusOf(two), await statusOf(two)]).toEqual([
      202, 503, 202, 503,
    ]);
  });
});

describe("direct requests", () => {
  it("of one key that fill the line lock only that key out", async () => {
    const [one, slow] = [await serve({ keys: ["one", "two"], maxWaiting: 0 }), scripted("wait")];
    const first = one.post("/v1/exam", slow.content);
    await eventually(() => expect(slow.events()).toEqual(["started"]));
    expect((await one.post("/v1/exam", slow.content)).status).toBe(503);
    const other = clientOf(one.url, "two").post("/v1/exam", slow.content);
    await eventually(async () => expect(await (await one.get("/metrics")).text()).toContain('{lane="slow"} 2'));
    slow.release();
    expect([(await first).status, (await other).status]).toEqual([200, 200]);
  });

  it("for real papers go on from where they gave way", async () => {
    const [server, paper] = [await serve({ runnerEntry: undefined }), readFileSync(fixture("exam/two-pages.pdf"))];
    const turns = vi.spyOn(Lane.prototype, "run");
    onTestFinished(() => turns.mockRestore());
    const [first, second] = await Promise.all(times(2, async () => (await server.post("/v1/exam", paper)).json()));
    expect([turns.mock.calls.length, first.questions.length]).toEqual([4, 6]);
    expect(second).toEqual(first);
  });

  it("for a formula do not wait for a style", async () => {
    const [server, note] = [await serve(), scripted("")];
    const samples = times(3, () => ({ strokes: [[[...Buffer.from(note.path)]]] }));
    const style = server.post("/v1/styles", JSON.stringify({ samples }));
    await eventually(() => expect(note.events()).toEqual(["sample 1"]));
    expect((await server.post("/v1/math", "{}")).status).toBe(200);
    note.release();
    expect((await (await style).json()).writers[0].samples).toHaveLength(3);
  });
});
