import katex from "katex";
import { messageOf } from "../../base/errors.ts";
import { parseXml, type XmlElement } from "../../input/xml.ts";
import { toMathml } from "../../latex/mathml.ts";
import { UnwritableError } from "../errors.ts";

/** KaTeX does the parsing. Its MathML is a stable interface, as its parse tree is not. */
export function elementsOf(latex: string, displayMode: boolean): XmlElement {
  try {
    // The formula stands within semantics.
    return parseXml(toMathml(latex, { displayMode, throwOnError: true })).children[0].children[0];
  } catch (error) {
    if (!(error instanceof katex.ParseError)) throw new UnwritableError(`not valid LaTeX (${messageOf(error)})`);
    const culprit = error.position === undefined ? "" : latex.slice(error.position, error.position + error.length);
    const cause = messageOf(error.rawMessage);
    throw new UnwritableError(
      `not valid LaTeX (${cause}${cause.includes(culprit) ? "" : `, at ${culprit}`})`,
      culprit || undefined,
    );
  }
}
