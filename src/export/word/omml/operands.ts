// In MathML a sum or a function only stands before its operand. In OMML it holds it, so the operand's end must be found.
import type { XmlElement } from "../../../input/xml.ts";

const SCRIPTED = /^m(?:sub|sup|subsup|under|over|underover)$/;
const LARGE_OPERATOR = /^[∑∏∐∫∬∭∮∯∰⋀⋁⋂⋃⨀⨁⨂⨄⨆]$/;
const APPLY_FUNCTION = "\u2061";
const PLUS_OR_MINUS = /^[+−±∓]$/;
const RELATION = /^[=≠<>≤≥⩽⩾≈≡∼→⇒⇔⟹⟺∈,;]$/;

/** An element without its scripts or limits. */
export const baseOf = (node: XmlElement): XmlElement => (SCRIPTED.test(node.name) ? node.children[0] : node);

/** The sign of a sum, a product or an integral, if that is what the element is. */
export function largeOperatorOf(node: XmlElement): string | undefined {
  const { name, text } = baseOf(node);
  const isAccented = node.attributes.accent ?? node.attributes.accentunder;
  return name === "mo" && !isAccented && LARGE_OPERATOR.test(text) ? text : undefined;
}

/** Where the operand starts, if a function's name, such as `sin` or `lim` with its limit, stands at this place. */
export function operandOfFunction(row: XmlElement[], at: number): number | undefined {
  if (row[at + 1]?.text === APPLY_FUNCTION) return at + 2;
  return baseOf(row[at]).children.at(-1)?.text === APPLY_FUNCTION ? at + 1 : undefined;
}

/** The end of the term that starts at `start`: before a sign such as + or =. It may have a + or a - of its own. */
export function endOfTerm(row: XmlElement[], start: number, isEnd = (_at: number) => false): number {
  for (let at = start; at < row.length; at++) {
    const { text } = baseOf(row[at]);
    if (RELATION.test(text) || (at > start && (PLUS_OR_MINUS.test(text) || isEnd(at)))) return at;
  }
  return row.length;
}

/** A row in which an operator at either end, as in `x=`, is text. LibreOffice would show an error for its missing operand. */
export function withLooseOperatorsAsText(row: XmlElement[]): XmlElement[] {
  const isOperator = ({ name, text }: XmlElement) =>
    name === "mo" && /^\p{Sm}$/u.test(text) && !LARGE_OPERATOR.test(text);
  return row.map((node, at) => {
    const isLoose = at === row.length - 1 || (at === 0 && !PLUS_OR_MINUS.test(node.text));
    return isLoose && isOperator(node) ? { ...node, name: "mtext", attributes: {} } : node;
  });
}
