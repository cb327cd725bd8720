// The web page loads this file too, so it imports nothing.

/** A backslash pairs with what follows it, so that `\\def` is a line break and three letters. */
const COMMAND = /\\(?:[a-zA-Z@]+|.)/gs;
/** Commands that define others or write to the console, and KaTeX's inner ones, whose names hold an @. */
const MACRO = /^\\(?:[gex]?def|(?:future)?let|global|long|(?:new|renew|provide)command|(?:err)?message|show|.*@.*)$/;
/** An environment with a plain name. KaTeX makes as many columns as an `alignat` asks for, so it may ask for few. */
const MODEST_ENVIRONMENT = /^\\begin\s*\{(?:(?!align(?:ed)?at)[a-zA-Z]+\*?\}|align(?:ed)?at\*?\}\{\d\})/;

/** The first command by which a short formula could grow to gigabytes as it is typeset, if there is one. */
export function macroIn(latex: string): string | undefined {
  for (const { 0: command, index } of latex.matchAll(COMMAND)) {
    if (MACRO.test(command)) return command;
    if (command !== "\\begin") continue;
    const opening = latex.slice(index, index + 32);
    if (!MODEST_ENVIRONMENT.test(opening)) return opening;
  }
  return undefined;
}
