import { COLUMN_RULE } from "../../../src/latex/tree.ts";
import { STYLE_COMMANDS, STYLES, type Style } from "../../../src/recognition/formula/pixels/styles.ts";
import { GENERATED_LABELS } from "../../mathnet/data/labels.ts";

/** Symbols that a hand draws like others, or that the pen cannot draw. */
const PRINTED_ONLY = String.raw`
  \epsilon \varphi \triangle \imath \jmath \wp * \bullet \| \breve \ddagger \sharp \flat \bigoplus \bigotimes \coprod
  \bigvee \bigwedge \longrightarrow \longleftarrow \longleftrightarrow \Longrightarrow \Longleftrightarrow \longmapsto
  \hookrightarrow \lesssim \gtrsim \preceq \succeq \sqcup \subsetneqq \backsim \triangleright \triangleleft \bigstar
  \textcircled{5} \textcircled{6}`;

/** The pixel reader's labels. Blackboard and script letters are plain ones with a style. */
export const LABELS: readonly string[] = [...GENERATED_LABELS, ...PRINTED_ONLY.trim().split(/\s+/), COLUMN_RULE]
  .filter((label) => !/^\\(math|ast$)/.test(label))
  .sort();

/** One of the generator's labels as the pixel reader has it. */
export function withoutStyle(label: string): { label: string; style?: Style } {
  const [, command, letter] = /^(\\math\w+)\{(.)\}$/.exec(label) ?? [];
  const style = STYLES.find((one) => command && STYLE_COMMANDS[one] === command);
  return style ? { label: letter, style } : { label: label === "\\ast" ? "*" : label };
}
