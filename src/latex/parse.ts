// LaTeX to its symbol tree: the inverse of `write.ts`.
import { usualLabel } from "./aliases.ts";
import { lex, ROW_END, takesText } from "./lexer.ts";
import { COLUMN_RULE, FRACTION_BAR, FRAME, GRIDS, type Relation, ROOT_SIGN, type SymbolTree } from "./tree.ts";

/** LaTeX that has no symbol tree. */
export class LatexError extends Error {
  override readonly name = "LatexError";
}

/** Far deeper than any formula, and far from the end of the stack. */
const MAX_DEPTH = 200;
/** Spacing, sizing and type: nothing that a pen would draw. */
const UNSEEN =
  /^(?:[\s$~&]|\\[\s,;:!>]|\\(?:left|right|[bB]igg?[lrm]?|q?quad|thinspace|(?:no)?limits|(?:display|text)style|rm|bf|it|math(?:rm|bf|it|sf|tt)|boldsymbol|operatorname))$/;
/** Alphabets whose letters are symbols of their own. */
const ALPHABETS = new Set(["\\mathbb", "\\mathcal", "\\mathscr", "\\mathfrak", "\\textcircled"]);
const SAME_LABEL = "hat tilde dot ddot check breve acute grave overbrace".split(" ").map((name) => `\\${name}`);

/** For each command that takes arguments: the label of its own symbol, and how each argument stands to that. */
const CONSTRUCTS = new Map<string, [label: string, ...parts: Relation[]]>([
  ["\\frac", [FRACTION_BAR, "over", "under"]],
  [ROOT_SIGN, [ROOT_SIGN, "inside"]],
  ["\\boxed", [FRAME, "inside"]],
  ["\\bar", [FRACTION_BAR, "under"]],
  ["\\overline", [FRACTION_BAR, "under"]],
  ["\\underline", [FRACTION_BAR, "over"]],
  ["\\underbrace", ["\\underbrace", "over"]],
  ["\\vec", ["\\rightarrow", "under"]],
  ["\\overrightarrow", ["\\rightarrow", "under"]],
  ["\\overleftarrow", ["\\leftarrow", "under"]],
  ["\\overleftrightarrow", ["\\leftrightarrow", "under"]],
  ["\\xrightarrow", ["\\rightarrow", "over"]],
  ["\\widehat", ["\\hat", "under"]],
  ["\\widetilde", ["\\tilde", "under"]],
  ...SAME_LABEL.map((label): [string, [string, Relation]] => [label, [label, "under"]]),
]);
/** How the argument in square brackets stands, for the commands that may have one. */
const OPTIONAL_PARTS: Record<string, Relation | undefined> = { [ROOT_SIGN]: "over", "\\xrightarrow": "under" };

/** The symbol tree of a formula. A command that is not known is one symbol. Limits are scripts, as LaTeX spells them. */
export function parseLatex(latex: string): SymbolTree {
  const parser = new Parser(lex(latex).reverse());
  parser.lines();
  return parser.tree;
}

/** The first and last symbols on a baseline. */
interface Run {
  first: number;
  last: number;
}

class Parser {
  readonly tree: SymbolTree = { labels: [], edges: [] };
  readonly #taken = new Set<string>();
  #depth = 0;

  /** `pending` holds the tokens last first. */
  constructor(private readonly pending: string[]) {}

  /** Reads rows up to a token that `closes` them, or else to the formula's end. */
  lines(closes?: RegExp): Run | undefined {
    const rows: Run[] = [];
    for (let isOpen = true; isOpen; ) {
      const row = this.#row(closes);
      if (row && rows.length > 0) this.#attach(rows[rows.length - 1].first, row, "line_start");
      if (row) rows.push(row);
      if (row && this.tree.labels[row.last] === COLUMN_RULE) continue;
      const end = this.pending.pop();
      if (end === undefined && closes) throw new LatexError("the formula ends inside a group");
      isOpen = end !== undefined && endsRow(end);
    }
    return rows[0];
  }

