import sharp from "sharp";
import { afterAll, describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.ts";
import { symbolsIn } from "../../src/document/spans.ts";
import { placesAmong } from "../../src/exam/verifying/features.ts";
import { repairsOf } from "../../src/exam/verifying/repairs.ts";
import { doubtsIn } from "../../src/export/doubts.ts";
import { toMarkdown } from "../../src/export/markdown/spans.ts";
import { Inkgraph, replayAudit } from "../../src/index.ts";
import { parseMarkdown } from "../../src/input/markdown.ts";
import { decodeProse } from "../../src/recognition/text/decode.ts";
import { languageModelOf, shippedLanguageModel } from "../../src/recognition/text/language-model.ts";
import { retyped, settled } from "../../src/web/exam/offsets.ts";
import { estimate } from "../../training/language/count.ts";
import { outcomesOf } from "../../training/verifier/data/outcomes.ts";
import { fixture } from "../support.ts";

const read = (markdown) => parseMarkdown(markdown, { source: "glyphs" });
const inked = (spans) => symbolsIn(spans).filter(({ text }) => text.trim());

describe("the language model", () => {
  /** Each place is a character, or what PP-OCR read followed by its rival. */
  const decoded = (...places) => {
    const tokens = places.map(([text, rival], at) => ({
      label: text,
      style: "prose",
      path: [],
      box: [20 * at, 0, 20 * at + 19, 20],
      digit: 16,
      classProbabilities: new Map(),
      character: { text, confidence: 0.6, alternatives: rival ? [{ text: rival, probability: 0.2 }] : [] },
    }));
    return decodeProse(tokens, true, shippedLanguageModel)
      .map(({ label }) => label)
      .join("");
  };

  it("settles a look-alike by its context, and leaves a right reading", () => {
    expect(decoded(..."已知正", "支方", "体")).toBe("已知正方体");
    expect(decoded(..."命题的", "哲否", "定", "是")).toBe("命题的否定是");
    expect(decoded(..."一共", "支方", "付", "了")).toBe("一共支付了");
  });

  it("never changes a digit, or makes one", () => {
    expect(decoded("第", "1一", "次")).toBe("第1次");
    expect(decoded("共", "了3", "个")).toBe("共了个");
  });

  it("shares out no more than all of its probability", () => {
    const random = new Random(1);
    const text = (length) => Array.from({ length }, () => random.pick([..."aabbc 正方"])).join("");
    const model = languageModelOf(estimate(Array.from({ length: 300 }, () => text(30))));
    for (let round = 0; round < 100; round++) {
      const context = text(random.index(7));
      expect([..."abc 正方"].reduce((total, next) => total + Math.exp(model(context, next)), 0)).toBeCloseTo(1, 0.6);
    }
  });
});

describe("a doubt", () => {
  it("lies on its own symbol in the Markdown, and its alternative can stand there", () => {
    const random = new Random(2);
    const pieces = [
      "a",
      "frac",
      "正方",
      "\\*",
      "😀",
      "____",
      "$\\frac{a}{c}$",
      "$x_{1}^{2}\\lt\\alpha$",
      "$\\sqrt{2r}$",
      "\n\n",
    ];
    for (let round = 0; round < 200; round++) {
      const stem = read(Array.from({ length: 8 }, () => random.pick(pieces)).join(" "));
      const candidates = symbolsIn(stem).filter(({ text }) => /^(?:[\p{L}\d😀]|\\alpha)$/u.test(text));
      if (candidates.length === 0) continue;
      const symbol = Object.assign(random.pick(candidates), { id: "it", alternatives: [{ text: "7" }] });
      const [markdown, question] = [toMarkdown(stem), { content: { stem, parts: [], options: [] }, page: 1, box: [] }];
      const [{ start, end, alternatives }] = doubtsIn(markdown, question, ["it"]);
      expect(markdown.slice(start, end)).toBe(symbol.text);
      const changed = inked(read(markdown.slice(0, start) + alternatives[0] + markdown.slice(end)));
      expect(
        changed.findIndex(({ text }) => text === "7"),
        markdown,
      ).toBe(inked(stem).indexOf(symbol));
    }
  });

  it("moves with the text as that is edited on the page", () => {
    const draft = {
      text: "a bb c",
      doubts: [
        { start: 0, end: 1 },
        { start: 2, end: 4 },
        { start: 5, end: 6 },
      ],
    };
    const doubted = ({ text, doubts }) => doubts.map(({ start, end }) => text.slice(start, end));
    expect(doubted(settled(draft, 1, "xyz"))).toEqual(["a", "c"]);
    expect(doubted(retyped(draft, "a b-b c"))).toEqual(["a", "c"]);
    expect(doubted(retyped(draft, "1 a bb c"))).toEqual(["a", "bb", "c"]);
  });
});

describe("the learned verifier", () => {
  const engine = new Inkgraph({ workers: 1 });
  afterAll(() => engine.close());

  it("is taught what became of each symbol", () => {
    const places = placesAmong(read("is x) $a^{2}$ cd."), false);
    places[0].symbol.alternatives = [{ text: "a" }];
    expect(outcomesOf(places, placesAmong(read("as x $a2$ cde"), false)).join(" ")).toBe(
      "alternative right right spurious right wrong right wrong right",
    );
  });

  it("asks for a formula with its likelier symbol, and for a stray bracket to go", () => {
    const places = placesAmong(read("$\\frac{l}{2}$ )"), false);
    places[1].symbol.alternatives = [{ text: "1", probability: 0.4 }];
    const outcomes = [{}, { right: 0.1, alternative: 0.8 }, {}, { right: 0.1, spurious: 0.9 }];
    const edits = repairsOf(places.map((place, at) => ({ ...place, outcomes: outcomes[at] })));
    expect(edits.map(({ after }) => toMarkdown(after))).toEqual(["$\\frac{1}{2}$", ""]);
  });

  it("doubts a smudged word, and no other question", async () => {
    const page = fixture("exam/english.png");
    const input = await sharp(page).extract({ left: 130, top: 272, width: 48, height: 24 }).blur(2.6).toBuffer();
    const { result, auditLog } = await engine.exam(
      await sharp(page)
        .composite([{ input, left: 130, top: 272 }])
        .toBuffer(),
    );
    const [smudged, clean] = result.questions;
    expect([smudged.status, clean.status, clean.doubts]).toEqual(["review", "ok", []]);
    expect(smudged.exactProbability).toBeLessThan(clean.exactProbability);
    expect(smudged.doubts.some(({ box, start }) => box[0] < 190 && box[2] > 120 && start < 16)).toBe(true);
    expect(replayAudit(auditLog)).toEqual(result);
  });
});
