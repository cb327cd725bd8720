// What a layer's characters stand for, where that is not what Unicode says.
import { type Box, overlapX, unionOf } from "../../image/geometry.ts";
import type { LayerCharacter } from "../../input/pdf/characters.ts";
import { TEX_EXTENSION, withWholeBrackets } from "./brackets.ts";

/** Adobe's Symbol font, from code 0x20 and from 0xa0. A space marks a code that is only a part of a sign. */
const SYMBOL = {
  32: " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_ αβχδεϕγηιφκλμνοπθρστυϖωξψζ{|}∼",
  160: "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…  ↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑           ⟩∫",
};
/** Where Windows puts the codes of a font of symbols. */
const SYMBOL_AREA = 0xf000;
/** The big signs of TeX's extension font, each with its codes. */
const BIG_SIGNS = new Map(
  Object.entries({
    "∫": "RZ",
    "∮": "HI",
    "∑": "PX",
    "∏": "QY",
    "√": "pqrs",
    "(": "\0\x10\x12",
    ")": "\x01\x11\x13!",
    "[": '\x02h\x14"',
    "]": "\x03i\x15#",
    "{": "\x08n\x1a",
    "}": "\x09o\x1b",
  }).flatMap(([sign, codes]) => [...codes].map((code) => [code, sign] as const)),
);
/** The radicals of simplified Chinese that fonts draw as whole characters. Unicode's own folding leaves them out. */
const RADICALS = new Map(
  "⻄西 ⻅见 ⻆角 ⻉贝 ⻋车 ⻓长 ⻔门 ⻘青 ⻙韦 ⻚页 ⻛风 ⻜飞 ⻝食 ⻢马 ⻣骨 ⻤鬼 ⻥鱼 ⻦鸟 ⻨麦 ⻩黄 ⻬齐 ⻮齿 ⻰龙 ⻳龟 ⺠民 ⻁虎"
    .split(" ")
    .map((pair) => [pair[0], pair[1]]),
);
/** Ligatures, radicals and the doubles of Chinese characters: forms that mean just what their plain letters do. */
const FOLDED = /[\ufb00-\ufb06\u2f00-\u2fdf\uf900-\ufaff]/;
/** The stroke that TeX draws before a relation, and over it, to make ≠ or ∉. */
const NEGATION = "\u0338";
const NOT_TEXT = /[\p{C}\ufffd\u2e80-\u2eff]/u;

/** Undefined if the layer does not say. */
function decoded({ text, font }: LayerCharacter): string | undefined {
  const code = text.charCodeAt(0) - SYMBOL_AREA;
  const first = code >= 0xa0 ? 0xa0 : 0x20;
  const inSymbol = /^(?:\w{6}\+)?Symbol/.test(font.name) ? SYMBOL[first][code - first]?.trim() : undefined;
  const big = TEX_EXTENSION.test(font.name) ? BIG_SIGNS.get(text) : undefined;
  if (text === "6" && /CMSY|MathSymbols/i.test(font.name)) return NEGATION;
  const plain = inSymbol || big || RADICALS.get(text) || (FOLDED.test(text) ? text.normalize("NFKC") : text);
  return NOT_TEXT.test(plain) ? undefined : plain;
}

/** The characters whose text is known, with a ligature's box shared out among its letters. */
export function decodeCharacters(characters: readonly LayerCharacter[]): LayerCharacter[] {
  const glyphs: LayerCharacter[] = [];
  for (const character of withWholeBrackets(characters)) {
    const [text, last] = [decoded(character), glyphs.at(-1)];
    // PDFium gives each letter of a ligature the box of the whole.
    const isLigature = String(last?.box) === String(character.box) && (text === "f" || text !== last?.text);
    if (text && last?.text === NEGATION) glyphs[glyphs.length - 1] = negated({ ...character, text }, last);
    else if (text === NEGATION && last && overlapX(last.box, character.box) > 0)
      glyphs[glyphs.length - 1] = negated(last, character);
    else if (text && last && isLigature) last.text += text;
    else if (text) glyphs.push({ ...character, text });
  }
  return glyphs.flatMap(lettersOf);
}

const negated = (relation: LayerCharacter, stroke: LayerCharacter): LayerCharacter => ({
  ...relation,
  text: (relation.text + NEGATION).normalize(),
  box: unionOf([relation.box, stroke.box]),
});

function lettersOf(glyph: LayerCharacter): LayerCharacter[] {
  const letters = glyph.text.match(/\P{M}\p{M}*|\p{M}/gu) ?? [];
  const share = (from: number, to: number, at: number): [number, number] => [
    from + ((to - from) * at) / letters.length,
    from + ((to - from) * (at + 1)) / letters.length,
  ];
  return letters.map((text, at) => {
    const [left, right] = share(glyph.box[0], glyph.box[2], at);
    const box: Box = [left, glyph.box[1], right, glyph.box[3]];
    return { ...glyph, text, box, advance: share(...glyph.advance, at), followsSpace: glyph.followsSpace && at === 0 };
  });
}
