import { once } from "node:events";
import { request } from "node:http";
import { pino } from "pino";
import { describe, expect, it } from "vitest";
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
