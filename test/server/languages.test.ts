import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packageFile } from "../../src/base/package-files.ts";
import { REASONS } from "../../src/exam/verifying/verifier.ts";
import { CHINESE } from "../../src/web/chinese.ts";

const NAMES = ["inkgraph", "English", "Markdown", "Word", "LaTeX"];

it("all that the page says is there in Chinese, with the same values filled in", () => {
  const source = (file) => readFileSync(packageFile(`src/web/${file}`), "utf8");
  const scripts = readdirSync(packageFile("src/web"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const matches = [
    ...scripts.flatMap((file) => [...source(file).matchAll(/\bt\(\s*"([^"]+)"/g)]),
    ...source("public/index.html").matchAll(/(?:>|(?:aria-label|placeholder|alt)=")([^<>"]*[a-z][^<>"]*)/g),
  ];
  const texts = [...matches.map(([, text]) => text.replace(/^\s+|(?<!;)\s+$/g, "")), ...Object.values(REASONS)];
  expect(texts.filter((text) => !(text in CHINESE) && !NAMES.includes(text))).toEqual([]);
  const valuesIn = (text) => (text.match(/\{\d\}/g) ?? []).sort();
  for (const [english, chinese] of Object.entries(CHINESE))
    expect(valuesIn(chinese), english).toEqual(valuesIn(english));
});
