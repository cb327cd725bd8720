// MathJax lays a formula out as TeX does. Its SVG keeps the MathML structure, so each outline can be traced to its symbol.
import { MathJaxNewcmFont } from "@mathjax/mathjax-newcm-font/js/svg.js";
import { MathJaxStix2Font } from "@mathjax/mathjax-stix2-font/js/svg.js";
import { MathJaxTermesFont } from "@mathjax/mathjax-termes-font/js/svg.js";
import { MathJaxTexFont } from "@mathjax/mathjax-tex-font/js/svg.js";
import type { LiteElement } from "@mathjax/src/js/adaptors/lite/Element.js";
import { liteAdaptor } from "@mathjax/src/js/adaptors/liteAdaptor.js";
import type { AbstractMmlTokenNode, MmlNode } from "@mathjax/src/js/core/MmlTree/MmlNode.js";
import { RegisterHTMLHandler } from "@mathjax/src/js/handlers/html.js";
import { TeX } from "@mathjax/src/js/input/tex.js";
import "@mathjax/src/js/input/tex/ams/AmsConfiguration.js";
import "@mathjax/src/js/input/tex/boldsymbol/BoldsymbolConfiguration.js";
import "@mathjax/src/js/input/tex/extpfeil/ExtpfeilConfiguration.js";
import { mathjax } from "@mathjax/src/js/mathjax.js";
import { SVG } from "@mathjax/src/js/output/svg.js";
import "@mathjax/src/js/util/asyncLoad/esm.js";
import type { Random } from "../../../src/base/random.ts";
import { type Drawing, drawingOf } from "./svg-outlines.ts";

const FONTS = { tex: MathJaxTexFont, newcm: MathJaxNewcmFont, stix2: MathJaxStix2Font, termes: MathJaxTermesFont };
export type FontName = keyof typeof FONTS;

/** TeX's lengths that other typesetters set otherwise, and by how much they vary. */
const SPREADS = { sup1: 0.15, sup2: 0.15, sub1: 0.25, num1: 0.15, denom1: 0.12, rule_thickness: 0.25 } as const;
/** Thinner than MathJax's own, which is meant for screens. */
const TEX_RULE_THICKNESS = 0.045;

/** LaTeX that cannot be typeset, or that no symbol tree can hold. */
export class UnsupportedError extends Error {}

RegisterHTMLHandler(liteAdaptor());

export class Typesetter {
  readonly #document: ReturnType<typeof mathjax.document>;
  readonly #lengths: Record<keyof typeof SPREADS, number>;
  readonly #usual: Record<keyof typeof SPREADS, number>;

  constructor(font: FontName) {
    const input = new TeX({
      packages: ["base", "ams", "boldsymbol", "extpfeil"],
      formatError: (_: unknown, { message }: Error) => {
        throw new UnsupportedError(message);
      },
    });
    input.postFilters.add((step) => (step as { data: { root: MmlNode } }).data.root.walkTree(noteText));
    const dynamicPrefix = `@mathjax/mathjax-${font}-font/js/svg/dynamic`;
    const output = new SVG({ fontData: FONTS[font], dynamicPrefix, fontCache: "none", linebreaks: { inline: false } });
    this.#document = mathjax.document("", { InputJax: input, OutputJax: output });
    this.#lengths = output.font.params;
    this.#usual = { ...this.#lengths, rule_thickness: TEX_RULE_THICKNESS };
  }

  /** With `random`, scripts and fractions stand a little otherwise than in TeX. */
  async draw(latex: string, display: boolean, random?: Random): Promise<Drawing> {
    for (const name of Object.keys(SPREADS) as (keyof typeof SPREADS)[])
      this.#lengths[name] = this.#usual[name] * (random?.factor(SPREADS[name]) ?? 1);
    const container = (await this.#document.convertPromise(latex, { display })) as LiteElement;
    return drawingOf(container.children[0] as LiteElement);
  }
}

/** The SVG says only which glyphs were used. Attributes are passed on to it, so these carry the characters. */
function noteText(node: MmlNode): void {
  if (!node.isToken) return;
  node.attributes.set("data-text", (node as AbstractMmlTokenNode).getText());
  node.attributes.set("data-variant", node.attributes.get("mathvariant"));
}
