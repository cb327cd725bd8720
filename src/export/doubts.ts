// Where a question's doubtful symbols stand in its Markdown.
import { agreements } from "../document/edits.ts";
import type { DocumentNode } from "../document/nodes.ts";
import { printedSpans } from "../document/question-text.ts";
import { symbolsIn, type TextSymbol } from "../document/spans.ts";
import { usualLabel } from "../latex/aliases.ts";
import { splitFormulas } from "../latex/delimiters.ts";
import { lex } from "../latex/lexer.ts";
import { FRACTION_BAR } from "../latex/tree.ts";
import type { Doubt } from "./exam-schema.ts";
import { escapeText } from "./markdown/spans.ts";

interface Token {
  text: string;
  start: number;
  end: number;
  isInFormula: boolean;
}

/** What leaves no ink of its own. */
const MARKUP = /^(?:[\s_^{}$&]|\\(?:left|right|[,;! ]|begin.*|end.*|\\))$/;
const SPELLINGS: Record<string, string | undefined> = { "\\frac": FRACTION_BAR, "\\lt": "<", "\\gt": ">" };

/** `markdown` is the question's, and `doubtful` the ids of its symbols that the verifier doubts. */
export function doubtsIn(markdown: string, question: DocumentNode<"question">, doubtful: readonly string[]): Doubt[] {
  if (doubtful.length === 0 || markdown === "") return [];
  const symbols = symbolsIn(printedSpans(question.content)).filter(({ text }) => text.trim() !== "");
  const tokens = tokensOf(markdown);
  const pairs = agreements(
    symbols.map(({ text }) => usualLabel(text)),
    tokens.map(({ text }) => usualLabel(SPELLINGS[text] ?? text)),
    Object.is,
  );
  const [spelt, wanted] = [new Map(pairs), new Set<string | undefined>(doubtful)];
  const doubts = symbols.flatMap((symbol, at): Doubt | [] => {
    if (!wanted.has(symbol.id)) return [];
    const where = { page: symbol.page ?? question.page, box: symbol.box ?? question.box };
    const own = tokens[spelt.get(at) ?? -1];
    if (own) return { start: own.start, end: own.end, ...where, alternatives: alternativesOf(symbol, own) };
    // It is spelt in some other way, somewhere between its neighbours.
    const [before, after] = [pairs.findLast(([index]) => index < at), pairs.find(([index]) => index > at)];
    const [first, last] = [(before?.[1] ?? -1) + 1, (after?.[1] ?? tokens.length) - 1].sort((a, b) => a - b);
    const [start, end] = [tokens[first]?.start ?? 0, tokens[last]?.end ?? markdown.length];
    return { start, end, ...where, alternatives: [] };
  });
  const apart: Doubt[] = [];
  for (const doubt of doubts.sort((a, b) => a.start - b.start))
    if (doubt.start >= (apart.at(-1)?.end ?? 0)) apart.push(doubt);
  return apart;
}

/** Each can stand in the symbol's place as it is. */
function alternativesOf({ alternatives }: TextSymbol, { text: spelling, isInFormula }: Token): string[] {
  if (spelling === "\\frac") return [];
  return alternatives.map(({ text }) => (isInFormula ? text.replace(/(?<=\\[a-zA-Z]+)$/, " ") : escapeText(text)));
}

function tokensOf(markdown: string): Token[] {
  let end = 0;
  return splitFormulas(markdown, { hasCode: true }).flatMap(({ source, latex }) => {
    const isInFormula = latex !== undefined;
    return (isInFormula ? lex(source) : (source.match(/\\[!-/:-@[-`{-~]|./gsu) ?? [])).flatMap((spelling) => {
      end += spelling.length;
      const text = isInFormula ? spelling : spelling.replace(/^\\(?=.)/, "");
      const isMarkup = isInFormula ? MARKUP.test(spelling) : /^[\s_|*~`]$/.test(spelling);
      return isMarkup ? [] : { text, start: end - spelling.length, end, isInFormula };
    });
  });
}
