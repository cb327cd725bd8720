import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Validator } from "@seriousme/openapi-schema-validator";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { examResultSchema } from "../../src/export/exam-schema.ts";
import { startServer } from "../../src/service/server/serve.ts";
import { fixture, isAvailable, run } from "../support.ts";
import { clientOf, DEFAULTS, form, unzip } from "./support.ts";

const data = mkdtempSync(join(tmpdir(), "inkgraph-"));
const running = await startServer({ ...DEFAULTS, data, keys: ["key"] });
const server = clientOf(running.url, "key");
afterAll(async () => {
  await running.close();
  rmSync(data, { recursive: true });
});

const file = (name) => readFileSync(fixture(name));
const postJson = async (path, body) => (await server.post(path, JSON.stringify(body))).json();
const ink = JSON.parse(file("math/root.json"));

describe("/v1", () => {
  it("reads an exam from a form as JSON, and from the body as Markdown", async () => {
    const result = examResultSchema.parse(
      await (await server.post("/v1/exam", form({}, [["a", file("exam/english.png")]]))).json(),
    );
    expect(result.questions[2].figures[0].file).toMatch(/^data:image\/png;base64,/);
    const markdown = await server.post("/v1/exam", file("exam/english.png"), { Accept: "text/markdown" });
    expect(await markdown.text()).toContain("**2.** A week has ____ days");
  });

  it.each([
    [415, "unsupported-format", "plain text"],
    [422, "empty", ""],
    [422, "unreadable", file("exam/english.png").subarray(0, 5000)],
    [422, "encrypted", file("formats/encrypted.pdf")],
    [413, "too-large", file("formats/501-pages.pdf")],
  ])("answers %i %s", async (status, code, body) => {
    expect(await (await server.post("/v1/exam", body)).json()).toMatchObject({ status, code });
  });

  it("finds a phrase with its mask, and refuses a search for nothing", async () => {
    const search = (fields) => server.post("/v1/find", form(fields, [["a", file("exam/english.png")]]));
    expect(await (await search({ query: "A WEEK", masks: "true" })).json()).toMatchObject({
      matches: [{ text: "A week", question: "2" }],
      masks: [{ page: 1, png: expect.stringMatching(/^data:image\/png/) }],
    });
    for (const fields of [{}, { query: " ? " }, { box: "1,2,x" }]) expect((await search(fields)).status).toBe(400);
  });

  it("reads mathematics, directly and as a job", async () => {
    const { latex } = await postJson("/v1/math", ink);
    expect(latex).toContain("\\sqrt");
    const job = await server.submit([["root.json", JSON.stringify(ink)]], { kind: "math" });
    await server.ended(job);
    expect(JSON.parse((await unzip(await server.get(`${job}/result`)))["root.json"]).latex).toBe(latex);
  });

  it("writes a preview and a set, and names what it cannot write", async () => {
    expect(await postJson("/v1/synth", { text: "x+1" })).toMatchObject({
      label: "x+1",
      png: expect.stringMatching(/^data:/),
    });
    expect(await postJson("/v1/synth", { text: "x+☃" })).toMatchObject({
      status: 422,
      detail: expect.stringContaining("☃"),
    });
    expect(await postJson("/v1/synth", { count: 1, out: data })).toMatchObject({ status: 400 });
    const set = await unzip(await server.post("/v1/synth", JSON.stringify({ text: "x+1\n☃", count: 2 })));
    expect(set["labels.tsv"].trim().split("\n")).toHaveLength(2);
    expect(set["unwritten-lines.txt"]).toMatch(/^line 2/);
  });

  it("describes itself in valid OpenAPI", async () => {
    const description = await server.json("/openapi.json");
    expect(await new Validator().validate(description)).toEqual({ valid: true });
    expect(Object.keys(description.paths)).toEqual(
      expect.arrayContaining(["/v1/exam", "/v1/jobs/{id}/result", "/v3/strokes"]),
    );
  });
});

describe("/v3", () => {
  const strokes = {
    strokes: {
      x: ink.strokes.map((stroke) => stroke.map(([x]) => x)),
      y: ink.strokes.map((stroke) => stroke.map(([, y]) => y)),
    },
  };

  it("honours formats and delimiters", async () => {
    const options = {
      formats: ["text", "data"],
      data_options: { include_latex: true },
      math_inline_delimiters: ["$", "$"],
    };
    const answer = await postJson("/v3/strokes", { strokes, ...options });
    expect(answer).toMatchObject({
      is_handwritten: true,
      text: `$${answer.latex_styled}$`,
      data: [{ type: "latex", value: answer.latex_styled }],
    });
  });

  it("reads print from a data: address, in lines that add up to the text", async () => {
    const answer = await postJson("/v3/text", {
      src: `data:image/png;base64,${file("exam/english.png").toString("base64")}`,
      include_line_data: true,
    });
    expect(answer).toMatchObject({ is_printed: true, text: expect.stringContaining("Find the area of the triangle.") });
    expect(answer.line_data.map(({ text }) => text).join("")).toBe(answer.text);
  });

  it("calls no address that a caller gives", async () => {
    let calls = 0;
    const mock = createServer((_, response) => response.end(String(++calls))).listen(0, "127.0.0.1");
    onTestFinished(() => mock.close());
    await once(mock, "listening");
    const address = `http://127.0.0.1:${mock.address().port}/`;
    expect((await postJson("/v3/text", { src: address })).error_info.id).toBe("image_download_error");
    expect((await postJson("/v3/strokes", { strokes, callback: { post: address } })).error_info.id).toBe(
      "opts_bad_callback",
    );
    expect(calls).toBe(0);
  });

  it.each([
    ["/v3/text", "{", "json_syntax"],
    ["/v3/text", "{}", "image_missing"],
    ["/v3/text", '{"src":"data:image/png;base64,AAAA"}', "image_decode_error"],
    ["/v3/strokes", '{"strokes":{"strokes":{"x":[[1]],"y":[]}}}', "strokes_syntax_error"],
    ["/v3/strokes", '{"strokes":{"strokes":{"x":[],"y":[]}}}', "strokes_no_content"],
  ])("answers %s %s with status 200 and %s", async (path, body, id) => {
    const response = await server.post(path, body);
    expect([response.status, (await response.json()).error_info.id]).toEqual([200, id]);
  });

  const python = process.env.INKGRAPH_MPXPY_PYTHON;
  it.runIf(
    isAvailable(python, "the test with Mathpix's client", "set INKGRAPH_MPXPY_PYTHON to a Python that has mpxpy"),
  )("serves the real mpxpy client", async () => {
    const script = fileURLToPath(new URL("mpxpy_client.py", import.meta.url));
    const env = { MATHPIX_URL: running.url, MATHPIX_APP_ID: "any", MATHPIX_APP_KEY: "key", NO_PROXY: "127.0.0.1" };
    const { stdout, stderr } = await run(
      python,
      [script, fixture("math/fraction.png"), JSON.stringify(strokes.strokes)],
      { env },
    );
    expect(stdout, stderr).not.toBe("");
    expect(JSON.parse(stdout)).toEqual({
      image: expect.stringContaining("\\frac"),
      strokes: expect.stringContaining("\\sqrt"),
      lines: 1,
    });
  });
});
