// Models often write LaTeX into JSON with single backslashes. Parsed as it stands, `\frac` would be a form feed and "rac".

const STRING = /"(?:\\.|[^"\\])*("|\\?$)/gs;
/** A backslash with the word or sign after it, a $, or a control character, which JSON does not allow bare. */
const PIECE = /\\(?:u[\da-fA-F]{4}|[a-zA-Z]+|.)|\$+|\p{Cc}/gsu;
/** Any other word that starts with `\n` is a new line and its text. */
const N_COMMAND =
  /^\\n(?:eq|eg|ot|otin|abla|mid|parallel|su[bp]seteq|[lg]eq(?:slant)?|less|gtr|sim|cong|exists|earrow|warrow|ewline|olimits|atural|(?:[lL]eft|[rR]ight|[lL]eftright)arrow)$/;
/** These could as well be a new line that starts with "e)" or "i.", so they are commands only between $ signs. */
const SHORT_N_COMMAND = /^\\n[eiu]$/;

/** The JSON object in a model's answer. Throws a `SyntaxError` if there is none. */
export function parseModelJson(answer: string): unknown {
  // Models like to think aloud, or to fence their JSON.
  const said = answer.replace(/^.*<\/think>/s, "");
  return JSON.parse(said.slice(said.indexOf("{"), said.lastIndexOf("}") + 1).replace(STRING, withLatexEscaped));
}

function withLatexEscaped(string: string): string {
  // Where `\begin` has one backslash, two are the end of a row.
  const hasBareRows = /(?<!\\)\\begin/.test(string);
  /** The $ or $$ of the formula that is open. */
  let opening = "";
  return string.replace(PIECE, (piece) => {
    if (piece.startsWith("$")) opening = piece === opening ? "" : opening || piece;
    const isEscape = piece === "\\\\" ? !hasBareRows : isJsonEscape(piece, opening !== "");
    return isEscape ? piece : JSON.stringify(piece).slice(1, -1);
  });
}

function isJsonEscape(piece: string, inFormula: boolean): boolean {
  if (piece.startsWith("\\n")) return !N_COMMAND.test(piece) && !(inFormula && SHORT_N_COMMAND.test(piece));
  // A tab may part words, but a question holds no backspace, form feed or lone carriage return.
  if (piece.startsWith("\\t") && !inFormula) return !/^\\t(?:imes|heta|an|ext|riangle|herefore)/.test(piece);
  return /^\\(?:["/]|u[\da-fA-F]{4}|[bfrt](?![a-z]))/.test(piece);
}
