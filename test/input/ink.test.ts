import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isMeantAsWriting } from "../../src/input/format.ts";
import { openWriting } from "../../src/input/writing.ts";
import { toInkml } from "../math/hand.ts";
import { seeded } from "../support.ts";

async function pointsOf(content: string | Uint8Array) {
  const writing = await openWriting(Buffer.from(content));
  return "strokes" in writing ? writing.strokes.map(({ points }) => points) : undefined;
}

const ink = (body: string) => `<ink xmlns="http://www.w3.org/2003/InkML">${body}</ink>`;
const channels = (...names: string[]) =>
  `<traceFormat>${names.map((name) => `<channel name="${name}"/>`).join("")}</traceFormat>`;
const context = (id: string, body: string, more = "") => `<context xml:id="${id}" ${more}>${body}</context>`;
const TWO_FORMATS = context("txy", channels("T", "X", "Y")) + context("yx", channels("Y", "X"));
const defining = (definitions: string, body: string) =>
  ink(`<definitions>${TWO_FORMATS}${definitions}</definitions>${body}`);
const TIMED = "0 1 2, 8 3 5, 16 6 9";

it("reads back any strokes, as InkML and as JSON", async () => {
  const number = fc.double({ min: -1e22, max: 1e22, noNaN: true }).map((value) => value + 0);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(fc.tuple(number, number))), async (strokes) => {
      expect(await pointsOf(toInkml(strokes))).toEqual(strokes);
      expect(await pointsOf(JSON.stringify({ strokes }))).toEqual(strokes);
    }),
    seeded(100),
  );
});

describe("the same stroke", () => {
  const plain = ink("<annotation>é</annotation><trace>1 2, 3 5, 6 9</trace>");
  it.each<[string, string | Uint8Array]>([
    ["with more channels", ink(`${channels("X", "Y", "T")}<trace>1 2 0, 3 5 8, 6 9 16</trace>`)],
    ["with its channels in another order", ink(`${channels("T", "Y", "X")}<trace>0 2 1, 8 5 3, ? 9 6</trace>`)],
    ["with fewer values than channels", ink(`${channels("X", "Y", "F")}<trace>1 2, 3 5, 6 9,\n</trace>`)],
    ["in the context that it names", defining("", `<trace contextRef="#txy">${TIMED}</trace>`)],
    ["in its group's context", defining("", `<traceGroup contextRef="#txy"><trace>${TIMED}</trace></traceGroup>`)],
    ["in the current context", defining("", `<context contextRef="#txy"/><context/><trace>${TIMED}</trace>`)],
    ["in the default context", defining("", "<trace>1 2, 3 5, 6 9</trace>")],
    [
      "back in the default context",
      defining("", '<context contextRef="#yx"/><trace contextRef="#DefaultContext">1 2, 3 5, 6 9</trace>'),
    ],
    [
      "in an inherited context",
      defining(context("c", "", 'contextRef="#txy"'), `<trace contextRef="c">${TIMED}</trace>`),
    ],
    [
      "in the format of its context's source",
      defining(
        `<inkSource xml:id="s">${channels("T", "X", "Y")}</inkSource>${context("c", "", 'inkSourceRef="#s"')}`,
        `<trace contextRef="#c">${TIMED}</trace>`,
      ),
    ],
    [
      "in the only format, which nothing names",
      ink(`<definitions>${channels("T", "X", "Y")}</definitions><trace>${TIMED}</trace>`),
    ],
    [
      "with Y growing upwards",
      ink(`${channels("X", "Y").replace('"Y"', '"Y" orientation="-ve"')}<trace>1 -2, '2 '-3, 3 -4</trace>`),
    ],
    ["beside a trace that is only defined", defining("<trace>7 7</trace>", "<trace>1 2, 3 5, 6 9</trace>")],
    [
      "defined, and shown twice over",
      defining(
        `<traceGroup xml:id="g" contextRef="#txy"><trace xml:id="t">${TIMED}</trace></traceGroup>`,
        '<traceView traceDataRef="#t"/><traceView traceDataRef="#g"/>',
      ),
    ],
    [
      "as a part of a defined trace",
      defining('<trace xml:id="t">0 0, 1 2, 3 5, 6 9, 0 0</trace>', '<traceView traceDataRef="#t" from="2" to="4"/>'),
    ],
    ["as differences", ink(`<trace>1 2,'2'3,"1"1</trace>`)],
    [
      "in a group, with a prefix",
      '<i:ink xmlns:i="x"><i:traceGroup><i:trace>1 2,3 5,6 9</i:trace></i:traceGroup></i:ink>',
    ],
    ["after blank lines", `\n\n<?xml version="1.0"?>${plain}`],
    ["in Latin-1", Buffer.from(plain, "latin1")],
    ["with a byte-order mark", `\ufeff${plain}`],
    ["in UTF-16", Buffer.from(`\ufeff${plain}`, "utf16le")],
    ["as JSON with times", '{"strokes": [[[1, 2, 0], [3, 5, 8], [6, 9, 16]]]}'],
  ])("%s", async (_, content) => {
    expect(JSON.stringify(await pointsOf(content))).toBe("[[[1,2],[3,5],[6,9]]]");
  });
});

