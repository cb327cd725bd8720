import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { replayAudit } from "../../src/index.ts";
import { fixture } from "../support.ts";
import { eventually, scripted, serve, unzip } from "./support.ts";

it("every edit reaches search, Markdown, Word and the audit log, and can be undone", async () => {
  const server = await serve({ runnerEntry: undefined });
  const job = await server.submit([["quiz.png", readFileSync(fixture("exam/english.png"))]]);
  await server.ended(job);
  const file = `${job}/files/0`;
  const read = await server.json(file);
  const edit = (body, headers) => server.post(`${file}/edits`, JSON.stringify(body), headers);
  const find = async (query) => (await (await server.post(`${file}/find`, JSON.stringify({ query }))).json()).matches;
  const [area] = await find("Find the area");

  const edits = [
    { kind: "passage", passage: 0, text: "Autumn test" },
    { kind: "split", question: 2, number: "4", texts: ["Look at the figure.", "Find the area of the triangle."] },
    { kind: "remove", question: 0 },
    { kind: "add", question: 3, number: "5", text: "Name a cube." },
    { kind: "merge", question: 0 },
  ];
  for (const body of edits) expect((await edit(body)).status, body.kind).toBe(200);

  const files = await unzip(await server.get(`${file}/zip`));
  const word = await unzip(await server.get(`${file}/word`));
  const result = JSON.parse(files["quiz.json"]);
  expect(result.questions.map(({ number, figures }) => [number, figures.length])).toEqual([
    ["2", 1],
    ["4", 0],
    ["5", 0],
  ]);
  expect(replayAudit(files["quiz.audit.jsonl"])).toEqual(result);
  for (const text of [files["quiz.md"], word["word/document.xml"]]) {
    expect(text).toMatch(/Autumn test.*Section A.*A week has.*Look at the figure.*Find the area.*Name a cube/s);
    expect(text).not.toMatch(/Spring|prime/);
  }
  expect(Object.keys(word)).toContainEqual(expect.stringMatching(/\.png$/));
  expect(await find("Find the area")).toMatchObject([{ question: "4", box: area.box }]);
  const counts = await Promise.all(
    ["Autumn test", "Name a cube", "prime number"].map(async (query) => (await find(query)).length),
  );
  expect(counts).toEqual([1, 1, 0]);

  expect((await edit({ kind: "undo" }, { "If-Match": '"4"' })).status).toBe(412);
  expect((await edit({ kind: "correct", question: 0, text: " " })).status).toBe(400);
  expect((await edit({ kind: "merge", question: 2 })).status).toBe(404);
  const undone = await Promise.all(edits.map(() => edit({ kind: "undo" })));
  expect(undone.map(({ status }) => status)).toEqual(edits.map(() => 200));
  expect(await server.json(file)).toEqual(read);
  expect((await edit({ kind: "undo" })).status).toBe(404);
});

it("a kept job outlives its time, and expires once it is let go", async () => {
  const server = await serve({ retentionHours: 2 / 3600 });
  const [kept, other] = [scripted("wait"), scripted("ok")];
  const job = await server.submit([["a.pdf", kept.content]]);
  const keep = async (value) => (await server.call("PATCH", job, JSON.stringify({ kept: value }))).json();
  expect(await keep(true)).toMatchObject({ kept: true });
  kept.release();
  await server.ended(job);
  const later = await server.submit([["b.pdf", other.content]]);
  await eventually(async () => expect((await server.get(later)).status).toBe(404));
  expect(await server.json(job)).not.toHaveProperty("expiresAt");
  expect(await keep(false)).toHaveProperty("expiresAt");
  await eventually(async () => expect((await server.get(job)).status).toBe(404));
});
