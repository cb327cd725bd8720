import { expect, it } from "vitest";
import { openWriting } from "../../src/input/writing.ts";

const nested = (open, close) => open.repeat(100_000) + close.repeat(100_000);

it.each([
  ["lists for a point", `{"strokes":${nested("[", "]")}}`, /^strokes\[0\]\[0\] is not a pair of numbers: \[{40}…$/],
  ["objects for a stroke", `{"strokes":[${nested('{"a":[', "]}")}]}`, /^strokes\[0\] is not a list of points/],
  ["XML", `<ink>${nested("<a>", "</a>")}</ink>`, /nests over 500 elements/],
  ["JSON that is cut off", `{"strokes":${"[".repeat(1_000_000)}`, /^the JSON is broken: /],
])("deeply nested %s are the input's fault", async (_, text, message) => {
  await expect(openWriting(Buffer.from(text))).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

// A pattern that backtracks over these would not end within the hour.
it.each([" ", "1"])("a point with millions of %j is refused", async (filler) => {
  const ink = `<ink><trace>1 ${filler.repeat(3_000_000)}x</trace></ink>`;
  await expect(openWriting(Buffer.from(ink))).rejects.toThrow(/not a pair of numbers/);
});
