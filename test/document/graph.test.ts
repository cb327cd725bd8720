import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, describe, expect, it, vi } from "vitest";
import { DocumentGraph } from "../../src/document/graph.ts";
import { mergeDocuments } from "../../src/document/merge.ts";
import { printedSpans } from "../../src/document/question-text.ts";
import { symbolsIn } from "../../src/document/spans.ts";
import { loadDocument, saveDocument } from "../../src/document/storage.ts";
import { correctQuestion } from "../../src/exam/corrections.ts";
import { auditLog } from "../../src/export/audit-log.ts";
import { examResult, nameFigures } from "../../src/export/exam-result.ts";
import { centreOf, contains, grow } from "../../src/image/geometry.ts";
import { Inkgraph, replayAudit } from "../../src/index.ts";
import { WordsReader } from "../../src/recognition/words/words-reader.ts";
import { examStages } from "../../src/stages/exam/index.ts";
import { fixture, spansOf } from "../support.ts";

/** The kinds of node that each stage asks the graph for. */
const asked = new Map();
const writtenBy = DocumentGraph.prototype.writtenBy;
vi.spyOn(DocumentGraph.prototype, "writtenBy").mockImplementation(function (stage) {
  const view = writtenBy.call(this, stage);
  asked.set(stage, asked.get(stage) ?? new Set());
  for (const [method, first] of Object.entries({ nodes: 0, inReadingOrder: 0, targets: 2, sources: 2 })) {
    const own = view[method].bind(view);
    view[method] = (...given) => {
      for (const kind of given.slice(first)) asked.get(stage).add(kind);
      return own(...given);
    };
  }
  return view;
});

const engine = new Inkgraph({ workers: 1 });
afterAll(() => engine.close());
const [formulas, english] = [
  await engine.exam(fixture("exam/formulas.png")),
  await engine.exam(fixture("exam/english.png")),
];
const resultOf = (document, name) => examResult(document, nameFigures(document, name));
const symbolsOf = (question) => symbolsIn(printedSpans(question.content)).filter(({ source }) => source !== "layout");

describe("a paper's graph", () => {
  it("gives each symbol of a question an id, a box in its line, and a probability", () => {
    const lines = new Map(
      formulas.document.nodes("line").flatMap((line) => symbolsIn(line.spans).map((one) => [one, line])),
    );
    const symbols = formulas.document.nodes("question").flatMap(symbolsOf);
    expect(new Set(symbols.map(({ id }) => id)).size).toBe(symbols.length);
    for (const symbol of symbols) {
      // An arrow stands a little above the glyphs of its line.
      expect(contains(grow(lines.get(symbol).box, 10), centreOf(symbol.box)), symbol.text).toBe(true);
      expect(symbol.probability).toBeGreaterThan(0);
    }
    const [{ spans }] = formulas.document.nodes("question")[0].content.options;
    expect(spans).toMatchObject([{ kind: "formula", edges: expect.arrayContaining([[0, 1, "over"]]) }]);
    expect(symbols.some(({ alternatives }) => alternatives.length > 0)).toBe(true);
  });

  it("is stored whole, and its questions still hold their lines' symbols", () => {
    const loaded = loadDocument(saveDocument(english.document));
    expect(resultOf(loaded, "english")).toEqual(english.result);
    expect(Buffer.compare(loaded.nodes("figure")[0].png, english.document.nodes("figure")[0].png)).toBe(0);
    const inLines = loaded.nodes("line").flatMap(({ spans }) => symbolsIn(spans));
    expect(inLines).toContain(symbolsOf(loaded.nodes("question")[0])[0]);
  });

  it("is refused with the cause if it is damaged, or of a later version", () => {
    const saved = saveDocument(english.document, { isLean: true });
    expect(() => loadDocument(saved.subarray(0, 500))).toThrow(/graph cannot be read/);
    expect(() => loadDocument(gzipSync(String(gunzipSync(saved)).replace('"version":1', '"version":2')))).toThrow(
      /version/,
    );
  });

  it("merges with another file's, whose pages then follow its own", () => {
    const merged = mergeDocuments([formulas.document, english.document]);
    const result = resultOf(merged, "both");
    expect(result.questions.map(({ page, text }) => [page, text])).toEqual([
      ...formulas.result.questions.map(({ text }) => [1, text]),
      ...english.result.questions.map(({ text }) => [2, text]),
    ]);
    expect(symbolsOf(merged.nodes("question").at(-1))[0].page).toBe(2);
    expect(replayAudit(auditLog(merged, result))).toEqual(result);
    expect(resultOf(english.document, "english")).toEqual(english.result);
  });

  it("takes a correction, which search then finds where the old text stood", async () => {
    const document = loadDocument(saveDocument(english.document));
    const [before] = (await engine.find(english, "prime number")).result.matches;
    const { stem, options } = document.nodes("question")[0];
    const text = { stem: spansOf(stem.replace("prime", "square")), parts: [], options: [] };
    correctQuestion(Object.assign(document.nodes("question")[0], { number: "1a" }), text);
    const [after] = (await engine.find({ document }, "square number")).result.matches;
    expect([options.length, after.question, after.box[2]]).toEqual([4, "1a", before.box[2]]);
  });
});

it("a graph gives its reading order from its edges", () => {
  const document = new DocumentGraph();
  const at = { page: 1, box: [0, 0, 1, 1], confidence: 1, role: "note" };
  const [a, b, c, d] = [..."abcd"].map((text) => document.add("passage", { ...at, text }));
  document.chain([c, a, b]);
  expect(document.inReadingOrder("passage")).toEqual([c, a, b, d]);
  document.chain([b, c]);
  expect(document.inReadingOrder("passage")).toHaveLength(4);
});

it("each built-in stage declares all that it reads", () => {
  const kindsOf = {
    lines: ["line"],
    handwriting: ["writing", "pick", "grade"],
    figures: ["figure"],
    regions: ["region"],
    evidence: ["unread", "cover", "sheet"],
    rows: ["row", "column"],
    questions: ["question", "passage"],
  };
  const factories = examStages(new WordsReader());
  for (const [name, kinds] of [...asked].filter(([name]) => name in factories)) {
    const { needs, uses = [], adds } = factories[name]({});
    const declared = ["page", ...[...needs, ...uses, ...adds].flatMap((thing) => kindsOf[thing] ?? [])];
    expect(
      [...kinds].filter((kind) => !declared.includes(kind)),
      name,
    ).toEqual([]);
  }
  expect(asked.get("verify")).toContain("cover");
});
