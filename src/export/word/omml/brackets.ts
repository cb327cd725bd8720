// In MathML, brackets are signs in a row. In OMML they hold what stands between them, and grow with it.
import type { XmlElement } from "../../../input/xml.ts";
import { baseOf } from "./operands.ts";

const [OPENING, CLOSING] = [/^[([{⟨⌊⌈]$/, /^[)\]}⟩⌋⌉]$/];

/** The sign of a `\left` or a `\right`, or else nothing. Those of `\middle` and `\big` have more attributes. */
export function fenceOf({ attributes, text }: XmlElement): string {
  return attributes.fence === "true" && !attributes.lspace && !attributes.minsize ? text.replace("∣", "|") : "";
}

/** A row in which each pair of plain brackets is a group, as if by `\left` and `\right`. Any two pair, as in (0, 1]. */
export function withBracketsPaired(row: XmlElement[]): XmlElement[] {
  const paired: XmlElement[] = [];
  const openings: number[] = [];
  for (const node of row) {
    const base = baseOf(node);
    const start = base.name === "mo" && CLOSING.test(base.text) ? openings.pop() : undefined;
    if (start === undefined) {
      if (node.name === "mo" && OPENING.test(node.text)) openings.push(paired.length);
      paired.push(node);
      continue;
    }
    const [opening, ...content] = paired.splice(start);
    const children = [asFence(opening), ...content, asFence(base)];
    const group = { ...base, name: "mrow", text: "", attributes: {}, children };
    // A script on the closing bracket belongs to the whole group.
    paired.push(base === node ? group : { ...node, children: node.children.with(0, group) });
  }
  return paired;
}

const asFence = (bracket: XmlElement): XmlElement => ({ ...bracket, attributes: { fence: "true" } });
