import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readLabelTable } from "../../src/input/label-table.ts";
import { seeded, tempFolder } from "../support.ts";

async function read(content, names = ["a", "007"], folder = tempFolder()) {
  writeFileSync(join(folder, "labels.tsv"), content);
  const rows = await readLabelTable(folder, new Map(names.map((name) => [name, name])), {
    input: "input",
    label: "text",
  });
  return rows.map(({ name, cells }) => [name, ...cells]);
}

it.each([
  ["plain", "a\tx, y\n007\t\\pi\n"],
  ["with every cell quoted", '"a"\t"x, y"\r\n"007"\t"\\pi"\r\n'],
  ["with quotes where a spreadsheet puts them", 'a\t"x, y"\r007\t\\pi'],
  ["with padded names", " a  \tx, y\n\u00a0007\u3000\t\\pi\n"],
  ["with padding around quotes", ' "a" \t "x, y" \n" 007"\t\\pi\n'],
  ["with a header and empty rows", "File name\tLaTeX\n\t\na\tx, y\n\n007\t\\pi\n"],
  ["with extensions", "a.png\tx, y\n007.inkml\t\\pi\n"],
  ["without leading zeros", "a\tx, y\n7\t\\pi\n"],
  ["in UTF-16", Buffer.from("\ufeffa\tx, y\n007\t\\pi\n", "utf16le")],
])("reads a table %s", async (_, content) => {
  expect(await read(content)).toEqual([
    ["a", "x, y"],
    ["007", "\\pi"],
  ]);
});

it.each([
  ['"Go," she said', '"Why?"'],
  ['"Go', 'on"'],
  ['"Go', "on"],
  ['5" wide', ""],
])("keeps the marks of the unquoted labels %s and %s", async (first, second) => {
  expect(await read(`a\t${first}\n007\t${second}\n`)).toEqual([
    ["a", first],
    ["007", second],
  ]);
});

it("keeps an empty cell in its column", async () => {
  expect(await read("a\t\tme\n")).toEqual([["a", "", "me"]]);
});

it("reads back any quoted label", async () => {
  const folder = tempFolder();
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: fc.constantFrom(...'" ,\\x\n求') }), async (label) => {
      expect(await read(`a\t"${label.replaceAll('"', '""')}"\n`, ["a"], folder)).toEqual([["a", label]]);
    }),
    seeded(100),
  );
});

it.each([
  ["a\tx\n\nb\ty", /line 3: there is no input called b$/],
  ["a,x", /line 1: expected a name, a tab and text/],
  ["1\tx", /no input called 1/],
  ["name\tlabel\n", /there are no labels/],
])("refuses %j and says why", async (content, message) => {
  await expect(read(content, ["a", "01", "001"])).rejects.toThrow(message);
});
