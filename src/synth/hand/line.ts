import type { Random } from "../../base/random.ts";
import type { Formula } from "../../ink/formula.ts";
import { UnwritableError } from "../errors.ts";
import { commandFor } from "../notation/labels.ts";
import { parseFormula } from "../notation/latex.ts";
import type { Node } from "../notation/nodes.ts";
import { parseText } from "../notation/text.ts";
import { inProportion } from "./script.ts";
import { checkWritable, type Draw, write } from "./write.ts";
import type { Writer } from "./writer.ts";

const MAX_LENGTH = 5000;
const DELIMITED = /^\$\$(.*)\$\$$|^\$(.*)\$$|^\\\[(.*)\\\]$|^\\\((.*)\\\)$/;

/** A line as its label will have it: on one line, with no tabs, and a formula without the `$` around it. */
export function labelOfLine(kind: "math" | "text", line: string): string {
  const label = line
    .replace(/[\s\u0085]+/g, " ")
    .trim()
    .normalize("NFC");
  const inner = kind === "math" ? DELIMITED.exec(label)?.slice(1).join("") : undefined;
  return inner?.trim() ?? label;
}

const visibly = (text: string) =>
  text.replace(/\p{C}/gu, (unseen) => `U+${unseen.codePointAt(0)?.toString(16).padStart(4, "0")}`);

/** What to write for a label. Throws an `UnwritableError` unless all of it can be written. */
export function parseLabel(kind: "math" | "text", label: string): Node {
  if (label.length > MAX_LENGTH) throw new UnwritableError(`the line is over ${MAX_LENGTH} characters long`);
  const node = kind === "math" ? parseFormula(label) : parseText(label);
  checkWritable(node, (symbol) => (kind === "math" ? commandFor(symbol, label) : undefined) ?? visibly(symbol.text));
  return node;
}

export async function writeLabel(
  kind: "math" | "text",
  label: string,
  writer: Writer,
  random: Random,
  draw: Draw,
): Promise<Formula> {
  const written = await write(parseLabel(kind, label), writer, random, draw);
  return kind === "text" ? inProportion(written, writer) : written;
}
