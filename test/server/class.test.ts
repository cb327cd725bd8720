import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { replayAudit } from "../../src/index.ts";
import { answeredPages } from "../exam/class-papers.ts";
import { fixture } from "../support.ts";
import { form, scripted, serve, unzip } from "./support.ts";

const REAL = { runnerEntry: undefined };

describe("a class job", () => {
  it("gives the table and the mistakes, and follows a corrected answer", async () => {
    const server = await serve(REAL);
    const body = form({ kind: "class" }, [
      ["one.pdf", await answeredPages(["42", "1/2"])],
      ["two.pdf", await answeredPages(["47", "0.5"])],
      ["three.pdf", "%PDF-1.4 cut off"],
    ]);
    body.set("key", new Blob(["1,42\n2,\\frac12"]), "key.csv");
    const job = (await server.post("/v1/jobs", body)).headers.get("Location");
    await server.ended(job);
    expect(await server.json(`${job}/class`)).toMatchObject({
      pupils: [{ total: 2 }, { total: 1 }],
      warnings: [expect.stringMatching(/^three /)],
    });
    expect((await unzip(await server.get(`${job}/files/1/mistakes`)))["word/document.xml"]).toContain(
      "Six times seven",
    );

    const changed = await server.call("PATCH", `${job}/files/1/questions/0`, '{"answer":"42"}');
    expect(await changed.json()).toMatchObject({
      answer: "42",
      answerStatus: "ok",
      text: expect.stringContaining("Six"),
    });
    expect(await (await server.get(`${job}/class.csv`)).text()).toContain("two,42,1,0.5,1,2,");
    const files = await unzip(await server.get(`${job}/files/1/zip`));
    expect(replayAudit(files["two.audit.jsonl"])).toEqual(JSON.parse(files["two.json"]));
    expect((await unzip(await server.get(`${job}/files/1/word`)))["word/document.xml"]).not.toContain(">47<");
  });

  it("is refused if its key cannot be read", async () => {
    const response = await (await serve()).post(
      "/v1/jobs",
      form({ kind: "class", key: "no rows" }, [["a.pdf", "%PDF-1.4"]]),
    );
    expect(await response.json()).toMatchObject({ detail: expect.stringContaining("the key has no row") });
  });
});

it("joins a job's files into one paper, and reads the pages that are asked for", async () => {
  const server = await serve(REAL);
  const files = [
    ["p10.pdf", await answeredPages(["10", "1"])],
    ["p2.pdf", await answeredPages(["20", "1"], ["30", "1"])],
  ];
  const job = await server.submit(files, { join: "true", pages: "2-3" });
  expect((await server.ended(job)).files).toMatchObject([{ name: "p2.pdf", status: "done" }]);
  const { questions } = await server.json(`${job}/files/0`);
  expect(questions.filter(({ number }) => number === "1").map(({ page, answer }) => [page, answer])).toEqual([
    [2, "30"],
    [3, "10"],
  ]);
  expect((await server.get(`${job}/files/0/pages/3`)).status).toBe(200);
  expect((await server.post("/v1/jobs", form({ kind: "exam", pages: "one" }, files))).status).toBe(400);

  const words = await server.post("/v1/words", readFileSync(fixture("exam/english.png")));
  expect(await words.json()).toMatchObject({ version: 1, lines: expect.any(Array) });
});

it("lists the caller's own jobs, newest first and in pages", async () => {
  const server = await serve({ keys: ["mine-mine-mine-mine", "other-other-other-other"] });
  const jobs = [];
  for (const name of ["a.pdf", "b.pdf", "c.pdf"]) {
    jobs.push(await server.submit([[name, scripted("ok").content]]));
    await server.ended(jobs.at(-1));
  }
  const first = await server.json("/v1/jobs?limit=2");
  const second = await server.json(`/v1/jobs?limit=2&before=${encodeURIComponent(first.next)}`);
  expect([...first.jobs, ...second.jobs].map(({ files }) => files[0].name)).toEqual(["c.pdf", "b.pdf", "a.pdf"]);
  expect([second.next, typeof first.jobs[0].expiresAt]).toEqual([null, "string"]);
  const theirs = await server.get("/v1/jobs", { Authorization: "Bearer other-other-other-other" });
  expect((await theirs.json()).jobs).toEqual([]);
});
