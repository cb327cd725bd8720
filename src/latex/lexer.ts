// The one lexer for LaTeX. It reads what people type, so no pattern here may take more than linear time.

const ENVIRONMENT = /\\begin\{array\}\{[lcr|: ]*\}|\\(?:begin|end)\{[a-zA-Z]+\*?\}/;
export const ROW_END = /\\\\(?:\[[-\d. ]+[a-z]{2}\])?/;
/** A letter under one of the accents of text that are spelt with a sign, such as `\"o`. */
export const ACCENTED_LETTER = /\\[`'^~=."](?:[a-zA-Z]|\{[a-zA-Z]\})/;
/** To KaTeX, an @ is a letter. */
const COMMAND = /\\[a-zA-Z@]+|\\./;
const TOKEN = new RegExp(
  [ENVIRONMENT, ROW_END, ACCENTED_LETTER, COMMAND, /./].map(({ source }) => source).join("|"),
  "gsu",
);

/** The tokens of a formula, white space among them. Joined, they spell it again. */
export const lex = (latex: string): string[] => latex.match(TOKEN) ?? [];

export const isCommand = (token = ""): boolean => /^\\[a-zA-Z@]+$/.test(token);

/** Whether a command's argument is set as text. */
export const takesText = (token = ""): boolean => /^\\(?:text(?:rm|bf|it|sf|tt|up|normal)?|[hmf]box)$/.test(token);
