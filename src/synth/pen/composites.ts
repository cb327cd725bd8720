import { COLUMN_RULE } from "../../latex/tree.ts";
import { AXIS, type Part } from "./alphabet.ts";
import { partsOfLetter } from "./letters.ts";

const DOT = 0.09;
const dot = (x: number, y: number): Part => [".", x, y, DOT];
const struck = (label: string): Part[] => [
  [label, 0, AXIS, 0.8],
  ["/", 0, AXIS, 1.2],
];

/** Symbols that no training set has, put together from ones that the pen knows. Units are those of `Zone`. */
export const COMPOSITES: ReadonlyMap<string, Part[]> = new Map<string, Part[]>([
  ["\\cdot", [dot(0, AXIS)]],
  ["\\cdots", [["\\ldots", 0, AXIS, 1]]],
  [":", [dot(0, -0.6), dot(0, -0.12)]],
  [";", [dot(0.03, -0.55), [",", 0, 0.02, 0.35]]],
  ["?", [["\\supset", 0, -0.78, 0.5], ["|", -0.1, -0.42, 0.25], dot(-0.1, -0.02)]],
  ["°", [["\\circ", 0, -0.95, 0.32]]],
  ["'", [["\\prime", 0, -0.95, 0.32]]],
  ['"', [-0.08, 0.08].map((x): Part => ["\\prime", x, -0.95, 0.32])],
  ["«", [-0.14, 0.14].map((x): Part => ["<", x, -0.33, 0.45])],
  ["»", [-0.14, 0.14].map((x): Part => [">", x, -0.33, 0.45])],
  ["_", [["-", 0, 0.1, 0.8]]],
  ["—", [["-", 0, AXIS, 1.3]]],
  [
    "@",
    [
      ["a", 0, AXIS, 0.5],
      ["O", 0, AXIS, 1.25],
    ],
  ],
  ["€", [["C", 0.1, -0.5, 1], ...[-0.6, -0.42].map((y): Part => ["-", -0.1, y, 0.6])]],
  ["ß", [["\\beta", 0, -0.35, 1.3]]],
  ["\\Sigma", [["\\sum", 0, -0.5, 1]]],
  ["\\bigcirc", [["O", 0, AXIS, 1]]],
  ...[..."①②③④"].map((sign, at): [string, Part[]] => [
    sign,
    [
      ["O", 0, -0.5, 1.3],
      [`${at + 1}`, 0, -0.5, 0.7],
    ],
  ]),
  ["\\not\\equiv", struck("\\equiv")],
  ["\\not\\subset", struck("\\subset")],
  ["\\not\\supset", struck("\\supset")],
  ["\\not\\approx", struck("\\approx")],
  ["\\nRightarrow", struck("\\Rightarrow")],
  ...[..."CNPQRZ"].map((letter): [string, Part[]] => [
    `\\mathbb{${letter}}`,
    [
      [letter, 0, -0.5, 1],
      { C: ["|", -0.1, -0.5, 0.85], Q: ["|", -0.15, -0.55, 0.7], Z: ["/", 0.15, -0.5, 0.85] }[letter] ?? [
        "|",
        -0.6,
        -0.5,
        1,
      ],
    ] as Part[],
  ]),
]);

/** The marks of accents, each about its own centre. */
const MARKS: Record<string, Part[] | undefined> = {
  "\\hat": [["\\wedge", 0, 0, 0.38]],
  "\\check": [["\\vee", 0, 0, 0.38]],
  "\\tilde": [["\\sim", 0, 0, 0.55]],
  "\\dot": [dot(0, 0)],
  "\\ddot": [dot(-0.14, 0), dot(0.14, 0)],
  "\\acute": [["/", 0, 0, 0.26]],
  "\\grave": [["\\backslash", 0, 0, 0.26]],
  "\\overbrace": [["\\{", 0, 0, 1, 90]],
  "\\underbrace": [["\\{", 0, 0, 1, -90]],
};

export const MARK_LABELS = Object.keys(MARKS);

const RULE: Part[] = [["-", 0, AXIS, 1]];

/** How to put a symbol together, if it is not in the alphabet and can be. */
export function partsOf(label: string): Part[] | undefined {
  return label === COLUMN_RULE ? RULE : (COMPOSITES.get(label) ?? MARKS[label] ?? partsOfLetter(label));
}
