// LaTeX to a Word equation, by way of KaTeX's MathML.

import { printable } from "../../../input/markdown-blocks.ts";
import { parseXml, type XmlElement } from "../../../input/xml.ts";
import { toMathml } from "../../../latex/mathml.ts";
import { fenceOf, withBracketsPaired } from "./brackets.ts";
import { element, flag, type Omml, structure } from "./elements.ts";
import { enclosed, marked } from "./marks.ts";
import { matrix, tableMatrix } from "./matrix.ts";
import { endOfTerm, largeOperatorOf, operandOfFunction, withLooseOperatorsAsText } from "./operands.ts";
import { circledRun, spaceRuns, textOf, tokenRuns } from "./tokens.ts";

/** Far more than any real formula has, and far less than would overflow the stack as the file is written. */
const MAX_DEPTH = 100;

/** Throws if KaTeX cannot parse the formula, or if it is too large for Word. */
export function toEquation(latex: string): Omml {
  // In display mode, KaTeX puts limits under and over their operators, as exam papers print them.
  const math = parseXml(printable(toMathml(latex, { displayMode: true, throwOnError: true })));
  const [semantics] = math.children;
  return element("m:oMath", convert(semantics.children[0], 0));
}

function convert(node: XmlElement, depth: number): Omml[] {
  const { name, attributes, children } = node;
  const part = (at: number) => convertRow([children[at]], depth + 1);
  const content = () => convertRow(children, depth + 1);
  switch (name) {
    case "mfrac": {
      const type = Number.parseFloat(attributes.linethickness) === 0 ? "noBar" : "bar";
      return [structure("f", { type }, { num: part(0), den: part(1) })];
    }
    case "msqrt":
      return [structure("rad", { degHide: "1" }, { deg: undefined, e: content() })];
    case "mroot":
      return [structure("rad", {}, { deg: part(1), e: part(0) })];
    case "msub":
      return [structure("sSub", {}, { e: part(0), sub: part(1) })];
    case "msup":
      return [structure("sSup", {}, { e: part(0), sup: part(1) })];
    case "msubsup":
      return [structure("sSubSup", {}, { e: part(0), sub: part(1), sup: part(2) })];
    case "munder": {
      const e = part(0);
      return [marked(e, children[1], "bot", false) ?? structure("limLow", {}, { e, lim: part(1) })];
    }
    case "mover": {
      if (children[1].text === "◯" && attributes.accent) return [circledRun(textOf(children[0]))];
      const e = part(0);
      return [marked(e, children[1], "top", "accent" in attributes) ?? structure("limUpp", {}, { e, lim: part(1) })];
    }
    case "munderover":
      return [structure("limUpp", {}, { e: [structure("limLow", {}, { e: part(0), lim: part(1) })], lim: part(2) })];
    case "menclose":
      return [enclosed(content(), attributes.notation ?? "")];
    case "mphantom":
      return [structure("phant", { show: "0" }, { e: content() })];
    case "mtable":
      return tableMatrix(node, (cell) => convert(cell, depth + 1));
    case "mspace":
      return spaceRuns(node);
    default:
      // KaTeX also uses `mi` and `mo` to wrap other elements.
      return children.length > 0 ? fenced(children, depth + 1) : tokenRuns(node);
  }
}

/** A row, in brackets that grow if it has `\left` or `\right`. */
function fenced(row: XmlElement[], depth: number): Omml[] {
  const [begChr, endChr] = [fenceOf(row[0]), row.length > 1 ? fenceOf(row[row.length - 1]) : ""];
  const e = convertLines(row.slice(begChr ? 1 : 0, endChr ? -1 : undefined), depth);
  return begChr || endChr ? [structure("d", { begChr, endChr }, { e })] : e;
}

/** A row that `\\` breaks outside any environment becomes a matrix of one column. */
function convertLines(row: XmlElement[], depth: number): Omml[] {
  const lines: XmlElement[][] = [[]];
  for (const node of row) {
    if (node.attributes.linebreak === "newline") lines.push([]);
    else lines[lines.length - 1].push(node);
  }
  const cells = lines.map((line) => [convertRow(line, depth)]);
  return cells.length > 1 ? [matrix(cells, ["left"])] : cells[0][0];
}

function convertRow(nodes: XmlElement[], depth: number): Omml[] {
  if (depth > MAX_DEPTH) throw new RangeError("the formula is nested too deeply for Word");
  const filled = nodes.filter(({ name, children }) => name !== "mrow" || children.length > 0);
  const row = withLooseOperatorsAsText(withBracketsPaired(filled));
  const converted: Omml[] = [];
  const startsFunction = (at: number) => operandOfFunction(row, at) !== undefined;
  for (let at = 0, end = 0; at < row.length; at = end) {
    const [sign, operand] = [largeOperatorOf(row[at]), operandOfFunction(row, at)];
    if (sign) {
      end = endOfTerm(row, at + 1);
      converted.push(largeOperator(sign, row[at], convertRow(row.slice(at + 1, end), depth + 1), depth));
    } else if (operand !== undefined) {
      end = endOfTerm(row, operand, startsFunction);
      const [fName, e] = [convert(row[at], depth), convertRow(row.slice(operand, end), depth + 1)];
      converted.push(...(e.length > 0 ? [structure("func", {}, { fName, e })] : fName));
    } else {
      end = at + 1;
      converted.push(...convert(row[at], depth));
    }
  }
  return converted;
}

function largeOperator(chr: string, { name, children }: XmlElement, e: Omml[], depth: number): Omml {
  const limit = (at: number) => convertRow([children[at]], depth + 1);
  const sub = /sub|under/.test(name) ? limit(1) : undefined;
  const sup = /sup|over/.test(name) ? limit(children.length - 1) : undefined;
  const limLoc = /under|over/.test(name) ? "undOvr" : "subSup";
  return structure("nary", { chr, limLoc, subHide: flag(!sub), supHide: flag(!sup) }, { sub, sup, e });
}
