import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import proto from "onnx-proto";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { foreignAlphabetOf } from "../../src/exam/locale/alphabets.ts";
import { chooseOcrFolder, findOcrFiles } from "../../src/recognition/ocr/files.ts";
import { folderOf, OPTIONAL_MODELS } from "../../src/recognition/ocr/optional-models.ts";
import { pull } from "../../src/recognition/ocr/pull.ts";
import { inkgraph, tempFolder } from "../support.ts";

afterEach(() => vi.unstubAllEnvs());

const WEIGHTS = Buffer.from("a stand-in for the weights");
const MODEL = { ...OPTIONAL_MODELS[0], sha256: createHash("sha256").update(WEIGHTS).digest("hex") };
const SETTINGS = "PostProcess:\n  name: CTCLabelDecode\n  character_dict:\n  - '!'\n  - 0\n  - é\n  - '~'\n";

/** A model hub on loopback, and an empty home to pull into. */
async function hub(answer = (file) => (file === "inference.onnx" ? WEIGHTS : SETTINGS)) {
  const server = createServer((request, response) => {
    const file = request.url.replace(`/${MODEL.repository}/resolve/${MODEL.revision}/`, "");
    const body = answer(file, response);
    if (body !== undefined) response.end(body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close());
  const env = {
    HF_ENDPOINT: `http://127.0.0.1:${server.address().port}/`,
    INKGRAPH_HOME: tempFolder(),
    NO_PROXY: "127.0.0.1",
  };
  for (const [name, value] of Object.entries({ ...env, INKGRAPH_OCR_MODELS: "" })) vi.stubEnv(name, value);
  return env;
}

describe("pulling a model", () => {
  it("reports progress, and makes it the one that is used", async () => {
    await hub();
    expect(chooseOcrFolder()).toBeUndefined();
    const progress = vi.fn();
    await pull(MODEL, progress);
    expect(progress).toHaveBeenCalledWith("inference.onnx", WEIGHTS.length, WEIGHTS.length);
    expect(findOcrFiles(chooseOcrFolder()).alphabet).toEqual(["", "!", "0", "é", "~", " "]);
    vi.stubEnv("INKGRAPH_OCR_MODELS", "mine");
    expect([chooseOcrFolder(), chooseOcrFolder("given")]).toEqual(["mine", "given"]);
  });

  it.each([
    ["other weights", () => "something else", /digest/],
    ["a missing file", (_, response) => void response.writeHead(404).end(), /404/],
    ["no dictionary", (file) => (file === "inference.onnx" ? WEIGHTS : "Global: {}"), /dictionary/],
    [
      "a broken connection",
      (_, response) => void response.writeHead(200, { "content-length": 99 }).write("a", () => response.destroy()),
      /could not be fetched/,
    ],
  ])("leaves nothing after %s", async (_, answer, cause) => {
    await hub(answer);
    await expect(pull(MODEL, () => {})).rejects.toThrow(cause);
    expect(existsSync(folderOf(MODEL))).toBe(false);
  });

  it("is a command, which holds to the real digest", async () => {
    const env = await hub();
    expect(await inkgraph(["models", "pull", "ppocr-v6"], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("digest"),
    });
    expect((await inkgraph(["models", "list"], { env })).stdout).toMatch(/^ppocr-v6\tnot pulled/);
    expect(readdirSync(env.INKGRAPH_HOME)).toEqual([]);
  });
});

it("a folder's dictionary may be in its recogniser's metadata", () => {
  const folder = tempFolder();
  const withMetadata = (metadataProps) =>
    writeFileSync(join(folder, "v6_rec.onnx"), proto.onnx.ModelProto.encode({ metadataProps }).finish());
  withMetadata([{ key: "character", value: "為\né\n" }]);
  expect(findOcrFiles(folder).alphabet).toEqual(["", "為", "é", " "]);
  withMetadata([]);
  expect(() => findOcrFiles(folder)).toThrow(/dictionary/);
});

it.each([
  ["Soit f une fonction qui est definie sur un intervalle", "French"],
  ["下列關於質數的敘述，請問何者正確", "traditional Chinese"],
  ["HaMgMTe nnoWagb Tpeyro1bHMKa ecnM CTopoHa paBHa nRTM caHTMMeTpaM PeWMTe ypaBHeHMe", "a script such as Cyrillic"],
  ["A die is thrown once. Use getValue to find the pH of NaCl.", undefined],
  ["已知函数的图象关于原点对称，求参数的值", undefined],
])("the alphabet of %s is known by its words", (text, alphabet) => expect(foreignAlphabetOf(text)).toBe(alphabet));
