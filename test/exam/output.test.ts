import { copyFileSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COMMAND, fixture, inkgraph, isAvailable, run, tempFolder } from "../support.ts";

const shell = (line, cwd) =>
  run("sh", ["-c", `"$NODE" "$COMMAND" ${line}`], { cwd, env: { NODE: process.execPath, COMMAND } });

describe("a command's output", () => {
  it("may be closed in the middle of a batch, which goes on", async () => {
    const folder = tempFolder();
    for (const name of ["a", "b", "c"]) writeFileSync(join(folder, `${name}.png`), "");
    for (const name of ["d", "e"]) copyFileSync(fixture("formats/marks.png"), join(folder, `${name}.png`));
    await shell("exam . --out out --workers 1 2>&1 | head -1", folder);
    expect(readdirSync(join(folder, "out"))).toEqual(expect.arrayContaining(["d.json", "e.json"]));
  });

  it.each([["exam"], ["math"], ["words"], ["find", "x"]])("of %s is tried before any input", async (name, ...more) => {
    const out = join(fixture("formats/marks.png"), "out");
    expect(await inkgraph([name, "missing.png", ...more, "--out", out])).toMatchObject({
      status: 1,
      stderr: `inkgraph: the folder ${out} cannot be written to (ENOTDIR: not a directory)\n`,
    });
  });

  it.runIf(isAvailable(existsSync("/dev/full"), "the test of a full output", "it needs /dev/full"))(
    "is reported in one line if it is full",
    async () => {
      expect(await shell("math --quiet square.inkml root.json >/dev/full", fixture("math"))).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^inkgraph: standard output cannot be written \(ENOSPC.*\n$/),
      });
    },
  );
});
