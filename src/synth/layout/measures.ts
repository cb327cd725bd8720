import { ALPHABET } from "../pen/alphabet.ts";

/** The distances and scales of mathematical layout. Distances are in heights of a digit at the current size. */
export type Dimension =
  /** The height of a fraction's bar: negative, since y runs downward. */
  | "axis"
  | "script.scale"
  | "script.gap"
  /** From the baseline to a script's baseline. */
  | "sup.rise"
  | "sub.sink"
  | "fraction.scale"
  | "fraction.above"
  | "fraction.below"
  | "fraction.overhang"
  /** How far a numerator or denominator is off centre. */
  | "fraction.shift"
  | "root.clearance"
  | "root.overhang"
  | "limit.scale"
  | "limit.gap";

/** A symbol's part in spacing. `group` is a fraction, root or table. */
export type Role = "digit" | "letter" | "operator" | "relation" | "open" | "close" | "comma" | "function" | "group";

/** What is measured on real ink: a dimension, a line's slope, a gap, and a symbol's log size and height on the line. */
export type Measure = Dimension | "slope" | `gap ${Role} ${Role}` | `size ${string}` | `centre ${string}`;

export type Spread = [mean: number, deviation: number];
export type Measures = Partial<Record<Measure, Spread>>;

const SETS: [Role, string][] = [
  ["digit", "0 1 2 3 4 5 6 7 8 9 ."],
  ["operator", String.raw`+ - \times \div \pm \mp \cdot \ast \cap \cup \vee \wedge \oplus \ominus \otimes`],
  ["open", String.raw`( [ \{ \langle \lfloor \lceil`],
  ["close", String.raw`) ] \} \rangle \rfloor \rceil ! \prime \% ° \circ`],
  ["comma", ", ;"],
  ["function", String.raw`\sin \cos \tan \log \lim \sum \prod \int \iint \iiint \oint \bigcup \bigcap`],
  ["letter", String.raw`\infty \angle \measuredangle \triangle \square \odot \neg \ldots`],
  ["relation", String.raw`: \not\equiv \not\subset \not\supset \not\approx \nRightarrow`],
];
const ROLES = new Map(SETS.flatMap(([role, labels]) => labels.split(" ").map((label) => [label, role] as const)));

export function roleOf(label: string): Role {
  return ROLES.get(label) ?? (ALPHABET.get(label)?.upright === false ? "relation" : "letter");
}
