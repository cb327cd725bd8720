// Accented letters, and the other signs of prose, put together from the pen's own. Units are those of `Zone`.

import { ALPHABET, type Part } from "./alphabet.ts";

const dot = (x: number): Part => [".", x, 0, 0.09];
const acute = (x: number): Part => ["/", x, 0, 0.26];
const small = (label: string, x = 0): Part => [label, x, -0.33, 0.66];
const tall = (label: string, x = 0): Part => [label, x, -0.5, 1];

/** The marks that combining characters stand for, each about its own centre. */
const ABOVE: Record<string, Part[] | undefined> = {
  "\u0300": [["\\backslash", 0, 0, 0.26]],
  "\u0301": [acute(0)],
  "\u0302": [["\\wedge", 0, 0, 0.38]],
  "\u0303": [["\\sim", 0, 0, 0.55]],
  "\u0304": [["-", 0, 0, 0.45]],
  "\u0306": [["(", 0, 0, 0.42, -90]],
  "\u0307": [dot(0)],
  "\u0308": [dot(-0.14), dot(0.14)],
  "\u0309": [["\\supset", 0, 0, 0.22]],
  "\u030a": [["\\circ", 0, 0, 0.25]],
  "\u030b": [acute(-0.1), acute(0.1)],
  "\u030c": [["\\vee", 0, 0, 0.38]],
};
const BELOW: Record<string, Part[] | undefined> = {
  "\u0323": [[".", 0, 0.08, 0.09]],
  "\u0326": [[",", 0, 0.12, 0.3]],
  "\u0327": [[",", 0, 0, 0.35]],
  "\u0328": [["c", 0.2, -0.03, 0.28]],
  "\u0331": [["-", 0, 0, 0.45]],
};
const HORN = "\u031b";
/** From a letter's top to its first mark, and from one mark to the next. */
const MARK_GAP = 0.3;

const SIGNS = new Map<string, Part[]>([
  ["ı", [small("|")]],
  ["ø", [small("o"), ["/", 0, -0.33, 0.95]]],
  ["Ø", [tall("O"), ["/", 0, -0.5, 1.3]]],
  ["ł", [tall("|"), ["-", 0, -0.5, 0.5, -30]]],
  ["Ł", [tall("L"), ["-", -0.25, -0.5, 0.5, -30]]],
  ["đ", [tall("d"), ["-", 0.2, -0.82, 0.5]]],
  ["ð", [tall("\\partial"), ["-", 0.1, -0.82, 0.5, -20]]],
  ["Đ", [tall("D"), ["-", -0.3, -0.5, 0.5]]],
  ["Ð", [tall("D"), ["-", -0.3, -0.5, 0.5]]],
  ["ħ", [tall("\\hbar")]],
  ["þ", [["|", 0, -0.3, 1.4], small("\\supset", 0.3)]],
  ["Þ", [tall("|"), ["\\supset", 0.26, -0.5, 0.52]]],
  ["æ", [small("a"), small("e", 0.55)]],
  ["Æ", [tall("A"), tall("E", 0.6)]],
  ["œ", [small("o"), small("e", 0.55)]],
  ["Œ", [tall("O"), tall("E", 0.65)]],
  ["¡", [["!", 0, -0.2, 1, 180]]],
  [
    "¿",
    [
      ["\\subset", 0, 0.1, 0.5],
      ["|", 0.1, -0.26, 0.25],
      [".", 0.1, -0.66, 0.09],
    ],
  ],
  ["。", [["\\circ", 0, 0, 0.28]]],
  ["、", [["\\backslash", 0, 0, 0.3]]],
  ["《", [tall("\\langle"), tall("\\langle", 0.22)]],
  ["》", [tall("\\rangle"), tall("\\rangle", 0.22)]],
]);

export function partsOfLetter(label: string): Part[] | undefined {
  return SIGNS.get(label) ?? accented(label);
}

function accented(label: string): Part[] | undefined {
  const [letter, ...marks] = label.normalize("NFD");
  const zone = ALPHABET.get(letter);
  if (!zone || marks.length === 0 || !/[a-zA-Z]/.test(letter)) return undefined;
  // Under an accent an i has no dot.
  const body: Part =
    letter === "i" && marks.some((mark) => ABOVE[mark]) ? small("|") : [letter, 0, zone.centre, zone.size];
  const [top, bottom] = [body[2] - body[3] / 2, body[2] + body[3] / 2];
  const raised = (parts: Part[], height: number) => parts.map((part) => part.with(2, part[2] + height) as Part);
  const parts = [body];
  let stacked = 0;
  for (const mark of marks) {
    const [above, below] = [ABOVE[mark], BELOW[mark]];
    if (above) parts.push(...raised(above, top - MARK_GAP * ++stacked));
    else if (below) parts.push(...raised(below, bottom + 0.18));
    else if (mark === HORN) parts.push([",", 0.55 * body[3], top - 0.05, 0.3]);
    else return undefined;
  }
  return parts;
}
