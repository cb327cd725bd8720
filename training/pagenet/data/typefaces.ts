// Many more looks of print than the generator ships with, from fonts installed on the training machine.
import { existsSync, readdirSync } from "node:fs";
import { basename, join, parse } from "node:path";
import type { Random } from "../../../src/base/random.ts";
import { centreOf } from "../../../src/image/geometry.ts";
import { chineseFont, type FontFile, firstOf, fontFile } from "../../../src/ink/fonts.ts";
import { boundsOf, mapPoints } from "../../../src/ink/strokes.ts";
import type { Language } from "../../../src/synth/content/questions.ts";
import { TYPEFACES, type Typeface, typeface } from "../../../src/synth/print/typefaces.ts";
import { DIMENSIONS, type Type } from "../../../src/synth/print/typeset.ts";

const FONT_FOLDERS = ["/usr/share/fonts", "/usr/share/texmf/fonts"];

/** Each family's files, by name: upright, italic, bold, bold italic and signs. */
const FAMILIES = {
  termes: "texgyretermes-regular texgyretermes-italic texgyretermes-bold texgyretermes-bolditalic texgyretermes-math",
  times:
    "LiberationSerif-Regular LiberationSerif-Italic LiberationSerif-Bold LiberationSerif-BoldItalic STIXGeneral-Regular",
  stix: "STIXGeneral-Regular STIXGeneral-Italic STIXGeneral-Bold STIXGeneral-BoldItalic STIXGeneral-Regular",
  century: "C059-Roman C059-Italic C059-Bold C059-BdIta texgyreschola-math",
  didone: "OldStandard-Regular OldStandard-Italic OldStandard-Bold cmunbi STIXGeneral-Regular",
  computer: "cmunrm cmunti cmunbx cmunbi texgyretermes-math",
  palatino: "P052-Roman P052-Italic P052-Bold P052-BoldItalic texgyrepagella-math",
  cambria: "Caladea-Regular Caladea-Italic Caladea-Bold Caladea-BoldItalic STIXGeneral-Regular",
  calibri: "Carlito-Regular Caladea-Italic Carlito-Bold Carlito-BoldItalic STIXGeneral-Regular",
  helvetica: "NimbusSans-Regular NimbusSans-Italic NimbusSans-Bold NimbusSans-BoldItalic DejaVuSans",
  gothic: "URWGothic-Book URWBookman-LightItalic URWGothic-Demi URWBookman-DemiItalic DejaVuSerif",
  typewriter: "cmuntt cmunit cmuntb cmuntx texgyretermes-math",
};
type Family = keyof typeof FAMILIES | "tex";

/** A family is listed as often as it is likely. Chinese papers are set in Times or in Founder's kind of Century. */
const LIKELY: Record<Language, string> = {
  zh: "termes times times times times stix century century century century didone didone computer tex cambria cambria helvetica",
  en: "tex tex tex tex tex tex times times termes palatino cambria calibri helvetica gothic typewriter century",
};
const FULL_WIDTH: Record<string, string | undefined> = { "=": "＝", "+": "＋", "−": "－", "<": "＜", ">": "＞" };
const CHINESE = /[\u2460-\u2473\u3000-\u9fff\uff00-\uffef]/;

const only =
  (pattern: RegExp, font: FontFile): FontFile =>
  (character) =>
    pattern.test(character) ? font(character) : undefined;

/** The marks whose size and height differ most between fonts: how much they may grow, and how far they may rise. */
const QUIRKS: [RegExp, growth: number, rise: [number, number]][] = [
  [/[,，;；:：、]/, 0.15, [-0.05, 0.35]],
  [/[.．。]/, 0.2, [0, 0.1]],
  [/[()[\]{}|]/, 0.1, [-0.05, 0.15]],
  [/[−=+<>∈∉⊥∥△∠∞∩∪⊂⊆≤≥∅∀∃×⋅∘°∁]/, 0.17, [-0.04, 0.1]],
];

