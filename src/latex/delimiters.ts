// Where the formulas of a text start and end. It reads what people type, so no pattern here may take more than linear time.

/** A stretch of a text, as it was typed. A formula also has its LaTeX, without the delimiters. */
export interface Segment {
  source: string;
  latex?: string;
  isDisplay?: boolean;
}

export interface Syntax {
  /** Whether backticks quote code, within which a $ is only a sign. */
  hasCode?: boolean;
  /** Whether `\(` and `\[` open formulas too. In Markdown they are escaped brackets. */
  hasTexBrackets?: boolean;
}

const DISPLAY_DOLLARS = /\$\$(?<display>(?:\\.|[^$\\])+)\$\$/;
/** As in Pandoc, a $ before a digit starts a price and closes no formula. */
const INLINE_DOLLARS = /\$(?<inline>(?:\\.|[^$\\])+)\$(?!\d)/;
const TEX_BRACKETS = /\\\((?<round>(?:\\[^()]|[^\\])+)\\\)|\\\[(?<square>(?:\\[^[\]]|[^\\])+)\\\]/;
const CODE = /`[^`]+`/;
/** An escaped sign, or a run of characters that can open nothing. */
const PROSE = /\\[!-/:-@[-`{-~]|[^\\`$]+|./;
const LOOKS_LIKE_LATEX = /\\[a-zA-Z]|[\^{=]/;

/** Cuts a text into prose and formulas. Joined, their sources spell it again. */
export function splitFormulas(text: string, { hasCode, hasTexBrackets }: Syntax = {}): Segment[] {
  const patterns = [hasCode && CODE, hasTexBrackets && TEX_BRACKETS, DISPLAY_DOLLARS, INLINE_DOLLARS, PROSE];
  const tokens = new RegExp(patterns.flatMap((pattern) => (pattern ? pattern.source : [])).join("|"), "gsu");
  const segments: Segment[] = [];
  const addProse = (source: string) => {
    const last = segments.at(-1);
    if (last && last.latex === undefined) last.source += source;
    else segments.push({ source });
  };
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const { display, inline, round, square } = token.groups ?? {};
    const latex = display ?? inline ?? round ?? square;
    if (inline !== undefined && isProse(inline)) {
      // The second $ may yet open a formula.
      tokens.lastIndex = token.index + 1;
      addProse("$");
    } else if (latex?.trim()) {
      segments.push({ source: token[0], latex: trimmed(latex), isDisplay: (display ?? square) !== undefined });
    } else addProse(token[0]);
  }
  return segments;
}

/** The LaTeX of each formula in a text. */
export const formulasIn = (text: string): string[] => splitFormulas(text).flatMap(({ latex }) => latex ?? []);

/** The stretches of a text between its formulas. */
export const proseIn = (text: string): string[] =>
  splitFormulas(text).flatMap(({ source, latex }) => (latex === undefined ? source : []));

/** The cells of a table's row. A bar within a formula parts none. */
export function splitAtBars(row: string, syntax?: Syntax): string[] {
  const cells = [""];
  for (const { source, latex } of splitFormulas(row, syntax)) {
    const [first, ...others] = latex === undefined ? source.split("|") : [source];
    cells[cells.length - 1] += first;
    cells.push(...others);
  }
  return cells;
}

/** Whether two $ signs hold words, as in `$5 for $x$`. Spaces alone do not show it: people also type `$ x^2 $`. */
function isProse(between: string): boolean {
  if (between === between.trim() || LOOKS_LIKE_LATEX.test(between)) return false;
  return /^\d|[a-z]{2}\s|\p{Script=Han}|[,.;]\s$/u.test(between);
}

/** A last `\ ` keeps its space: the backslash alone would be an error. */
function trimmed(latex: string): string {
  const bare = latex.trim();
  return bare.replaceAll("\\\\", "").endsWith("\\") ? `${bare} {}` : bare;
}
