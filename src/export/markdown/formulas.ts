// Other spellings for LaTeX that Markdown would change. GitHub applies Markdown inside `$...$`, and only then typesets it.
import { ACCENTED_LETTER, isCommand, lex, ROW_END, takesText } from "../../latex/lexer.ts";

/** Where a formula is to stand. */
export interface Setting {
  /** Whether it must mean the same after a CommonMark parser. If not, it must only give rise to no HTML or link. */
  isPortable: boolean;
  inCell: boolean;
  /** Whether a blank before it could open an emphasis, which any `_` in the formula would close. */
  afterBlank: boolean;
}

/** Where a token stands within its formula. */
interface Place extends Setting {
  inText: boolean;
  hasRows: boolean;
}

/** A sign's spelling in mathematics, and in `\text`. Where LaTeX has no word for a sign, its full-width form stands in. */
type Spellings = Record<string, [math: string, text: string] | undefined>;

const INERT: Spellings = {
  "<": ["\\lt", "＜"],
  ">": ["\\gt", "＞"],
  "\\{": ["\\lbrace", "｛"],
  "\\}": ["\\rbrace", "｝"],
  "`": ["\\text{‘}", "‘"],
};
const IN_CELL: Spellings = { "|": ["\\vert", "｜"], "\\|": ["\\Vert", "‖"] };
const PORTABLE: Spellings = {
  "\\|": ["\\Vert", "‖"],
  "\\,": ["\\thinspace", " "],
  "\\:": ["\\mkern4mu", " "],
  "\\>": ["\\mkern4mu", " "],
  "\\;": ["\\mkern5mu", " "],
  "\\!": ["\\negthinspace", ""],
  "~": ["\\space", " "],
  "*": [" * ", "＊"],
  "\\%": ["\\text{％}", "％"],
  "\\#": ["\\text{＃}", "＃"],
  "\\$": ["\\text{＄}", "＄"],
  "\\&": ["\\text{＆}", "＆"],
  "\\_": ["\\text{＿}", "＿"],
};
/** The combining mark for each of `\text`'s accents that is spelt with a sign. */
const TEXT_ACCENTS: Record<string, string> = {
  "`": "\u0300",
  "'": "\u0301",
  "^": "\u0302",
  "~": "\u0303",
  "=": "\u0304",
  ".": "\u0307",
  '"': "\u0308",
};

/** A formula with its $ signs. A portable one is parted at its percent signs, since `\%` would become a comment. */
export function formulaToMarkdown(latex: string, setting: Setting): string {
  // KaTeX refuses two exponents on one base.
  const tokens = lex(latex.replace(/(?<=\^\{[^{}]*\})(?=[\^'])/g, "{}"));
  const parts: string[][] = [[]];
  const outermost: Place = { ...setting, inText: false, hasRows: false };
  /** One for each group, environment and `\left` that is open. */
  const open: Place[] = [];
  tokens.forEach((token, at) => {
    const place = open.at(-1) ?? outermost;
    const [previous = "", next = ""] = [tokens[at - 1], tokens[at + 1]];
    const isLonePercent = token === "\\%" && open.length === 0 && !/^[\^_]/.test(previous) && !/^[\^_']/.test(next);
    if (setting.isPortable && isLonePercent) parts.push([]);
    else parts[parts.length - 1].push(respell(token, previous, place));

    if (token === "}" || token === "\\right" || token.startsWith("\\end{")) open.pop();
    else if (token.startsWith("\\begin{") || previous === "\\substack") open.push({ ...place, hasRows: true });
    else if (token === "{" && takesText(previous === " " ? tokens[at - 2] : previous))
      open.push({ ...place, inText: true });
    else if (token === "{" || token === "\\left") open.push(place);
  });
  return parts
    .map((part) => withoutLinks(joined(part)))
    .map((part, at) => part && `${at > 0 ? " " : ""}$${part}$`)
    .join("%");
}

function respell(token: string, previous: string, place: Place): string {
  const spellings = INERT[token] ?? (place.inCell ? IN_CELL[token] : undefined);
  if (spellings) return spellings[Number(place.inText)];
  // An array's rules have no other spelling, and would end the cell.
  if (place.inCell && token.startsWith("\\begin")) return token.replaceAll("|", "");
  if (!place.isPortable) return token;
  if (ROW_END.test(token)) return place.hasRows ? "\\cr" : "\\newline";
  if (ACCENTED_LETTER.test(token)) return (token.replace(/[^a-zA-Z]/g, "") + TEXT_ACCENTS[token[1]]).normalize();
  // Between spaces, an underscore neither opens nor closes an emphasis. After a letter or digit, it opens none.
  if (token === "_" && (place.afterBlank || !/[a-zA-Z\d]$/.test(previous))) return " _ ";
  return PORTABLE[token]?.[Number(place.inText)] ?? token;
}

/** With a space after a command only where a letter or an @ follows, and none beside the $ signs. */
function joined(tokens: string[]): string {
  const kept = tokens.filter((token, at) => token !== "" && !(token === " " && isCommand(tokens[at - 1])));
  const latex = kept.map((token, at) => (isCommand(kept[at - 1]) && /^[a-zA-Z@]/.test(token) ? ` ${token}` : token));
  // Trimmed, a first or last * or _ would touch the $, and a last `\ ` would escape it.
  const guard = (token = "") => (/^(?: [*_] |\\ )$/.test(token) ? "{}" : "");
  const [first, last] = [kept.find((token) => token !== " "), kept.findLast((token) => token !== " ")];
  return (guard(first) + latex.join("") + guard(last)).replace(/ {2,}/g, " ").trim();
}

/** An empty group breaks up what Markdown would take for a link, an address or an entity. */
function withoutLinks(latex: string): string {
  return latex.replace(/(?<=\])(?=[(:])|(?<=www)(?=\.)|(?<=:\/)(?=\/)|(?<=@)(?=[\w.-])|(?<=&)(?=#?\w+;)/gi, "{}");
}
