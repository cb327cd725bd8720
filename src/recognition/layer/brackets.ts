// A tall bracket is set as a stack of pieces: a top, a bottom, and as many straight ones between as it needs.
import { overlapX, overlapY, unionOf } from "../../image/geometry.ts";
import type { LayerCharacter } from "../../input/pdf/characters.ts";

const tableOf = (pieces: Record<string, string>) =>
  new Map(Object.entries(pieces).flatMap(([bracket, codes]) => [...codes].map((code) => [code, bracket] as const)));

/** In Unicode, in Adobe's private area, and in the Symbol font. A brace's straight piece serves either side. */
const PIECES = tableOf({
  "(": "⎛⎜⎝\uf8eb\uf8ec\uf8ed\uf0e6\uf0e7\uf0e8",
  ")": "⎞⎟⎠\uf8f6\uf8f7\uf8f8\uf0f6\uf0f7\uf0f8",
  "[": "⎡⎢⎣\uf8ee\uf8ef\uf8f0\uf0e9\uf0ea\uf0eb",
  "]": "⎤⎥⎦\uf8f9\uf8fa\uf8fb\uf0f9\uf0fa\uf0fb",
  "{": "⎧⎨⎩\uf8f1\uf8f2\uf8f3\uf0ec\uf0ed\uf0ee",
  "}": "⎫⎬⎭\uf8fc\uf8fd\uf8fe\uf0fc\uf0fd\uf0fe",
  "|": "⎪\uf8f4\uf0ef",
});
/** The same by their codes in TeX's extension font. */
const TEX_PIECES = tableOf({ "(": "0@B", ")": "1AC", "[": "246", "]": "357", "{": "8:<", "}": "9;=", "|": ">\x0c∣" });
export const TEX_EXTENSION = /CMEX|MathExtension|[tp]xex/i;
/** In ems: the most paper between two pieces of one bracket. */
const MOST_GAP = 0.15;

const bracketOf = ({ text, font }: LayerCharacter): string | undefined =>
  /Wingdings|Webdings/i.test(font.name)
    ? undefined
    : (PIECES.get(text) ?? (TEX_EXTENSION.test(font.name) ? TEX_PIECES.get(text) : undefined));

/** The characters, with each stack of pieces as one bracket in the place of its first. */
export function withWholeBrackets(characters: readonly LayerCharacter[]): LayerCharacter[] {
  const wholes = new Map<LayerCharacter, LayerCharacter>();
  for (const piece of characters.filter(bracketOf).sort((a, b) => a.box[1] - b.box[1])) {
    const text = bracketOf(piece) ?? "";
    const above = [...wholes.values()].find(
      ({ box }) => overlapX(box, piece.box) > 0 && overlapY(box, piece.box) > -MOST_GAP * piece.size,
    );
    if (above) above.box = unionOf([above.box, piece.box]);
    else wholes.set(piece, { ...piece, text });
  }
  return characters.flatMap((character) => wholes.get(character) ?? (bracketOf(character) ? [] : character));
}
