import katex, { type KatexOptions } from "katex";

/** The `<math>` element alone, without the HTML that KaTeX wraps it in. Empty if KaTeX cannot show the formula. */
export function toMathml(latex: string, options: Pick<KatexOptions, "displayMode" | "throwOnError"> = {}): string {
  const html = katex.renderToString(latex, { output: "mathml", throwOnError: false, strict: false, ...options });
  return /<math.*<\/math>/s.exec(html)?.[0] ?? "";
}
