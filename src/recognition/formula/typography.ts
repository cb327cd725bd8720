// What the type says: upright letters spell names and words, and a bold or script letter is another symbol.
import { runsOf } from "../../base/lists.ts";
import { childrenOf } from "../../latex/tree.ts";
import { STYLE_COMMANDS } from "./pixels/styles.ts";
import { merged, type ReadSymbol, rowsIn, type SymbolGraph, treeOf } from "./symbols.ts";
import { LONG_WORD, SHORT_WORDS } from "./words.ts";

/** Longer names come before those that they start with. */
const FUNCTION =
  /^(?:arc(?:sin|cos|tan)|(?:sin|cos|tan|cot)h?|sec|csc|log|lim|max|min|sup|inf|exp|det|dim|ker|arg|deg|gcd|ln|lg)/;
/** In heights of a digit: the widest gap within a word. */
const LETTER_GAP = 0.27;
const GREEK =
  /^\\(?:var)?(?:alpha|beta|gamma|delta|epsilon|z?eta|theta|kappa|lambda|[mn]u|xi|pi|rho|sigma|tau|[pc]hi|psi|omega)$/i;

type Run = { run: number[]; label: string };

const isLetter = ({ label }: ReadSymbol) => /^[A-Za-z]$/.test(label);
const gapBetween = (before?: ReadSymbol, after?: ReadSymbol) =>
  before?.box && after?.box ? after.box[0] - before.box[2] : 0;

export function withTypography(graph: SymbolGraph, digit: number): SymbolGraph {
  const { symbols } = graph;
  const children = childrenOf(treeOf(graph));
  const isUpright = (at: number) => symbols[at].style === "upright" && isLetter(symbols[at]);
  // Where all letters are upright, as a word processor sets them, that means nothing.
  const hasItalics = symbols.some((symbol) => symbol.style === "italic" && isLetter(symbol));
  const spelt = (run: number[]) => run.map((at) => symbols[at].label).join("");

  function isInWord(before: number, after: number): boolean {
    const { right: _, line_start: __, ...scripts } = children[before];
    const isClose = gapBetween(symbols[before], symbols[after]) < LETTER_GAP * digit;
    return isUpright(before) && isUpright(after) && Object.keys(scripts).length === 0 && isClose;
  }

  function named(run: number[], row: number[]): Run[] {
    const letters = spelt(run);
    const name = FUNCTION.exec(letters)?.[0] ?? "";
    if (name && letters.length <= name.length + (hasItalics ? 0 : 1))
      return [{ run: run.slice(0, name.length), label: `\\${name}` }];
    if (SHORT_WORDS.test(letters) || (letters.length > 3 && LONG_WORD.test(letters))) {
      const [before, after] = [row[row.indexOf(run[0]) - 1], row[row.indexOf(run[0]) + run.length]];
      const space = (left: number, right: number, other: number) =>
        gapBetween(symbols[left], symbols[right]) > LETTER_GAP * digit && /^[A-Za-z\d]/.test(symbols[other].label)
          ? " "
          : "";
      const lead = isUpright(before ?? run[0]) && before !== undefined ? "" : space(before, run[0], before);
      return [{ run, label: `\\text{${lead}${letters}${space(run[run.length - 1], after, after)}}` }];
    }
    return hasItalics ? [{ run, label: `\\mathrm{${letters}}` }] : [];
  }

  const words = rowsIn(graph).flatMap((row) =>
    runsOf(row, isInWord)
      .filter(([first]) => isUpright(first))
      .flatMap((run) => named(run, row)),
  );
  return merged({ ...graph, symbols: symbols.map(styled) }, words);
}

function styled(symbol: ReadSymbol): ReadSymbol {
  const command = STYLE_COMMANDS[symbol.style];
  if (!command) return symbol;
  const set = (label: string) => {
    if (symbol.style === "bold" && GREEK.test(label)) return `\\boldsymbol{${label}}`;
    return (symbol.style === "bold" || symbol.style === "fraktur" ? /^[A-Za-z]$/ : /^[A-Z]$/).test(label)
      ? `${command}{${label}}`
      : label;
  };
  const alternatives = symbol.alternatives.map((other) => ({ ...other, label: set(other.label) }));
  return { ...symbol, label: set(symbol.label), alternatives };
}
