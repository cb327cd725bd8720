import { clamp } from "../../base/stats.ts";
import type { XmlElement } from "../../input/xml.ts";
import { COLUMN_RULE, FRACTION_BAR, ROOT_SIGN } from "../../latex/tree.ts";
import { UnwritableError } from "../errors.ts";
import { elementsOf } from "./mathml.ts";
import { type Node, row, type Sym, symbol, symbolsOf } from "./nodes.ts";
import { textNodes } from "./text.ts";

const DIGITS_PER_EM = 1.45;
const MAX_SPACE_EMS = 10;
/** Function names that people write as one symbol, and that recognisers read as one. */
const WHOLE_WORDS = new Set(["sin", "cos", "tan", "log", "lim"]);
const AFTER_FUNCTION = "\u2061";
const FONTS: Record<string, Sym["font"] | undefined> = {
  normal: "upright",
  "sans-serif": "upright",
  monospace: "upright",
  italic: "italic",
  bold: "bold",
  "bold-italic": "bold",
  "double-struck": "double-struck",
  script: "script",
};
const FONT_COMMANDS: Partial<Record<Sym["font"], string>> = { "double-struck": "\\mathbb", script: "\\mathcal" };
/** An accent's character in MathML, and the label and character of the mark that we draw for it. */
const ACCENTS: Record<string, [label: string, text: string] | undefined> = {
  "\u20d7": ["\\rightarrow", "→"],
  "→": ["\\rightarrow", "→"],
  "←": ["\\leftarrow", "←"],
  "↔": ["\\leftrightarrow", "↔"],
  ˉ: ["-", "−"],
  "‾": ["-", "−"],
  "^": ["\\hat", "ˆ"],
  "~": ["\\tilde", "˜"],
  "˙": ["\\dot", "˙"],
  "¨": ["\\ddot", "¨"],
  ˊ: ["\\acute", "ˊ"],
  ˋ: ["\\grave", "ˋ"],
  ˇ: ["\\check", "ˇ"],
  "⌢": ["\\frown", "⌢"],
  "⏞": ["\\overbrace", "⏞"],
  "⏟": ["\\underbrace", "⏟"],
};

/** The tree of a formula. Whatever would stay in the label without being drawn is refused. */
export function parseFormula(latex: string, display = true): Node {
  if (/(?<!\\)(?:\\\\)*%/.test(latex)) throw new UnwritableError("% starts a comment in LaTeX: write \\%", "%");
  const unseen =
    /\\(?:[hv]?phantom|tag|[gex]?def|let|(?:re)?newcommand|message|errmessage|show|rule|color|textcolor)(?![a-zA-Z])/.exec(
      latex,
    );
  if (unseen) throw new UnwritableError(`${unseen[0]} cannot be written`, unseen[0]);
  const node = convert(elementsOf(latex, display));
  if (symbolsOf(node).length === 0) throw new UnwritableError("there is nothing to write");
  return node;
}

function convert(element: XmlElement): Node {
  const { name, attributes, children } = element;
  const part = (index: number) => convert(children[index]);
  // KaTeX shows a command that it may not run, such as \href, as red text.
  if (attributes.mathcolor) throw new UnwritableError(`${children[0].text} cannot be written`, children[0].text);
  switch (name) {
    case "mi":
    case "mn":
    case "mo":
    case "mtext":
      return children.length > 0 ? sequence(children) : token(element);
    case "mrow":
      return fenced(children) ?? sequence(children);
    case "mstyle":
    case "mpadded":
    case "mtd":
      return sequence(children);
    case "mspace":
      return {
        kind: "space",
        width: clamp(Number.parseFloat(attributes.width ?? "0") || 0, 0, MAX_SPACE_EMS) * DIGITS_PER_EM,
      };
    case "msub":
      return { kind: "scripts", base: part(0), sub: part(1) };
    case "msup":
      return scripts(part(0), undefined, part(1));
    case "msubsup":
      return scripts(part(0), part(1), part(2));
    case "munder":
      return accent(element) ?? { kind: "limits", base: part(0), under: part(1) };
    case "mover":
      return accent(element) ?? { kind: "limits", base: part(0), over: part(1) };
    case "munderover":
      return { kind: "limits", base: part(0), under: part(1), over: part(2) };
    case "mfrac":
      if (attributes.linethickness === "0px") return stack([part(0), part(1)], "center");
      return { kind: "fraction", bar: symbol(FRACTION_BAR, "−"), over: part(0), under: part(1) };
    case "msqrt":
      return { kind: "root", sign: symbol(ROOT_SIGN, "√"), body: sequence(children) };
    case "mroot":
      return { kind: "root", sign: symbol(ROOT_SIGN, "√"), body: part(0), index: part(1) };
    case "mtable":
      return table(element);
  }
  if (attributes.notation === "box") return { kind: "frame", border: symbol("\\square", "□"), body: part(0) };
  throw new UnwritableError(`${attributes.notation ? "a strike or a table's rule" : name} cannot be written`);
}

