// MathML's identifiers, numbers, operators, text and spaces, as OMML's runs.
import type { XmlElement } from "../../../input/xml.ts";
import { type Omml, run } from "./elements.ts";

/** OMML's alphabet and style for each `mathvariant`. */
const VARIANTS: Record<string, { scr?: string; sty: string } | undefined> = {
  normal: { sty: "p" },
  italic: { sty: "i" },
  bold: { sty: "b" },
  "bold-italic": { sty: "bi" },
  "double-struck": { scr: "double-struck", sty: "p" },
  script: { scr: "script", sty: "p" },
  fraktur: { scr: "fraktur", sty: "p" },
  "sans-serif": { scr: "sans-serif", sty: "p" },
  monospace: { scr: "monospace", sty: "p" },
};

export const textOf = ({ text, children }: XmlElement): string => text + children.map(textOf).join("");

export function tokenRuns({ name, text, attributes: { mathvariant } }: XmlElement): Omml[] {
  // Word would show the invisible operators as boxes. U+2063 also ends KaTeX's negative spaces.
  if (!text || /[\u2061-\u2064]$/.test(text)) return [];
  if (name === "mtext" && !mathvariant) return [run(text.replaceAll("\u00a0", " "), { nor: "1" })];
  // LibreOffice takes a bar for "or", and shows an error for a bracket with no partner, or a sign of its own syntax.
  if (/^[|∣()[\]{}#&_^]$/.test(text)) return [run(text.replace("∣", "|"), { nor: "1" })];
  const isVariable = name === "mi" && [...text].length === 1;
  const style = VARIANTS[mathvariant] ?? (isVariable ? {} : VARIANTS.normal);
  // KaTeX writes the bars of a norm as the sign for "parallel", which Word would space as a relation.
  return [run(name === "mi" ? text.replace("∥", "‖") : text, style)];
}

/** OMML has no lengths, so a space is made of em spaces, or is a thin one. */
export function spaceRuns({ attributes }: XmlElement): Omml[] {
  const ems = Number.parseFloat(attributes.width);
  if (!(ems > 0)) return [];
  return [run("\u2003".repeat(Math.min(Math.round(ems), 20)) || "\u2009", { nor: "1" })];
}

/** OMML cannot draw a circle, but Unicode has 0 to 20 and the Latin letters in one, and a combining one for the rest. */
export function circledRun(text: string): Omml {
  const from = (first: string, steps: number) => String.fromCharCode(first.charCodeAt(0) + steps);
  let circled = `${text}\u20dd`;
  if (text === "0") circled = "⓪";
  else if (/^(?:[1-9]|1\d|20)$/.test(text)) circled = from("①", Number(text) - 1);
  else if (/^[A-Z]$/.test(text)) circled = from("Ⓐ", text.charCodeAt(0) - "A".charCodeAt(0));
  else if (/^[a-z]$/.test(text)) circled = from("ⓐ", text.charCodeAt(0) - "a".charCodeAt(0));
  return run(circled, { nor: "1" });
}
