import { lex } from "./lexer.ts";

/** Commands that define others or write to the console, and KaTeX's inner ones, whose names hold an @. */
const MACRO = /^\\(?:[gex]?def|(?:future)?let|global|long|(?:new|renew|provide)command|(?:err)?message|show|.*@.*)$/;
const BEGIN = /^\\begin(?:\{|$)/;
/** An environment with a plain name. KaTeX makes as many columns as an `alignat` asks for, so it may ask for few. */
const MODEST_ENVIRONMENT = /^\\begin\s*\{(?:(?!align(?:ed)?at)[a-zA-Z]+\*?\}|align(?:ed)?at\*?\}\{\d\})/;
/** Enough characters to hold the longest name of an environment, with its argument. */
const OPENING_LENGTH = 32;

/** The first command by which a short formula could grow to gigabytes as it is typeset, if there is one. */
export function macroIn(latex: string): string | undefined {
  let index = 0;
  for (const token of lex(latex)) {
    if (MACRO.test(token)) return token;
    const opening = BEGIN.test(token) ? latex.slice(index, index + OPENING_LENGTH) : undefined;
    if (opening && !MODEST_ENVIRONMENT.test(opening)) return opening;
    index += token.length;
  }
  return undefined;
}
