import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { extract } from "tar-stream";
import { describe, expect, test } from "vitest";
import { type SetOptions, writeSet } from "../../src/synth/set/write-set.ts";
import { inkgraph } from "../support.ts";
import { jsonIn, linesIn, scratchPaths, snapshotOf } from "./support.ts";

const scratch = scratchPaths();

describe("a set", () => {
  const out = scratch();
  const options: SetOptions = {
    kind: "math",
    out,
    count: 24,
    seed: 7,
    writers: 8,
    look: "photo",
    formats: ["svg", "coco", "shards"],
  };
  const whole = writeSet({ ...options, workers: 1 }).then(() => snapshotOf(out));

  test("has the same bytes on any number of workers, and others for another seed", async () => {
    const [again, other] = [scratch(), scratch()];
    await writeSet({ ...options, out: again, workers: 3 });
    expect(snapshotOf(again)).toEqual(await whole);
    await writeSet({ ...options, out: other, seed: 8, count: 1 });
    expect(linesIn(other, "labels.tsv")[0]).not.toBe(linesIn(out, "labels.tsv")[0]);
  });

  test("has the same bytes after a stop, a torn record and a lost file", async () => {
    const [again, stop] = [scratch(), new AbortController()];
    const onProgress = (done: number) => void (done === 10 && stop.abort());
    await expect(writeSet({ ...options, out: again, signal: stop.signal, onProgress })).rejects.toThrow(/abort/);
    appendFileSync(join(again, ".synth/journal.jsonl"), '{"name":"0000');
    expect(await writeSet({ ...options, out: again, count: 12 })).toMatchObject({ resumed: 10 });
    rmSync(join(again, "images/000011.png"));
    expect(await writeSet({ ...options, out: again })).toMatchObject({ resumed: 11 });
    expect(snapshotOf(again)).toEqual(await whole);
  });

  test("keeps each writer in one split", async () => {
    await whole;
    const rows = linesIn(out, "metadata.jsonl").map((line) => JSON.parse(line));
    expect(new Set(rows.map(({ split }) => split)).size).toBeGreaterThan(1);
    expect(new Set(rows.map(({ writer, split }) => writer + split)).size).toBe(8);
    expect(rows.every(({ file_name }) => existsSync(join(out, file_name)))).toBe(true);
  });

  test("has COCO boxes and shards that agree with its labels", async () => {
    await whole;
    const { images, annotations } = jsonIn(out, "coco/train/_annotations.coco.json");
    const objects = linesIn(out, "graphs/000000.lg").filter((line) => line.startsWith("O,"));
    expect(annotations.filter(({ image_id }) => image_id === images[0].id)).toHaveLength(objects.length);
    const tar = extract();
    tar.end(readFileSync(join(out, "shards/train-00000.tar")));
    const entries = new Map<string, Buffer>();
    for await (const entry of tar) {
      const chunks = [];
      for await (const chunk of entry) chunks.push(chunk);
      entries.set(entry.header.name, Buffer.concat(chunks));
    }
    expect(entries.size).toBe(5 * images.length);
    expect(`000000\t${entries.get("000000.txt")}`).toBe(linesIn(out, "labels.tsv")[0]);
    expect(entries.get("000000.png")).toEqual(readFileSync(join(out, "coco/train", images[0].file_name)));
  });

  test("goes on from a state of version 1", async () => {
    const old = { kind: "math", out: scratch(), workers: 1 } as const;
    await writeSet({ ...old, count: 2 });
    const state = '{"version":1,"recipe":"e254276e1f411abb57022257b07b8bad8a7d2a2dc6b07ca047983347bdd09bc8"}';
    writeFileSync(join(old.out, ".synth/state.json"), state);
    await expect(writeSet({ ...old, count: 3, seed: 1 })).rejects.toThrow(/other options/);
    expect(await writeSet({ ...old, count: 3 })).toMatchObject({ count: 3, resumed: 2 });
  });

  test("is never written over another, or among other files", async () => {
    const before = await whole;
    await expect(writeSet({ ...options, seed: 8 })).rejects.toThrow(/other options/);
    await expect(writeSet({ ...options, count: 2 })).rejects.toThrow(/already holds 24/);
    expect(snapshotOf(out)).toEqual(before);
    const occupied = scratch();
    mkdirSync(occupied);
    writeFileSync(join(occupied, "labels.tsv"), "mine");
    await expect(writeSet({ ...options, out: occupied })).rejects.toThrow(/other files/);
  });
});

describe("the command", () => {
  const synth = (...words: string[]) => inkgraph(["synth", ...words]);

  function fileOf(content: string | Buffer) {
    const path = scratch("lines.txt");
    writeFileSync(path, content);
    return path;
  }

  test("writes the good lines, names the bad one, and fails", async () => {
    const out = scratch();
    const { status, stderr } = await synth(
      "math",
      "--out",
      out,
      "--from",
      fileOf(Buffer.from("\ufeffx^2\r\n\r\n\\spadesuit\r\nα\t+1\r\n", "utf16le")),
    );
    expect(stderr).toMatch(/line 3: .*\\spadesuit/);
    expect(linesIn(out, "labels.tsv")).toEqual(["000000\tx^2", "000001\tα +1"]);
    expect(status).toBe(1);
  });

  test("fails, and makes no folder, if nothing can be written", async () => {
    const out = scratch();
    expect((await synth("text", "--out", out, "--from", fileOf("\n \n"))).status).toBe(1);
    expect(existsSync(out)).toBe(false);
  });

  test("takes a count of 0 for wrong usage", async () => {
    expect((await synth("math", "--out", scratch(), "--count", "0")).status).toBe(2);
  });

  test("saves a style, and writes in it", async () => {
    const [style, out] = [scratch("hand.json"), scratch()];
    expect((await synth("style", "--out", style, "--seed", "5", "--slant", "-10")).status).toBe(0);
    expect(jsonIn(style).slant).toBe(-10);
    expect((await synth("text", "--out", out, "--count", "3", "--style", style)).status).toBe(0);
    expect(linesIn(out, "metadata.jsonl").map((line) => JSON.parse(line).writer)).toEqual(["w0", "w0", "w0"]);
  });
});
