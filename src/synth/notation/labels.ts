import { VARIANTS } from "../../latex/characters.ts";
import { isCommand, lex } from "../../latex/lexer.ts";
import { ALPHABET } from "../pen/alphabet.ts";
import { COMPOSITES } from "../pen/composites.ts";
import { elementsOf } from "./mathml.ts";
import type { Sym } from "./nodes.ts";

/** The pen has one straight quotation mark of each kind, and its own dash and bar. */
const PEN_SIGNS = { "-": "-", "|": "|", "’": "'", "‘": "'", "“": '"', "”": '"', "„": '"' };

let labels: Map<string, string> | undefined;

/** The LaTeX token of a character, such as `\alpha` for α; the character itself if it has none that we write. */
export function labelOfCharacter(character: string): string {
  labels ??= new Map([
    // The pen has shapes of its own for some of the variants, and later entries win.
    ...Object.entries(VARIANTS),
    ...[...ALPHABET.keys(), ...COMPOSITES.keys()]
      .filter((label) => /^(?!\\(?:sqrt|math))\\|^[-|]$/.test(label))
      .map((label) => [characterOf(label), label] as const),
    ...Object.entries(PEN_SIGNS),
  ]);
  // Full-width letters and punctuation are written like the plain ones.
  const plain = /[！-～]/.test(character) ? character.normalize("NFKC") : character;
  return labels.get(plain) ?? plain;
}

/** The command in a formula that made a symbol, to name it as its author did. */
export function commandFor({ label, text }: Sym, latex: string): string | undefined {
  if (label !== text) return label;
  return lex(latex)
    .filter(isCommand)
    .find((command) => {
      try {
        return characterOf(command) === text;
      } catch {
        // It takes arguments, so it is no symbol.
        return false;
      }
    });
}

function characterOf(command: string): string {
  let element = elementsOf(command, false);
  while (element.children.length > 0) element = element.children[0];
  return element.text.normalize("NFC");
}
