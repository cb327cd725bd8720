import { once } from "node:events";
import { request } from "node:http";
import { pino } from "pino";
import { describe, expect, it } from "vitest";
import { origins, trustedProxies } from "../../src/cli/proxy.ts";
import { inkgraph } from "../support.ts";
import { clientOf, eventually, form, scripted, serve } from "./support.ts";

const PAGE = "%PDF-1.4 fine";

/** `fetch` does not let its caller set Host, Sec-Fetch-Site or a false Content-Length. */
async function statusOf(url, method, headers) {
  const sent = request(url, { method, headers }).on("error", () => {});
  sent.flushHeaders();
  const [response] = await once(sent, "response");
  sent.destroy();
  return response.statusCode;
}

describe("keys", () => {
  it("are needed for all but the page, its health and its description", async () => {
    const { url } = await serve({ keys: ["one"] });
    const statuses = (client, paths) => Promise.all(paths.map(async (path) => (await client.get(path)).status));
    expect(await statuses(clientOf(url), ["/", "/healthz", "/openapi.json", "/metrics"])).toEqual([200, 200, 200, 401]);
    expect((await clientOf(url, "wrong").post("/v1/exam", PAGE)).status).toBe(401);
    expect((await clientOf(url, "one").post("/v1/exam", PAGE)).status).toBe(200);
  });

  it("never see each other's jobs", async () => {
    const owner = await serve({ keys: ["one", "two"] });
    const job = await owner.submit([["a.pdf", PAGE]]);
    await owner.ended(job);
    const other = clientOf(owner.url, "two");
    for (const path of ["", "/result", "/events", "/files/0", "/files/0/zip", "/files/0/word", "/files/0/pages/1"]) {
      expect((await other.get(job + path)).status, path).toBe(404);
    }
    expect((await other.call("PATCH", `${job}/files/0/questions/0`, '{"text":"x"}')).status).toBe(404);
    expect((await other.call("DELETE", job)).status).toBe(404);
    expect((await owner.get(job)).status).toBe(200);
  });

  it("give tokens that open the Mathpix routes alone, and cannot be stretched", async () => {
    const server = await serve({ keys: ["one"] });
    const { app_token } = await (await server.post("/v3/app-tokens", "{}")).json();
    const statusWith = async (path, token) =>
      (await clientOf(server.url).post(path, "{}", { app_token: token })).status;
    expect(await statusWith("/v3/strokes", app_token)).toBe(200);
    expect(await statusWith("/v3/strokes", `9${app_token}`)).toBe(401);
    expect(await statusWith("/v1/exam", app_token)).toBe(401);
  });

  it("or an explicit opt-out are needed beyond loopback", async () => {
    const { status, stderr } = await inkgraph(["serve", "--host", "0.0.0.0"], { env: { INKGRAPH_API_KEYS: "" } });
    expect([status, stderr]).toEqual([2, expect.stringContaining("--allow-open")]);
  });
});

describe("a local server", () => {
  it.each([
    ["another site's form", { Origin: "https://other.example" }],
    ["a page on another port", { Origin: "http://127.0.0.1:1" }],
    ["a sandboxed frame", { Origin: "null" }],
    ["a request that the browser marks as cross-site", { "Sec-Fetch-Site": "cross-site" }],
    ["another site's name for this machine", { Host: "other.example", Origin: "http://other.example" }],
  ])("refuses %s", async (_, headers) => {
    expect(await statusOf(`${(await serve()).url}/v1/exam`, "POST", headers)).toBe(403);
  });
});

