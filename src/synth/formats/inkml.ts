import { escapeXml } from "../../base/escape-xml.ts";
import { formatLabelGraph } from "../../export/label-graph.ts";
import { type Formula, strokesOf, treeOf } from "../../ink/formula.ts";
import { childrenOf, FRACTION_BAR, ROOT_SIGN, rootOf, rowFrom, type SymbolTree } from "../../latex/tree.ts";
import { pointList } from "./points.ts";

/** For each symbol, the indices of its strokes. */
export function strokeIndices({ glyphs }: Formula): number[][] {
  let next = 0;
  return glyphs.map(({ strokes }) => strokes.map(() => next++));
}

/** InkML as CROHME writes it: the truth, the traces, a group a symbol, and MathML that the groups point into. */
export function toInkml(label: string, writer: string, formula: Formula): string {
  const annotation = (type: string, text: string) => `<annotation type="${type}">${escapeXml(text)}</annotation>`;
  const groups = strokeIndices(formula).map((indices, i) => {
    const views = indices.map((index) => `<traceView traceDataRef="${index}"/>`).join("");
    return `<traceGroup>${annotation("truth", formula.glyphs[i].label)}${views}<annotationXML href="s${i}"/></traceGroup>`;
  });
  return [
    '<ink xmlns="http://www.w3.org/2003/InkML">',
    '<traceFormat><channel name="X" type="decimal"/><channel name="Y" type="decimal"/></traceFormat>',
    annotation("truth", label),
    annotation("writer", writer),
    `<annotationXML type="truth" encoding="Content-MathML">${mathMlOf(treeOf(formula))}</annotationXML>`,
    ...strokesOf(formula.glyphs).map((stroke, i) => `<trace id="${i}">${pointList(stroke)}</trace>`),
    `<traceGroup>${annotation("truth", "Segmentation")}`,
    ...groups,
    "</traceGroup>",
    "</ink>\n",
  ].join("\n");
}

/** The `.lg` file that goes with the InkML. */
export function toLabelGraph(formula: Formula): string {
  const symbols = strokeIndices(formula).map((indices, i) => ({
    label: formula.glyphs[i].label,
    strokes: indices.map((index) => ({ name: `${index}` })),
  }));
  return formatLabelGraph(symbols, formula.edges);
}

function mathMlOf(tree: SymbolTree): string {
  const children = childrenOf(tree);
  const element = (name: string, content: string, id = "") => `<${name}${id}>${content}</${name}>`;

  function lines(first: number | undefined): string {
    if (first === undefined) return "";
    const starts = [first];
    const rows: string[] = [];
    for (const start of starts) {
      const symbols = rowFrom(children, start);
      rows.push(element("mrow", symbols.map(scripted).join("")));
      starts.push(...symbols.flatMap((symbol) => children[symbol].line_start ?? []));
    }
    return rows.length === 1 ? rows[0] : element("mtable", rows.map((row) => `<mtr><mtd>${row}</mtd></mtr>`).join(""));
  }

  function scripted(symbol: number): string {
    const { sub, sup } = children[symbol];
    return attached(stacked(symbol), ["sub", lines(sub)], ["sup", lines(sup)]);
  }

  function stacked(symbol: number): string {
    const [label, id] = [tree.labels[symbol], ` xml:id="s${symbol}"`];
    const [over, under, inside] = (["over", "under", "inside"] as const).map((part) => lines(children[symbol][part]));
    if (label === FRACTION_BAR && over && under) return element("mfrac", over + under, id);
    if (label === ROOT_SIGN) return element(over ? "mroot" : "msqrt", inside + over, id);
    const token = /^\d$/.test(label) ? "mn" : /^\p{L}$/u.test(label) ? "mi" : "mo";
    const base = inside ? element("menclose", inside, id) : element(token, escapeXml(label), id);
    return attached(base, ["under", under], ["over", over]);
  }

  /** MathML names an element after the parts that it has: `msub`, `msup` or `msubsup`. */
  function attached(base: string, ...parts: [name: string, content: string][]): string {
    const present = parts.filter(([, content]) => content);
    if (present.length === 0) return base;
    return element(`m${present.map(([name]) => name).join("")}`, base + present.map(([, content]) => content).join(""));
  }

  return element("math", lines(rootOf(tree)), ' xmlns="http://www.w3.org/1998/Math/MathML"');
}
