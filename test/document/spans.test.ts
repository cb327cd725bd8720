import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { keepingSymbols } from "../../src/document/edits.ts";
import { joinLines } from "../../src/document/join.ts";
import { fromMarked, toMarked } from "../../src/document/marked-text.ts";
import { plainText, slice } from "../../src/document/plain-text.ts";
import { formulaSpan, merged, symbolsIn, textSpans } from "../../src/document/spans.ts";
import { seeded, spansOf } from "../support.ts";

const BY_STAGE = { source: "stage" };
const prose = fc.constantFrom(..."ab 求𝑥⟦⟧⟬⟭␞␟␛\n", "____").map((text) => textSpans(text, BY_STAGE));
const formula = fc.constantFrom("x", "x^{2}", "\\frac{1}{", "⟦a⟧␟").map((latex) => [formulaSpan(latex, BY_STAGE)]);
const inline = fc.array(fc.oneof(prose, formula), { maxLength: 6 }).map((parts) => merged(parts.flat()));
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const table = some(some(inline)).map((rows) => [{ kind: "table", rows }]);
const texts = fc.array(fc.oneof(inline, table), { maxLength: 4 }).map((parts) => merged(parts.flat()));

describe("spans", () => {
  it("come back whole from marked text, even if they print its marks", () => {
    fc.assert(
      fc.property(texts, (spans) => {
        expect(fromMarked(toMarked(spans), BY_STAGE)).toEqual(spans);
      }),
      seeded(400),
    );
  });

  it("lose nothing, and have no formula cut, wherever they are sliced", () => {
    fc.assert(
      fc.property(texts, fc.nat(12), (spans, at) => {
        expect(merged([...slice(spans, 0, at), ...slice(spans, at)])).toEqual(spans);
      }),
      seeded(400),
    );
  });

  it("show a pattern nothing of a formula", () => {
    expect(plainText(spansOf("D. ⟦\\det (E) = 1⟧"))).toMatch(/^D\. [^\w(]+$/);
  });

  it("keep the symbols that a rewrite leaves alone", () => {
    const earlier = spansOf("If ⟦x=1⟧ then", 0.5);
    const kept = symbolsIn(keepingSymbols(earlier, spansOf("If ⟦x=1⟧ than")));
    expect(kept.filter((symbol) => !symbolsIn(earlier).includes(symbol))).toMatchObject([{ text: "a" }]);
  });

  it.each([
    [["the tri-", "angle"], "the triangle"],
    [["find", "⟦x⟧", ", then"], "find ⟦x⟧, then"],
    [["已知", "⟦x⟧", "为实数"], "已知⟦x⟧为实数"],
  ])("join %j as a line break does", (lines, joined) => {
    expect(toMarked(joinLines(lines.map((line) => spansOf(line))))).toBe(joined);
  });
});