/** Makes a font wider or narrower, leans it, and gives its marks a size and place of their own. */
function reshaped(font: FontFile, width: number, lean: number, random: Random): FontFile {
  const quirks = QUIRKS.map(([pattern, growth, rise]) => ({
    pattern,
    size: random.factor(growth),
    rise: random.chance(0.5) ? random.between(...rise) : 0,
  }));
  const slant = random.chance(0.6) ? random.between(0.2, 0.45) : 0;
  return (character) => {
    const letter = font(character);
    if (!letter?.outlines.length) return undefined;
    const { size, rise } = quirks.find(({ pattern }) => pattern.test(character)) ?? { size: 1, rise: 0 };
    const [, middle] = centreOf(boundsOf(letter.outlines));
    const own = character === "∥" ? slant : lean;
    const outlines = mapPoints(letter.outlines, (x, y) => [
      size * (width * x - own * y),
      middle + size * (y - middle) - rise,
    ]);
    return { advance: letter.advance * width * size, outlines };
  };
}

export class FontLibrary {
  readonly #paths = new Map<string, string>();
  readonly #fonts = new Map<string, FontFile>();
  readonly #lightSong = chineseFont("noto-serif-sc", 380);

  constructor() {
    for (const folder of FONT_FOLDERS.filter(existsSync)) {
      for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }))
        if (/\.[ot]tf$/.test(file)) this.#paths.set(parse(basename(file)).name, join(folder, file));
    }
  }

  /** The look of one paper. */
  inventType(language: Language, random: Random): Type {
    const family = random.pick(LIKELY[language].split(" ")) as Family;
    const isTex = family === "tex" && language === "en";
    const dimensions = Object.entries(DIMENSIONS).map(([name, usual]) => {
      const spread = /scale|axis/.test(name) ? 0.08 : /rise|sink/.test(name) ? 0.18 : 0.35;
      return [name, usual * random.factor(spread)];
    });
    return {
      fonts: this.#typeface(family, language, random),
      fractionScale: random.chance(isTex ? 0.7 : 0.2) ? random.between(0.66, 0.85) : 1,
      looseness: language === "zh" ? random.between(0.05, 1.1) : random.between(0.7, 1.15),
      dimensions: Object.fromEntries(dimensions),
    };
  }

  #typeface(family: Family, language: Language, random: Random): Typeface {
    const base = this.#latin(family, language);
    const song = this.#font("gbsn00lp");
    const others = [this.#font("gkai00mp"), this.#font("gkai00mp"), this.#font("DroidSansFallbackFull"), base.bold];
    const han = random.chance(0.68) ? random.pick([song, song, this.#lightSong, base.upright]) : random.pick(others);
    const wideSigns: FontFile = (character) => song(FULL_WIDTH[character] ?? character);
    // Chinese typesetting often takes its signs, and a word processor even its digits, from the Chinese font.
    const borrowed = [
      ...(random.chance(0.35) ? [only(/[=+−<>×÷≤≥≠∈∩∪⊥∥△∠∞⊙]/, wideSigns)] : []),
      ...(random.chance(0.08) ? [only(/[!-~]/, song)] : []),
    ];
    const emphasised = random.chance(0.12) ? [only(/[A-Za-z]/, base.bold)] : [];
    const upright = firstOf(only(CHINESE, han), ...(language === "zh" ? borrowed : emphasised), base.upright);
    const italic = random.chance(language === "zh" ? 0.1 : 0.03) ? upright : base.italic;
    return {
      ...base,
      upright: reshaped(upright, random.factor(0.05), 0, random),
      italic: reshaped(italic, random.factor(0.06), random.normal(0.05), random),
    };
  }

  #latin(family: Family, language: Language): Typeface {
    if (family === "tex") return TYPEFACES.modern;
    const [upright, italic, bold, boldItalic, signs] = FAMILIES[family].split(" ").map((name) => this.#font(name));
    const vectors = language === "zh" ? [only(/[a-z]/, boldItalic)] : [];
    return typeface(firstOf(only(/[!-~]/, upright), signs, upright), italic, firstOf(...vectors, bold));
  }

  #font(name: string): FontFile {
    const path = this.#paths.get(name);
    if (!path) throw new Error(`the font ${name} is not installed: docs/training.md lists the packages`);
    if (!this.#fonts.has(name)) this.#fonts.set(name, fontFile(path));
    return this.#fonts.get(name) as FontFile;
  }
}
