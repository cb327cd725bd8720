import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import fc from "fast-check";
import { Agent, getGlobalDispatcher, setGlobalDispatcher } from "undici";
import { describe, expect, it, onTestFinished } from "vitest";
import { parseModelJson } from "../../src/exam/vision/model-json.ts";
import { Inkgraph, replayAudit } from "../../src/index.ts";
import { fixture, inkgraph, seeded } from "../support.ts";
import { readTyped } from "./typed.ts";

const KEY = "key-for-the-test";
const DOUBTFUL = "1. Find the ¿v¿o¿l¿u¿c of ⟦x^{2}⟧ when x is 3.";
const LOCAL = "Find the voluc of $x^{2}$ when x is 3.";
const RIGHT = "Find the value of $x^{2}$ when x is 3.";

/** An endpoint on loopback. `answer` gets the count of requests so far, and replies itself or gives the model's JSON. */
async function mock(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await json(request) });
    const content = answer(response, requests.length);
    if (content?.constructor === Object) response.end(completion(`\`\`\`json\n${JSON.stringify(content)}\n\`\`\``));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/v1`, requests };
}

const completion = (content, finish_reason = "stop") =>
  JSON.stringify({ choices: [{ finish_reason, message: { content } }] });

async function read(page, answer, options = {}) {
  const { url, requests } = await mock(answer);
  const { result, log } = await readTyped([page], { vision: { url, model: "any", key: KEY, ...options } });
  expect(log).not.toContain(KEY);
  expect(replayAudit(log)).toEqual(result);
  return { ...result, requests };
}

describe("a vision model", () => {
  it("as the generator gets the question's crop, and mends what was unclear", async () => {
    const { questions, warnings, requests } = await read(DOUBTFUL, () => ({ stem: RIGHT }));
    expect([questions[0].text, questions[0].status, warnings]).toEqual([RIGHT, "ok", []]);
    expect(requests).toMatchObject([
      { url: "/v1/chat/completions", headers: { authorization: `Bearer ${KEY}` }, body: { model: "any" } },
    ]);
    expect(requests[0].body.messages[0].content[0].image_url.url).toMatch(/^data:image\/jpeg;base64,\/9j\//);
  });

  it.each([
    ["another question", "Prove that the square root of two is irrational."],
    ["an added sentence", `${RIGHT} Show your working.`],
    ["half the question", "Find the value of"],
    ["a link in a formula", "Find the value of $\\href{x}{x}^{2}$ when x is 3."],
  ])("is not believed if it writes %s", async (_, stem) => {
    const { questions, warnings } = await read(DOUBTFUL, () => ({ stem }));
    expect(questions).toMatchObject([{ text: LOCAL, status: "review" }]);
    expect(warnings).toEqual([
      "the vision model wrote what the page does not show, so the local reading stands for question 1",
    ]);
  });

  it("as the patcher may change what was unclear, but not what was plain", async () => {
    const edits = [
      { before: "voluc", after: "value" },
      { before: "is 3", after: "is 19" },
      { before: "Find", after: "Without using a calculator, work out" },
    ];
    expect((await read(DOUBTFUL, () => ({ edits }), { roles: ["patcher"] })).questions[0].text).toBe(RIGHT);
  });

  it("as the verifier settles unclear characters and adds doubt, but cannot vouch for what is hidden", async () => {
    const page = `${DOUBTFUL}\n2. A train leaves at ██████████ and stops at noon. Find its speed.`;
    const statuses = async (text, verdict) =>
      (await read(text, () => ({ verdict }), { roles: ["verifier"] })).questions.map(({ status }) => status);
    expect(await statuses(page, "right")).toEqual(["ok", "review"]);
    expect(await statuses("1. Find the value of x.", "wrong")).toEqual(["review"]);
  });

  it("can be kept to the questions that are not ok", async () => {
    const { requests } = await read(`${DOUBTFUL}\n2. Find the value of y.`, () => ({ stem: RIGHT }), {
      onlyDoubtful: true,
    });
    expect(requests).toHaveLength(1);
  });

  it.each([429, 500, 502, 503, 504])("is asked again after the wait that a %i names", async (status) => {
    const answer = (response, count) =>
      count < 3 ? response.writeHead(status, { "retry-after": "0" }).end() : { stem: RIGHT };
    expect((await read(DOUBTFUL, answer)).questions[0].text).toBe(RIGHT);
  });

  it("that refuses a temperature is asked without one from then on", async () => {
    const refusal = JSON.stringify({ error: { message: "Unsupported value: 'temperature' does not support 0" } });
    const answer = (response, count) =>
      count === 1 ? response.writeHead(400).end(refusal) : { stem: RIGHT, verdict: "right" };
    const { questions, requests } = await read(DOUBTFUL, answer, { roles: ["generator", "verifier"] });
    expect(questions[0].text).toBe(RIGHT);
    expect(requests.map(({ body }) => body.temperature)).toEqual([0, undefined, undefined]);
  });

  it("has all of its time-out, whatever the HTTP client's own limits", async () => {
    const usual = getGlobalDispatcher();
    onTestFinished(() => setGlobalDispatcher(usual));
    const limits = [];
    const spy = (dispatch) => (options, handler) => {
      limits.push([options.headersTimeout, options.bodyTimeout]);
      return dispatch(options, handler);
    };
    setGlobalDispatcher(new Agent().compose(spy));
    await read(DOUBTFUL, () => ({ stem: RIGHT }), { timeoutSeconds: 900 });
    expect(limits).toEqual([[0, 0]]);
  });

  it.each([
    ["spaces inside its $ signs", JSON.stringify({ stem: RIGHT.replace("$x^{2}$", "$ x^{2} $") })],
    ["TeX's brackets", JSON.stringify({ stem: RIGHT.replace("$x^{2}$", "\\( x^{2} \\)") })],
    [
      "its content in parts",
      [
        { type: "thinking", text: "{hm}" },
        { type: "text", text: '{"stem": ' },
        { type: "text", text: `${JSON.stringify(RIGHT)}}` },
      ],
    ],
  ])("may reply with %s", async (_, content) => {
    expect((await read(DOUBTFUL, (response) => response.end(completion(content)))).questions[0].text).toBe(RIGHT);
  });

  it("may leave the backslashes of its LaTeX unescaped", async () => {
    const stem = "Find the value of $\\frac{1}{2}\\times\\beta$ when x is 3.";
    const page = DOUBTFUL.replace("x^{2}", "\\frac{1}{2}\\times\\beta");
    const { questions } = await read(page, (response) => response.end(completion(`{"stem": "${stem}"}`)));
    expect(questions[0].text).toBe(stem);
  });

  it.each([
    ["did not answer within 0.5 s", () => {}],
    ["answered with HTTP 429", (response) => response.writeHead(429, { "retry-after": "3600" }).end()],
    ["answered with HTTP 401", (response) => response.writeHead(401).end(`bad key ${KEY}`)],
    ["answered with HTTP 307", (response) => response.writeHead(307, { location: "/elsewhere" }).end()],
    ["answered with HTTP 401", (response) => response.writeHead(401).end('{"error": "bad key key-f***est"}')],
    [
      "answered with HTTP 400 (no images for [key])",
      (response) => response.writeHead(400).end(JSON.stringify({ error: { message: `no images\nfor ${KEY}` } })),
    ],
    ["gave an empty reply", (response) => response.end(completion(null))],
    ["declined to answer", (response) => response.end(completion(null, "content_filter"))],
    ["was cut off in its reply", (response) => response.end(completion(null, "length"))],
    ["was cut off in its reply", (response) => response.end(completion('{"stem": "Find', "length"))],
    ["gave a malformed reply", (response) => response.end(completion("I cannot see a question."))],
    ["gave a malformed reply", (response) => response.end(`<html>${KEY}`)],
    ["gave a malformed reply", () => ({ stem: 7 })],
    ["could not be reached, or broke off", (response) => response.destroy()],
  ])("that %s leaves the local reading, with a warning", async (cause, answer) => {
    const { questions, warnings, requests } = await read(DOUBTFUL, answer, {
      timeoutSeconds: cause.includes("0.5") ? 0.5 : 60,
    });
    expect([questions[0].text, requests.length]).toEqual([LOCAL, 1]);
    expect(warnings).toEqual([`the vision model ${cause}, so the local reading stands for question 1`]);
  });

  it.each([
    [404, 1],
    [500, 3],
  ])("that is down with %i is not asked about every question", async (status, tries) => {
    const page = Array.from({ length: 12 }, (_, at) => `${at + 1}. Find the value of x.`).join("\n");
    const { requests, warnings } = await read(page, (response) =>
      response.writeHead(status, { "retry-after": "0" }).end(),
    );
    expect(requests.length / tries).toBeLessThan(8);
    expect(warnings.join()).toContain("no longer asked");
  });

  it("is not waited for once the call is cancelled", async () => {
    const cancel = new AbortController();
    const { url } = await mock(() => cancel.abort());
    await expect(readTyped([DOUBTFUL], { vision: { url, model: "any" }, signal: cancel.signal })).rejects.toMatchObject(
      { name: "AbortError" },
    );
  });

  it("is reached from the command, with its key from the environment", async () => {
    const { url, requests } = await mock(() => ({ verdict: "wrong" }));
    const flags = ["--vision-url", url, "--vision-model", "any", "--vision-roles", "verifier"];
    const { status, stdout, stderr } = await inkgraph(["exam", fixture("exam/english.png"), ...flags], {
      env: { INKGRAPH_VISION_KEY: KEY },
    });
    expect([status, requests.length, requests[0].headers.authorization]).toEqual([0, 3, `Bearer ${KEY}`]);
    expect(stdout).toContain("the vision model reads it otherwise");
    expect(stdout + stderr).not.toContain(KEY);
  });

  it("needs a model's name, and an address without a password", async () => {
    expect(await inkgraph(["exam", "a.jpg", "--vision-url", "http://127.0.0.1/v1"])).toMatchObject({ status: 2 });
    const vision = { url: `http://me:${KEY}@127.0.0.1/v1`, model: "any" };
    expect(() => new Inkgraph({ vision })).toThrow(/^(?!.*key-for).*no name or password/);
  });
});

describe("a model's JSON", () => {
  it.each([
    String.raw`$\frac{\beta}{\theta}\right)\neq\nu\underline{x}\sqrt{2}\{\,\%$`,
    String.raw`$\begin{cases}a\\b \\ c\end{cases}$`,
    String.raw`\(a\times b\notin\rho\)`,
    "two\nlines",
  ])("keeps %s, written with no escapes", (stem) => {
    expect(parseModelJson(`{"stem": "${stem}"}`)).toEqual({ stem });
  });

  it("is left as it is where it is escaped properly", () => {
    const pieces = [
      "$\\frac{a}{b}\\ne c$",
      "$\\begin{cases}a\\\\b\\end{cases}$",
      "\ne) ",
      "\nnot",
      "\tb",
      "\r\n",
      ...'"\\/é{} ',
    ];
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...pieces) }), (stem) => {
        expect(parseModelJson(JSON.stringify({ stem }).replaceAll("é", "\\u00e9"))).toEqual({ stem });
      }),
      seeded(500),
    );
  });
});
