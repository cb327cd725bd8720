import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { packageFile } from "../src/base/package-files.ts";
import { COMMAND, fixture, run, tempFolder } from "./support.ts";

const PAGES = ["README.md", ...readdirSync(packageFile("docs")).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readFileSync(packageFile(name), "utf8") }));

const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);

/** A user's project, with the package installed and the files that the examples name. */
async function project() {
  const folder = tempFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packageFile(""), join(folder, "node_modules/inkgraph"));
  const copies = {
    "exam/two-pages.pdf": ["paper.pdf"],
    "exam/chinese.png": ["scans/1.png"],
    "math/fraction.png": ["formula.png"],
    "math/square.inkml": ["formula.inkml", "sample.inkml", "my-ink/1.inkml"],
    "words/line.png": ["line.png"],
    math: ["fixtures/math"],
  };
  for (const [source, names] of Object.entries(copies))
    for (const name of names) cpSync(fixture(source), join(folder, name), { recursive: true });
  await sharp(fixture("exam/english.png")).toFile(join(folder, "photo.jpg"));
  writeFileSync(join(folder, "formulas.txt"), "x^2\n\\frac{a}{b}\n");
  return folder;
}

describe.each(PAGES)("$name", ({ name, text }) => {
  it.each(blocksOf(text, "js").map((code, at) => [at + 1, code]))("has a program %i that runs", async (_, code) => {
    const cwd = await project();
    writeFileSync(join(cwd, "example.mjs"), code);
    expect(await run(process.execPath, ["example.mjs"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  });

  // Those with a placeholder in capitals, or that need a server or a data set, cannot run as they stand.
  const commands = blocksOf(text, "sh")
    .flatMap((code) => code.split("\n"))
    .filter(
      (line) =>
        /^npx inkgraph (?:exam|math|words|find|synth) /.test(line) && !/[A-Z]{3}|my-model/.test(line.split("#")[0]),
    )
    .map((line) => line.replace("npx inkgraph", '"$NODE" "$COMMAND"').replace(/--count \d+/, "--count 1"));
  it.each(commands.length > 0 ? [commands.length] : [])("has %i commands that succeed", async () => {
    const env = { NODE: process.execPath, COMMAND };
    const { status, stderr } = await run("sh", ["-ec", commands.join("\n")], { cwd: await project(), env });
    expect(status, stderr).toBe(0);
  });

  it("links only to files that are there", () => {
    const links = [...text.matchAll(/\]\(([^#):]+)[#)]/g)].map(([, path]) => join(dirname(name), path));
    expect(links.filter((path) => !existsSync(packageFile(path)))).toEqual([]);
  });
});
