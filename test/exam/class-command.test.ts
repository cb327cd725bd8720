import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { inkgraph, tempFolder } from "../support.ts";
import { answeredPages } from "./class-papers.ts";

const tableIn = (out) => parse(readFileSync(join(out, "class.csv")), { bom: true });

it("marks a folder of files and subfolders, and goes on after a bad paper", async () => {
  const [folder, out] = [tempFolder(), tempFolder()];
  mkdirSync(join(folder, "pupil 10"));
  writeFileSync(join(folder, "pupil 10", "p1.pdf"), await answeredPages(["41", "0.5"]));
  writeFileSync(join(folder, "pupil 2.pdf"), await answeredPages(["42", "1/2"]));
  writeFileSync(join(folder, "pupil 3.pdf"), "%PDF-1.4 cut off");
  writeFileSync(join(folder, "key.csv"), "Question;Answer\n1;42\n2;0,5\n7;B\n");
  const { status, stdout, stderr } = await inkgraph(["class", folder, "--key", join(folder, "key.csv"), "--out", out]);

  expect([status, stdout]).toEqual([1, "question\tright\tto review\n1\t50%\t0\n2\t100%\t0\n"]);
  expect(stderr).toMatch(/pupil 3\.pdf: .*damaged.*key names question 7/s);
  expect(tableIn(out).slice(1)).toEqual([
    ["pupil 2", "42", "1", "1/2", "1", "2", ""],
    ["pupil 10", "41", "0", "0.5", "1", "1", ""],
  ]);
  const sheet = strFromU8(unzipSync(readFileSync(join(out, "pupil 10.mistakes.docx")))["word/document.xml"]);
  expect([/Six times seven/.test(sheet), /Half of one|>41</.test(sheet)]).toEqual([true, false]);
});

it("cuts a long scan into papers, and names a page count that does not divide", async () => {
  const [folder, out] = [tempFolder(), tempFolder()];
  const scan = join(folder, "scan.pdf");
  writeFileSync(scan, await answeredPages(["42", "1"], ["40", "2"], ["36", "3"]));
  expect(await inkgraph(["class", scan, "--pages-per-paper", "1", "--out", out])).toMatchObject({ status: 0 });
  expect(tableIn(out).map((row) => row.slice(0, 2).join())).toEqual([
    "Paper,Q1",
    "scan-1,42",
    "scan-2,40",
    "scan-3,36",
  ]);
  expect(readdirSync(out).filter((name) => name.endsWith(".docx"))).toEqual([]);
  expect((await inkgraph(["class", scan, "--pages-per-paper", "2", "--out", out])).stderr).toContain(
    "scan.pdf has 3 pages",
  );
});
