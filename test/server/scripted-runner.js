// A runner that needs no weights. A "page" is a PDF header followed by a word that says how to behave.
import { appendFileSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../dist/base/errors.js";
import { takeOrders } from "../../dist/service/runners/take-orders.js";

const box = [0, 0, 9, 9];
const lists = { options: [], parts: [], figures: [], handwriting: [], regions: [] };
const question = {
  number: "1",
  type: "long-answer",
  status: "review",
  reasons: ["unclear"],
  answer: null,
  page: 1,
  box,
  confidence: 1,
  ...lists,
};

/** `pages:NAME:COUNT` notes its name as each page starts, and the note is its checkpoint. No page ends before "go". */
async function readPages(script, note, { onProgress, offerBreak } = {}) {
  const [, name, count] = script.split(":");
  const noted = (word) =>
    readFileSync(note, "utf8")
      .split("\n")
      .filter((line) => line === word).length;
  for (let pages = 0; noted(name) < Number(count); pages++) {
    if (pages > 0) await offerBreak();
    appendFileSync(note, `${name}\n`);
    while (!noted("go")) await sleep(30);
    onProgress?.(noted(name) / count);
  }
}

takeOrders({
  async exam({ path }, { signal, onProgress, offerBreak }) {
    const [, script, note] = readFileSync([path].flat()[0], "utf8").split(" ");
    const mark = (event) => note && appendFileSync(note, `${event}\n`);
    if (script.startsWith("pages:")) await readPages(script, note, { onProgress, offerBreak });
    else mark("started");
    if (script === "crash") process.kill(process.pid, "SIGKILL");
    if (script === "hang") await sleep(3_600_000);
    if (script === "damaged") throw new InputError("unreadable", "the PDF file is damaged");
    // It waits until the test writes "go" in its note.
    while (script === "wait" && !readFileSync(note, "utf8").includes("go")) {
      onProgress(0.5);
      await sleep(30);
      if (signal.aborted) mark("cancelled");
      signal.throwIfAborted();
    }
    const result = {
      version: 1,
      warnings: [],
      pages: [],
      passages: [],
      questions: [{ ...question, text: script, stem: script }],
    };
    return { result, auditLog: '{"version":1}\n', pictures: new Map(), graph: new Uint8Array() };
  },
  /** A sample's one point spells the path of its note. */
  async glyphs({ sample, name }) {
    await readPages(`pages:${name}:1`, Buffer.from(sample.strokes[0][0]));
    return [{ label: "x", strokes: [[[0, 0]]] }];
  },
  math: async () => ({ result: { latex: "x" } }),
});
