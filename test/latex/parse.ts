// Lets a test write a symbol tree as LaTeX.
import { usualLabel } from "../../src/latex/labels.ts";
import { FRACTION_BAR, type Relation, ROOT_SIGN, type SymbolTree } from "../../src/latex/tree.ts";

/** LaTeX that has no symbol tree. */
export class LatexError extends Error {
  override readonly name = "LatexError";
}

const TOKEN = /\\(?:begin|end)\{gathered\}|\\[a-zA-Z]+|\\.|\S/gsu;
/** Spacing, sizing and the like: nothing that a pen would draw. */
const UNSEEN =
  /^(?:[$~]|\\[ ,;:!]|\\(?:left|right|[bB]igg?[lr]?|q?quad|limits|displaystyle|rm|mathrm|mbox)|.*\{gathered\})$/;
const NEW_LINE = "\\\\";

/** The symbol tree of a formula. Any command but a fraction or a root is taken to be one symbol. */
export function parseLatex(latex: string): SymbolTree {
  const tokens = (latex.match(TOKEN) ?? []).filter((token) => !UNSEEN.test(token)).map(usualLabel);
  const parser = new Parser(tokens.reverse());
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

  /** `pending` holds the tokens last first. */
  constructor(private readonly pending: string[]) {}

  lines(): void {
    let line = this.#row(NEW_LINE);
    while (this.pending.length > 0) {
      const next = this.#row(NEW_LINE);
      if (line) this.#attach(line.first, next, "line_start");
      line = next ?? line;
    }
  }

  #row(closer: string): Run | undefined {
    let row: Run | undefined;
    while (!this.#take(closer)) {
      if (this.pending.length === 0 && closer === NEW_LINE) break;
      const script = this.#take("^") ? "sup" : this.#take("_") ? "sub" : undefined;
      if (script && !row) throw new LatexError("a script has nothing to stand on");
      const run = this.#atom();
      if (row) this.#attach(row.last, run, script ?? "right");
      if (run && !script) row = { first: row?.first ?? run.first, last: run.last };
    }
    return row;
  }

  #atom(): Run | undefined {
    const token = this.pending.pop();
    if (token === undefined) throw new LatexError("the formula ends inside a group");
    if (token === "{") return this.#row("}");
    if (["}", "^", "_", NEW_LINE].includes(token)) throw new LatexError(`${token} is out of place`);
    const symbol = this.tree.labels.push(token === "\\frac" ? FRACTION_BAR : token) - 1;
    if (token === "\\frac") {
      this.#attach(symbol, this.#atom(), "over");
      this.#attach(symbol, this.#atom(), "under");
    } else if (token === ROOT_SIGN) {
      if (this.#take("[")) this.#attach(symbol, this.#row("]"), "over");
      this.#attach(symbol, this.#atom(), "inside");
    }
    return { first: symbol, last: symbol };
  }

  #attach(parent: number, child: Run | undefined, relation: Relation): void {
    if (!child) return;
    if (this.tree.edges.some((edge) => edge[0] === parent && edge[2] === relation)) {
      throw new LatexError(`${this.tree.labels[parent]} has two scripts of one kind`);
    }
    this.tree.edges.push([parent, child.first, relation]);
  }

  #take(token: string): boolean {
    return this.pending.at(-1) === token && this.pending.pop() === token;
  }
}
