// What is drawn over, under or around a part of a formula.
import type { XmlElement } from "../../../input/xml.ts";
import { flag, type Omml, structure } from "./elements.ts";
import { textOf } from "./tokens.ts";

/** Word wants the combining form of each of KaTeX's accents. */
const ACCENTS: Record<string, string | undefined> = {
  ˋ: "\u0300",
  ˊ: "\u0301",
  "^": "\u0302",
  "~": "\u0303",
  ˉ: "\u0305",
  "˘": "\u0306",
  "˙": "\u0307",
  "¨": "\u0308",
  "˚": "\u030a",
  "˝": "\u030b",
  ˇ: "\u030c",
  "↼": "\u20d0",
  "⇀": "\u20d1",
  "→": "\u20d7",
  "\u20d7": "\u20d7",
};
/** KaTeX sets `\dddot` and `\ddddot` as text over their base. */
const DOTS: Record<string, string | undefined> = { "...": "\u20db", "....": "\u20dc" };

/** A base with an accent, a bar or a brace on one side. Undefined if `mark` is none of these, but a limit or a note. */
export function marked(base: Omml[], mark: XmlElement, pos: "top" | "bot", isAccent: boolean): Omml | undefined {
  const sign = textOf(mark);
  const accent = DOTS[sign] ?? (isAccent ? ACCENTS[sign] : undefined);
  if (accent && pos === "top") return structure("acc", { chr: accent }, { e: base });
  const isArc = sign === "⌢" && pos === "top";
  if (!isArc && mark.attributes.stretchy !== "true") return undefined;
  if (sign === "‾") return structure("bar", { pos }, { e: base });
  // The base stays on the line, so the group is aligned by the side that has no mark.
  return structure("groupChr", { chr: isArc ? "⏜" : sign, pos, vertJc: pos === "top" ? "bot" : "top" }, { e: base });
}

/** A frame, some of its sides, or lines that strike out, as `menclose` names them. */
export function enclosed(content: Omml[], notation: string): Omml {
  const has = (name: string) => notation.split(" ").includes(name);
  const hidden = (side: string) => flag(!has("box") && !has(side));
  const lines = {
    hideTop: hidden("top"),
    hideBot: hidden("bottom"),
    hideLeft: hidden("left"),
    hideRight: hidden("right"),
    strikeH: flag(has("horizontalstrike")),
    strikeBLTR: flag(has("updiagonalstrike")),
    strikeTLBR: flag(has("downdiagonalstrike")),
  };
  return structure("borderBox", lines, { e: content });
}
