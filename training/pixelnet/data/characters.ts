import { HAN } from "../../../src/base/han.ts";
import { SOME_CHARACTER } from "../../../src/recognition/formula/vocabulary.ts";
import { LABELS } from "./labels.ts";
import { type Typesetter, UnsupportedError } from "./mathjax.ts";
import type { Drawing } from "./svg-outlines.ts";

/** Each label, with the characters beside its own that count as it. */
const ALSO: Record<string, string> = {
  "-": "-–―‾¯_",
  "*": "*",
  "|": "∣",
  ",": "，、",
  "(": "（",
  ")": "）",
  ":": "：",
  ";": "；",
  "\\backslash": "∖",
  "\\cdot": "·",
  "\\circ": "°",
  "\\emptyset": "∅",
  "\\geq": "⩾",
  "\\hat": "ˆ^",
  "\\ldots": "⋯",
  "\\leq": "⩽",
  "\\parallel": "∥",
  "\\perp": "⊥",
  "\\rightarrow": "\u20d7",
  "\\square": "□",
  "\\tilde": "˜~",
  "\\triangle": "△",
  ...Object.fromEntries([..."①②③④⑤⑥"].map((sign, at) => [`\\textcircled{${at + 1}}`, sign])),
};

const textsIn = ({ text, children }: Drawing): string[] => (text ? [text] : children.flatMap(textsIn));

/** Gives the label of a typeset character. The table comes from typesetting each label. */
export async function characterLabels(typesetter: Typesetter): Promise<(character: string) => string> {
  const labels = new Map<string, string>();
  for (const label of LABELS) {
    // The empty group is an accent's argument.
    const texts = await typesetter.draw(`${label}{}`, true).then(textsIn, () => []);
    if (texts.length === 1) labels.set(texts[0], label);
  }
  for (const [label, characters] of Object.entries(ALSO)) for (const one of characters) labels.set(one, label);
  labels.set("√", "\\sqrt");
  return (character) => {
    const label = labels.get(character) ?? (HAN.test(character) ? SOME_CHARACTER : undefined);
    if (!label) throw new UnsupportedError(`there is no label for ${character}`);
    return label;
  };
}