  #row(closes?: RegExp): Run | undefined {
    let row: Run | undefined;
    for (let next = this.#peek(); next && !endsRow(next) && !closes?.test(next); next = this.#peek()) {
      const script = this.#take("^") ? "sup" : this.#take("_") ? "sub" : undefined;
      if (script && !row) throw new LatexError("a script has nothing to stand on");
      const run = this.#atom();
      if (row) this.#attach(row.last, run, script ?? "right");
      if (run && !script) row = { first: row?.first ?? run.first, last: run.last };
      if (next === COLUMN_RULE) break;
    }
    return row;
  }

  #atom(): Run | undefined {
    if (++this.#depth > MAX_DEPTH) throw new LatexError("the formula is nested too deeply");
    const token = this.#peek() && this.pending.pop();
    if (!token) throw new LatexError("the formula ends inside a group");
    if (/^(?:[}^_]$|\\end\{)/.test(token) || endsRow(token)) throw new LatexError(`${token} is out of place`);
    const run = this.#startingWith(usualLabel(token));
    this.#depth--;
    return run;
  }

  #startingWith(token: string): Run | undefined {
    if (token === "{") return this.lines(/^\}$/);
    if (token.startsWith("\\begin{")) return this.#environment(token);
    if (takesText(token)) return this.#text("\\text");
    if (ALPHABETS.has(token)) return this.#text(token);
    if (token === "\\overset") return this.#overset();
    if (token === "\\binom") return this.#grid("(", () => this.#stack(this.#atom(), this.#atom()));
    const [label, ...parts] = CONSTRUCTS.get(token) ?? [token];
    const symbol = this.#add(label);
    const optional = OPTIONAL_PARTS[token];
    if (optional && this.#take("[")) this.#attach(symbol.first, this.lines(/^\]$/), optional);
    for (const relation of parts) this.#attach(symbol.first, this.#atom(), relation);
    return symbol;
  }

  #environment(begin: string): Run | undefined {
    const rows = () => this.lines(/^\\end\{/);
    const open = Object.keys(GRIDS).find((bracket) => begin === `\\begin{${GRIDS[bracket].environment}}`);
    return open ? this.#grid(open, rows) : rows();
  }

  #grid(open: string, rows: () => Run | undefined): Run {
    const { first } = this.#add(open);
    this.#attach(first, rows(), "inside");
    const { close } = GRIDS[open];
    const end = close ? this.#add(close) : undefined;
    this.#attach(first, end, "right");
    return { first, last: end?.last ?? first };
  }

  #stack(upper: Run | undefined, lower: Run | undefined): Run | undefined {
    if (upper) this.#attach(upper.first, lower, "line_start");
    return upper ?? lower;
  }

  /** An arc is an accent over its base. Anything else is a note on it. */
  #overset(): Run | undefined {
    const [note, base] = [this.#atom(), this.#atom()];
    if (!note || !base) return note ?? base;
    const isArc = this.tree.labels[note.first] === "\\frown";
    if (isArc) this.#attach(note.first, base, "under");
    else this.#attach(base.first, note, "over");
    return isArc ? note : base;
  }

  /** A command and its argument, as one symbol. */
  #text(command: string): Run | undefined {
    while (this.pending.at(-1)?.trim() === "") this.pending.pop();
    let [text, open] = ["", 0];
    do {
      const token = this.pending.pop();
      if (token === undefined) throw new LatexError("the formula ends inside a group");
      open += Number(token === "{") - Number(token === "}");
      if (token !== "{" && token !== "}") text += token;
    } while (open > 0);
    return text.trim() ? this.#add(`${command}{${text}}`) : undefined;
  }

  #add(label: string): Run {
    const symbol = this.tree.labels.push(label) - 1;
    return { first: symbol, last: symbol };
  }

  #attach(parent: number, child: Run | undefined, relation: Relation): void {
    if (!child) return;
    const slot = `${parent} ${relation}`;
    if (this.#taken.has(slot)) throw new LatexError(`${this.tree.labels[parent]} has two parts of one kind`);
    this.#taken.add(slot);
    this.tree.edges.push([parent, child.first, relation]);
  }

  /** The next token that leaves ink or gives structure. */
  #peek(): string | undefined {
    for (let next = this.pending.at(-1); next && UNSEEN.test(next); next = this.pending.at(-1)) {
      this.pending.pop();
      // A dot in place of a bracket draws nothing.
      if (/^\\(?:left|right)$/.test(next) && this.pending.at(-1) === ".") this.pending.pop();
    }
    return this.pending.at(-1);
  }

  #take(token: string): boolean {
    return this.#peek() === token && this.pending.pop() === token;
  }
}

const endsRow = (token: string): boolean => ROW_END.test(token) || token === "\\cr" || token === "\\newline";

/** The tree of LaTeX from anywhere. What does not parse gives its tokens in one row. */
export function parseLeniently(latex: string): SymbolTree {
  try {
    return parseLatex(latex);
  } catch (error) {
    if (!(error instanceof LatexError)) throw error;
    const labels = lex(latex)
      .filter((token) => !UNSEEN.test(token) && !/^[{}]$/.test(token))
      .map(usualLabel);
    return { labels, edges: labels.slice(1).map((_, at) => [at, at + 1, "right"]) };
  }
}
