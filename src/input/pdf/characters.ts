// What a page's text layer claims. None of it has been checked against the pixels yet.
import { type Box, boundsOf } from "../../image/geometry.ts";
import type { PdfPage } from "./page.ts";

export interface LayerFont {
  name: string;
  isItalic: boolean;
  isBold: boolean;
  isEmbedded: boolean;
}

/** Lengths are in pixels. */
export interface LayerCharacter {
  text: string;
  /** Around its ink. */
  box: Box;
  /** The room that it takes up in its line. */
  advance: [left: number, right: number];
  baseline: number;
  /** Its font's em. */
  size: number;
  /** The characters of one font share the object. */
  font: LayerFont;
  /** Whether a space comes before it in the layer. */
  followsSpace: boolean;
}

export interface ClaimedCharacter extends LayerCharacter {
  /** The handle of the run of text that draws it. */
  run: number;
  isUpright: boolean;
  /** From 0 for black to 255 for white or transparent. */
  lightness: number;
}

/** PDFium's mode for text that is not drawn, as a scanner's is. */
export const INVISIBLE = 3;
const ITALIC_FLAG = 0x40;
/** TeX's fonts say so only in their names. */
const ITALIC_NAME = /ital|oblique|[-,]It\b|(?:CM|LM|SF)(?:MI|TI|SL)|MathItalic|[tp]xmi/i;
const BOLD_NAME = /bold|black|heavy|(?:CM|SF)(?:BX|B\d|MIB)/i;
/** The most that an upright line rises over its length. */
const MOST_SLOPE = 0.03;
/** More than any page of small print holds: such a page is a map or a plot. */
const MAX_CHARACTERS = 40_000;

export function charactersOn(page: PdfPage): ClaimedCharacter[] {
  const { pdfium } = page;
  const { api } = pdfium;
  const text = api.FPDFText_LoadPage(page.handle);
  const fonts = new Map<number, LayerFont>();
  const characters: ClaimedCharacter[] = [];
  const count = text ? api.FPDFText_CountChars(text) : 0;
  for (let at = 0, followsSpace = false; at < count && count <= MAX_CHARACTERS; at++) {
    const [first, code] = [at, api.FPDFText_GetUnicode(text, at)];
    // PDFium has a code of its own for a hyphen at a line's end, and gives a surrogate pair as two characters.
    let character = api.FPDFText_IsHyphen(text, at) > 0 ? "-" : String.fromCodePoint(Math.min(code, 0x10ffff));
    if (code >= 0xd800 && code < 0xdc00) character += String.fromCharCode(api.FPDFText_GetUnicode(text, ++at));
    const run = api.FPDFText_GetTextObject(text, first);
    if (!run || /^\s$/.test(character)) {
      followsSpace = true;
      continue;
    }
    const handle = api.FPDFTextObj_GetFont(run);
    const font = fonts.get(handle) ?? fontOf(page, handle);
    fonts.set(handle, font);
    if (api.FPDFTextObj_GetTextRenderMode(run) !== INVISIBLE)
      characters.push({ text: character, font, run, followsSpace, ...appearanceOf(page, text, first) });
    followsSpace = false;
  }
  if (text) api.FPDFText_ClosePage(text);
  return characters;
}

function appearanceOf(page: PdfPage, text: number, at: number) {
  const { pdfium, toPixels } = page;
  const { api } = pdfium;
  const [left, right, bottom, top] = pdfium.numbers("Float64", 4, (...to) =>
    api.FPDFText_GetCharBox(text, at, to[0], to[1], to[2], to[3]),
  );
  const [x, y] = pdfium.numbers("Float64", 2, (toX, toY) => api.FPDFText_GetCharOrigin(text, at, toX, toY));
  const [a, b, c, d] = pdfium.numbers("Float32", 6, (to) => api.FPDFText_GetMatrix(text, at, to));
  const [red, green, blue, alpha] = pdfium.numbers("Int32", 4, (...to) =>
    api.FPDFText_GetFillColor(text, at, to[0], to[1], to[2], to[3]),
  );
  const em = api.FPDFText_GetFontSize(text, at);
  const [origin, ahead, above] = [
    toPixels([x, y]),
    toPixels([x + em * a, y + em * b]),
    toPixels([x + em * c, y + em * d]),
  ];
  const loose = page.rectangle((to) => api.FPDFText_GetLooseCharBox(text, at, to));
  return {
    box: boundsOf([toPixels([left, top]), toPixels([right, bottom])]),
    advance: [origin[0], loose[2]] as [number, number],
    baseline: origin[1],
    size: Math.abs(origin[1] - above[1]),
    isUpright: Math.abs(ahead[1] - origin[1]) < MOST_SLOPE * (ahead[0] - origin[0]),
    lightness: 255 - (alpha / 255) * (255 - Math.min(red, green, blue)),
  };
}

function fontOf({ pdfium }: PdfPage, handle: number): LayerFont {
  const { api } = pdfium;
  const name = pdfium.string("utf8", (buffer, length) => api.FPDFFont_GetBaseFontName(handle, buffer, length));
  const flags = Math.max(0, api.FPDFFont_GetFlags(handle));
  const isItalic = (flags & ITALIC_FLAG) !== 0 || ITALIC_NAME.test(name);
  return { name, isItalic, isBold: BOLD_NAME.test(name), isEmbedded: api.FPDFFont_GetIsEmbedded(handle) > 0 };
}