it.each([
  ["broken XML", "<ink>\n<trace>1 2</ink>", "unreadable", /XML is broken at line 2, column \d+/],
  ["cut-off XML", "<ink><trace>1 2", "unreadable", /XML is broken at line 1/],
  [
    "a word in a trace",
    ink('\n<trace id="a">1 2, 3 4x</trace>'),
    "unreadable",
    /point 2 of trace "a" at line 2.*"3 4x"/,
  ],
  ["half a point", ink("<trace>1 2, 3</trace>"), "unreadable", /point 2 of trace "0"/],
  ["an endless number", ink("<trace>1 1e999</trace>"), "unreadable", /point 1 of trace/],
  ["no Y channel", ink(channels("X", "T")), "unreadable", /lacks an X or a Y/],
  ["an unknown context", defining("", '<trace contextRef="#c">1 2</trace>'), "unreadable", /context "c" that is not/],
  [
    "a context that inherits from itself",
    defining(context("c", "", 'contextRef="#c"'), '<trace contextRef="#c">1 2</trace>'),
    "unreadable",
    /inherits without end/,
  ],
  ["groups without end", ink("<traceGroup>".repeat(9999) + "</traceGroup>".repeat(9999)), "too-large", /too deeply/],
  ["other XML", "<svg/>", "unsupported-format", /not InkML.*svg/],
  ["broken JSON", '{"strokes":\n [[[1, 2], oops]]}', "unreadable", /JSON is broken at line 2, column 12/],
  ["cut-off JSON", '{"strokes": [[', "unreadable", /JSON is broken at line 1, column 15/],
  ["a string for a number", '{"strokes": [[], [[1, 2], [3, "4"]]]}', "unreadable", /strokes\[1\]\[1\] is not a pair/],
  ["a flat stroke", '{"strokes": [[1, 2]]}', "unreadable", /strokes\[0\]\[0\]/],
  ["other JSON", '{"lines": []}', "unsupported-format", /expected \{"strokes"/],
  ["plain text", "x^2", "unsupported-format", /neither ink nor an image/],
  ["too many traces", ink("<trace>1 2</trace>".repeat(2001)), "too-large", /2000 strokes/],
  ["too long a trace", ink(`<trace>${"1 2,".repeat(500_001)}</trace>`), "too-large", /500000 points/],
  ["too many strokes", JSON.stringify({ strokes: Array(2001).fill([[1, 2]]) }), "too-large", /2000 strokes/],
  ["too many points", JSON.stringify({ strokes: [Array(500_001).fill([1, 2])] }), "too-large", /500000 points/],
])("refuses %s and says why", async (_, content, code, message) => {
  await expect(pointsOf(content)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

it.each(['"1 2"', 'SYSTEM "points.txt"'])("does not expand an entity declared as %s", async (declaration) => {
  const content = `<!DOCTYPE ink [<!ENTITY p ${declaration}>]>${ink("<trace>&p;</trace>")}`;
  await expect(pointsOf(content)).rejects.toThrow(/undefined entity/);
});

it.each([
  ["a.xml", `<?xml version="1.0"?>\n${ink("")}`, true],
  ["broken.inkml", "", true],
  ["a.json", '{"name": "a", "strokes": [[[1, 2]]]}', true],
  ["result.json", '{"version":1,"latex":"x","symbols":[{"strokes":[0]}]}', false],
  ["a.graph.svg", "<svg></svg>", false],
  ["labels.tsv", "a\tx", false],
])("knows whether %s in a folder is handwriting", (name, content, expected) => {
  expect(isMeantAsWriting(name, Buffer.from(content))).toBe(expected);
});
