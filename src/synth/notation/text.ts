import { labelOfCharacter } from "./labels.ts";
import { type Node, row, type Sym } from "./nodes.ts";

const WORD_SPACE = 0.6;
/** Spaces narrower than a word's, as KaTeX spells `\,`. */
const THIN_SPACE = /[\u2005\u2009\u200a\u205f]/;
const SMALL_LATIN = /^(?=\p{Ll})\p{Script=Latin}/u;
const UNSEEN = /\p{Default_Ignorable_Code_Point}/gu;

/** Plain text, a node a character. */
export function textNodes(text: string, font: Sym["font"] = "upright"): Node[] {
  const characters =
    text
      .replace(UNSEEN, "")
      .normalize("NFC")
      .match(/\P{M}\p{M}*|\p{M}/gu) ?? [];
  return characters.map((character, at): Node => {
    if (/^\s$/.test(character)) return { kind: "space", width: WORD_SPACE * (THIN_SPACE.test(character) ? 0.4 : 1) };
    const isInWord = at > 0 && SMALL_LATIN.test(characters[at - 1]) && SMALL_LATIN.test(character);
    return { kind: "symbol", label: labelOfCharacter(character), text: character, font, prose: true, isInWord };
  });
}

export const parseText = (text: string): Node => row(textNodes(text));
