// The second promise: what the first release stored opens whole. `fixtures/released-1` is a job that it read and a
// person corrected, with what it answered then.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { replayAudit } from "../../src/index.ts";
import { serve, unzip } from "../server/support.ts";
import { fixture, inkgraph, tempFolder } from "../support.ts";

const pathOf = (name) => fixture(`released-1/downloaded/${name}`);
const downloaded = (name) => readFileSync(pathOf(name), "utf8");
const result = JSON.parse(downloaded("formulas.json"));

async function openJob() {
  const data = tempFolder();
  cpSync(fixture("released-1/jobs"), join(data, "jobs"), { recursive: true });
  const server = await serve({ data, retentionHours: 1e6, runnerEntry: undefined });
  return { server, file: `/v1/jobs/${readdirSync(join(data, "jobs"))[0]}/files/0` };
}

describe("the first release's", () => {
  it("audit log replays, with its patches and corrections", async () => {
    expect(downloaded("formulas.audit.jsonl")).toMatch(/"patched".*"corrected"/s);
    expect(replayAudit(downloaded("formulas.audit.jsonl"))).toMatchObject(result);
    const { stdout } = await inkgraph(["replay", pathOf("formulas.audit.jsonl")]);
    for (const { number } of result.questions) expect(stdout).toContain(`**${number}.**`);
    expect(stdout).toContain("[hidden]");
  });

  it("job gives the same result and log, and every export", async () => {
    const { server, file } = await openJob();
    expect(await server.json(file)).toMatchObject(result);
    const zip = await unzip(await server.get(`${file}/zip`));
    expect(zip["formulas.audit.jsonl"]).toBe(downloaded("formulas.audit.jsonl"));
    expect(zip["formulas.md"]).toContain("**4a.** Find $A^{-1}$");
    const word = await unzip(await server.get(`${file}/word`));
    expect(word["word/document.xml"]).toMatch(/<m:rad>.*and its trace/s);
  });

  it("text index gives the same matches", async () => {
    const { server, file } = await openJob();
    for (const { target, found } of JSON.parse(downloaded("searches.json"))) {
      expect(found.matches).not.toEqual([]);
      expect(await (await server.post(`${file}/find`, JSON.stringify(target))).json()).toEqual(found);
    }
  });

  it("job takes another correction", async () => {
    const { server, file } = await openJob();
    await server.call("PATCH", `${file}/questions/0`, JSON.stringify({ text: "Solve $x=1$." }));
    const { questions } = await server.json(file);
    expect([questions[0].text, questions[3].text]).toEqual(["Solve $x=1$.", result.questions[3].text]);
  });
});
