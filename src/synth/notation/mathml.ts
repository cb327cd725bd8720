import katex from "katex";
import { messageOf } from "../../errors.ts";
import { parseXml, type XmlElement } from "../../input/xml.ts";
import { UnwritableError } from "../errors.ts";

/** KaTeX does the parsing. Its MathML is a stable interface, as its parse tree is not. */
export function toMathMl(latex: string, displayMode: boolean): XmlElement {
  try {
    const span = parseXml(katex.renderToString(latex, { output: "mathml", displayMode, strict: false }));
    // The formula stands within math and semantics.
    return span.children[0].children[0].children[0];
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