function token({ name, attributes, text }: XmlElement): Node {
  if (text === AFTER_FUNCTION) return { kind: "space", width: 0.1 };
  if (name === "mi" && WHOLE_WORDS.has(text)) return symbol(`\\${text}`, text);
  // The same character is a norm's bar, unless it stands as a relation.
  if (text === "∥" && (name === "mi" || attributes.fence)) return symbol("\\|", text);
  const slanted = name === "mi" && /^[a-zA-Zα-ϵ]$/.test(text);
  const font = FONTS[attributes.mathvariant ?? (slanted ? "italic" : "normal")];
  if (!font) throw new UnwritableError(`${text} cannot be written in ${attributes.mathvariant} type`, text);
  const command = FONT_COMMANDS[font];
  const nodes = textNodes(text, font).map((node): Node => {
    if (node.kind !== "symbol") return node;
    const prose = (name === "mtext" || text.length > 1) && /\p{L}/u.test(node.text);
    return { ...node, prose, label: command ? `${command}{${node.text}}` : node.label };
  });
  return row(nodes);
}

/** Elements side by side, in several lines if `\\` parts them. */
function sequence(elements: XmlElement[]): Node {
  const lines: Node[][] = [[]];
  for (const element of elements) {
    const line = lines[lines.length - 1];
    const node = convert(element);
    if (element.attributes.linebreak === "newline") lines.push([]);
    // In `60{}^\circ` the script belongs to what stands before it.
    else if (node.kind === "scripts" && symbolsOf(node.base).length === 0 && line.length > 0) {
      line.push({ ...node, base: row(line.splice(-1)) });
    } else line.push(node);
  }
  return lines.length > 1 ? stack(lines.map(row), "left") : row(lines[0]);
}

/** TeX makes primes a superscript, but by hand they follow on the line, at a height of their own. */
function scripts(base: Node, sub: Node | undefined, sup: Node): Node {
  if (symbolsOf(sup).some(({ label }) => label !== "\\prime")) return { kind: "scripts", base, sub, sup };
  return row([sub ? { kind: "scripts", base, sub } : base, sup]);
}

function stack(lines: Node[], align: string): Node {
  return { kind: "table", rows: lines.map((line) => [line]), align: [align], tight: false };
}

function fenced(elements: XmlElement[]): Node | undefined {
  const fence = (element?: XmlElement) =>
    element?.attributes.fence === "true" ? symbolsOf(token(element))[0] : undefined;
  const [open, close] = [fence(elements[0]), elements.length > 1 ? fence(elements.at(-1)) : undefined];
  if (!open && !close) return undefined;
  return { kind: "fenced", open, close, body: sequence(elements.slice(open ? 1 : 0, close ? -1 : undefined)) };
}

function accent({ name, attributes, children: [body, mark] }: XmlElement): Node | undefined {
  const wide = mark.attributes.stretchy === "true" || mark.text === "⌢";
  if (!wide && !attributes.accent && !attributes.accentunder) return undefined;
  const drawn = ACCENTS[mark.text];
  if (!drawn) throw new UnwritableError(`the accent ${mark.text} cannot be written`, mark.text);
  return { kind: "accent", mark: symbol(...drawn), body: convert(body), below: name === "munder", wide };
}

function table({ attributes, children }: XmlElement): Node {
  // Numbered environments have cells of padding at either end.
  const cellsOf = (line: XmlElement) => line.children.filter((cell) => !cell.attributes.class).map(convert);
  const align = (attributes.columnalign ?? "center").trim().split(" ");
  const rows = children.map(cellsOf);
  if (!/solid|dashed/.test(`${attributes.rowlines} ${attributes.columnlines}`))
    return { kind: "table", rows, align, tight: attributes.columnspacing === "0em" };
  const isSum =
    align.join() === "right" && rows.every(([cell]) => cell && isPlainRow(cell) && symbolsOf(cell).length > 0);
  if (!isSum || /dashed/.test(attributes.rowlines))
    throw new UnwritableError("a table's rule cannot be written, but for a column sum's");
  const rules = attributes.rowlines.split(" ").map((line) => (line === "solid" ? [[symbol(COLUMN_RULE, "−")]] : []));
  return { kind: "sum", rows: rows.flatMap(([cell], at) => [symbolsOf(cell), ...(rules[at] ?? [])]) };
}

const isPlainRow = (node: Node): boolean =>
  node.kind === "symbol" || (node.kind === "row" && node.items.every(isPlainRow));
