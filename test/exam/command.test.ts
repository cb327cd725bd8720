import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { uniqueNames } from "../../src/base/unique-names.ts";
import { writeFiles } from "../../src/base/write-files.ts";
import { fixture, inkgraph, seeded, tempFolder } from "../support.ts";

describe("inkgraph exam", () => {
  it("reads a folder by content, keeps two inputs of one name apart, and goes on after a bad file", async () => {
    const [folder, out] = [tempFolder(), tempFolder()];
    copyFileSync(fixture("exam/english.png"), join(folder, "paper.dat"));
    copyFileSync(fixture("formats/marks.bmp"), join(folder, "paper.jpg"));
    writeFileSync(join(folder, "broken.jpg"), "");
    writeFileSync(join(folder, "notes.txt"), "passed over");
    const { status, stdout, stderr } = await inkgraph(["exam", folder, "--out", out, "--quiet"]);

    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain("broken.jpg: the file is empty\n");
    expect(stderr).not.toContain("notes.txt");
    const results = (name) => [".audit.jsonl", ".json", ".md"].map((ending) => name + ending);
    expect(readdirSync(out).sort()).toEqual([...results("paper"), ...results("paper-2"), "paper.figure-1.png"].sort());
    expect(readFileSync(join(out, "paper.md"), "utf8")).toContain("![Figure](paper.figure-1.png)");
  });

  it("joins files in the natural order of their names, reads chosen pages, and writes Word", async () => {
    const [folder, out] = [tempFolder(), tempFolder()];
    copyFileSync(fixture("exam/english.png"), join(folder, "p10.png"));
    copyFileSync(fixture("exam/two-pages.pdf"), join(folder, "p2.pdf"));
    const files = ["p10.png", "p2.pdf"].map((name) => join(folder, name));
    expect(await inkgraph(["exam", ...files, "--join", "--pages", "2-", "--docx", "--out", out])).toMatchObject({
      status: 0,
    });
    const { pages, questions } = JSON.parse(readFileSync(join(out, "p2.json"), "utf8"));
    expect([pages.map(({ page }) => page), questions.map(({ page }) => page)]).toEqual([
      [2, 3],
      [2, 3, 3, 3],
    ]);
    expect(readFileSync(join(out, "p2.docx"), "latin1")).toMatch(/^PK/);
    expect((await inkgraph(["exam", files[1], "--pages", "1,3"])).stderr).toContain("there is no page 3");
    expect((await inkgraph(["exam", files[1], "--pages", "3-1"])).status).toBe(2);
  });

  it("prints what it reads from standard input", async () => {
    const { status, stdout } = await inkgraph(["exam", "-"], { input: readFileSync(fixture("exam/chinese.png")) });
    expect(status).toBe(0);
    expect(stdout).toContain("**2.** 下列说法正确的是");
  });

  it.each([[["exam"]], [["exam", "a.jpg", "--workers", "none"]], [["exam", "a.jpg", "--overlay"]], [["exams"]]])(
    "exits with 2 for %j",
    async (args) => {
      expect(await inkgraph(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("error") });
    },
  );

  it("scores a labelled set", async () => {
    const set = tempFolder();
    copyFileSync(fixture("exam/english.png"), join(set, "page.png"));
    const questions = [
      { number: "2", type: "short-answer", text: "A week has ____ days and a year has ____ months." },
      { number: "9", type: "long-answer", text: "无" },
    ];
    writeFileSync(join(set, "page.json"), JSON.stringify({ questions }));
    expect(JSON.parse((await inkgraph(["eval", "exam", set])).stdout)).toMatchObject({
      stem_sim: 50,
      found: 50,
      extra: 50,
    });
  });
});

describe("results on disk", () => {
  it("never share a name, even where case is ignored", () => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom("a", "A", "a-2", "a-3", "b")), (wanted) => {
        const unique = uniqueNames(wanted);
        expect(new Set(wanted.map((name) => unique(name).toLowerCase())).size).toBe(wanted.length);
      }),
      seeded(200),
    );
  });

  it("are left as they were if writing fails halfway", async () => {
    const folder = tempFolder();
    writeFileSync(join(folder, "a.md"), "old");
    await expect(
      writeFiles(folder, [
        ["a.md", "new"],
        ["a.json", null],
      ]),
    ).rejects.toThrow();
    expect(readdirSync(folder)).toEqual(["a.md"]);
    expect(readFileSync(join(folder, "a.md"), "utf8")).toBe("old");
  });
});