describe("behind a proxy", () => {
  const SCHOOL = "https://school.example";

  it.each([
    [["loopback"], [200, 429, 200]],
    [1, [200, 429, 200]],
    [undefined, [200, 429, 429]],
  ])("with %j trusted, two clients get %j", async (trustProxy, expected) => {
    const [server, statuses] = [await serve({ rateLimit: 1, trustProxy }), []];
    // The proxy adds the last address. Any before it are the client's own words.
    for (const chain of ["192.0.2.1", "192.0.2.9, 192.0.2.1", "192.0.2.2"])
      statuses.push((await server.post("/v1/math", "{}", { "X-Forwarded-For": chain })).status);
    expect(statuses).toEqual(expected);
  });

  const rewritten = { Origin: SCHOOL, "X-Forwarded-Host": "school.example" };
  const passedOn = { Origin: SCHOOL, Host: "school.example" };

  it.each([
    [200, { trustProxy: 1 }, rewritten],
    [403, {}, rewritten],
    [200, { allowOrigin: [SCHOOL] }, passedOn],
    [403, { trustProxy: 1 }, { Host: "other.example", "X-Forwarded-Host": "localhost" }],
    [403, { trustProxy: 1, allowOrigin: [SCHOOL] }, { ...rewritten, Origin: "https://other.example" }],
    [200, { allowOrigin: [SCHOOL] }, { Origin: SCHOOL, "Sec-Fetch-Site": "cross-site" }],
  ])("a browser's POST gets %i with %j and %j", async (status, settings, headers) => {
    const { url } = await serve(settings);
    expect(await statusOf(`${url}/v1/math`, "POST", { ...headers, "Content-Length": "0" })).toBe(status);
  });

  it("an allowed origin's page can use an app token, and read errors", async () => {
    const server = await serve({ keys: ["one"], allowOrigin: [SCHOOL] });
    const { app_token } = await (await server.post("/v3/app-tokens", "{}")).json();
    const browser = clientOf(server.url);
    const asking = { "Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "app_token" };
    const answers = [
      await browser.call("OPTIONS", "/v3/strokes", undefined, { Origin: SCHOOL, ...asking }),
      await browser.post("/v3/strokes", "{}", { Origin: SCHOOL, app_token }),
      await browser.post("/v3/strokes", "{}", { Origin: SCHOOL }),
      await browser.call("OPTIONS", "/v3/strokes", undefined, { Origin: "https://other.example", ...asking }),
    ];
    expect(answers.map(({ status, headers }) => [status, headers.get("Access-Control-Allow-Origin")])).toEqual([
      [204, SCHOOL],
      [200, SCHOOL],
      [401, SCHOOL],
      [401, null],
    ]);
    expect(answers[0].headers.get("Access-Control-Allow-Headers")).toBe("app_token");
  });

  it("takes its settings as people write them, and refuses the rest", async () => {
    expect(origins("https://School.example:443/, http://localhost:5173")).toEqual([SCHOOL, "http://localhost:5173"]);
    expect([trustedProxies("2"), trustedProxies("loopback, 10.0.0.0/8")]).toEqual([2, ["loopback", "10.0.0.0/8"]]);
    for (const bad of ["school.example", `${SCHOOL}/app`, "https://*.example", "null"])
      expect(() => origins(bad)).toThrow();
    for (const bad of ["true", "10.0.0.0/33", "10.0.0.0/0", ""]) expect(() => trustedProxies(bad)).toThrow();
    const { status, stderr } = await inkgraph(["serve", "--allow-origin", "*"], { env: { INKGRAPH_API_KEYS: "" } });
    expect([status, stderr]).toEqual([2, expect.stringContaining("--allow-open")]);
  });
});

describe("limits", () => {
  it("answer 429 to one key, and leave the other alone", async () => {
    const server = await serve({ keys: ["one", "two"], rateLimit: 2 });
    for (let i = 0; i < 2; i++) await server.post("/v1/math", "{}");
    const refused = await server.post("/v1/math", "{}");
    expect([refused.status, (await refused.json()).code, refused.headers.has("Retry-After")]).toEqual([
      429,
      "rate-limited",
      true,
    ]);
    expect((await clientOf(server.url, "two").post("/v1/math", "{}")).status).toBe(200);
  });

  it("answer 413 to a file that is too large, declared or not", async () => {
    const server = await serve();
    expect(await statusOf(`${server.url}/v1/exam`, "POST", { "Content-Length": "100000001" })).toBe(413);
    const response = await server.post("/v1/exam", form({}, [["huge.pdf", new Uint8Array(100_000_001)]]));
    expect(await response.json()).toMatchObject({ status: 413, code: "too-large" });
  });

  const many = (value) => Array(200_000).fill(value);
  const writers = [{ weight: 1, seed: 1, samples: [{ label: "x", strokes: many([]) }] }];
  const style = { version: 1, slant: 0, size: 1, spacing: 1, neatness: 0.5, writers };

  it.each([
    ["/v1/styles", { samples: [{ strokes: many(0) }] }, /^samples.0.strokes.0: [^;]+$/],
    ["/v1/synth", { text: "x", style }, /^style.writers.0.samples.0.strokes.0: [^;]+$/],
    ["/v1/synth", { text: "x", ...many(0) }, /^Unrecognized keys.{900,1000}…$/],
    ["/v3/strokes", { strokes: { strokes: { x: many(0), y: [] } } }, /^strokes.strokes.x.0: [^;]+$/],
    ["/v3/text", { math_inline_delimiters: ["$".repeat(101), "$"] }, /^math_inline_delimiters.0: Too big/],
  ])("stop at the first of a great many mistakes sent to %s", async (path, body, message) => {
    const { detail, error } = await (await (await serve()).post(path, JSON.stringify(body))).json();
    expect(detail ?? error).toMatch(message);
  });

  it("turn pages away while the workers are busy, but still read strokes", async () => {
    const [server, slow] = [await serve({ maxWaiting: 0 }), scripted("wait")];
    const busy = server.post("/v1/exam", slow.content);
    await eventually(() => expect(slow.events()).toEqual(["started"]));
    const refused = await server.post("/v1/exam", PAGE);
    expect([refused.status, refused.headers.get("Retry-After")]).toEqual([503, "5"]);
    expect((await server.post("/v1/math", "{}")).status).toBe(200);
    slow.release();
    expect((await busy).status).toBe(200);
  });
});

describe("the server", () => {
  it("outlives a file that crashes its worker, and broken requests", async () => {
    const server = await serve();
    const cutOff = '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n%PDF';
    const answers = [
      await server.post("/v1/exam", "%PDF-1.4 crash"),
      await server.post("/v1/exam", cutOff, { "Content-Type": "multipart/form-data; boundary=b" }),
      await server.post("/v1/exam", "x", { "Content-Type": "multipart/form-data" }),
      await server.post("/v1/exam", form({ note: "no file" }, [])),
      await server.post("/v1/jobs", form({ kind: "poem" }, [["a.pdf", PAGE]])),
      await server.post("/v1/jobs", form({ kind: "exam" }, [["a.txt", "plain text"]])),
      await server.post("/v1/synth", "{"),
      await server.get("/v1/jobs/..%2F..%2Fqueue.sqlite"),
    ];
    expect(answers.map(({ status }) => status)).toEqual([422, 400, 400, 400, 400, 415, 400, 404]);
    for (const { headers } of answers) expect(headers.get("Content-Type")).toContain("application/problem+json");
    expect((await server.post("/v1/exam", PAGE)).status).toBe(200);
  });

  it("finishes a request that is under way before it shuts down", async () => {
    const [server, slow] = [await serve(), scripted("wait")];
    const answer = server.post("/v1/exam", slow.content);
    await eventually(() => expect(slow.events()).toEqual(["started"]));
    const closed = server.close();
    slow.release();
    expect((await answer).status).toBe(200);
    await closed;
  });

  it("logs and counts its work, with no key, file name or page content", async () => {
    const lines = [];
    const server = await serve({
      keys: ["secret-key"],
      log: pino({ level: "debug" }, { write: (line) => lines.push(line) }),
    });
    const job = await server.submit([["secret-名字\u202e.pdf", "%PDF-1.4 secret-text"]]);
    await server.ended(job);
    const download = await server.get(`${job}/files/0/zip`);
    expect(decodeURIComponent(download.headers.get("Content-Disposition"))).toContain(
      "filename*=UTF-8''secret-名字_.zip",
    );
    await server.get(`${job}/files/0/figures/secret-name.png`);

    const metrics = await (await server.get("/metrics")).text();
    expect(metrics).toContain('inkgraph_files_total{kind="exam",outcome="done"} 1');
    expect(lines.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ route: "/v1/jobs", status: 202 }),
    );
    expect(lines.join("") + metrics).not.toContain("secret");
  });
});
