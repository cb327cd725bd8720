/** Signs that the recogniser's dictionary lacks or seldom picks, known by the look-alike that it gives instead. */
const LOOK_ALIKES: [RegExp, string][] = [
  [/(?<![A-Za-z])V(?=\d)|(?<=\d)v(?=\d)|(?<=^|[=+-] ?)N(?=\d)|[Vv/]√|√[/√]/g, "√"],
  [/V(?=[a-z] ?∈)/g, "∀"],
  [/(?<![\d+=-])3(?=[a-z] ?∈)/g, "∃"],
  // The broken-off end of a blank's rule, after the blank or at the start of the text that follows it.
  [/(?<=^|____ )-?_{1,3}(?!_) ?/g, ""],
  [/(?<=[-+] ?)-?∞+[0o]?/g, "∞"],
  [/(?<=直线 ?)[/1I7](?=[\p{Script=Han}:：])/gu, "l"],
  [/(?<=[A-Za-z0-9] ?)E(?= ?[RNZ](?![A-Za-z]))/g, "∈"],
  [/(?<=(?:实数|参数|常数|向量|则|若|求|且|当)\s?)α/g, "a"],
  [/α(?=[xyb²]|⟦\^)/g, "a"],
  [/(?<=\b[A-Z]) ?n ?(?=[A-Z]\b)/g, "∩"],
  [/(?<=\b[ABM]) ?[uU] ?(?=[BCN]\b)/g, "∪"],
  [/(?<=[(（[,，] ?)[oO](?= ?[,，])/g, "0"],
  [/(?<=^|[-+=(,，]\s?)\/(?=\d)/g, "√"],
  [/(?<=[-+]\s?)(?:[0o8]{2}|o|∞[0o])(?=\s?[,，)）])/g, "∞"],
  [/(?<![A-Za-z])[ZL](?=[A-Z]{3}(?![A-Za-z]))/g, "∠"],
  [/(?<=[A-Z]{2}\s?)(?:\/\/|II|ll)(?=\s?(?:[A-Z]{2}|平面))/g, "∥"],
  [/(?<=[A-Z]{2}\s?)[1上工丄](?=\s?(?:平面|底面))/g, "⊥"],
  [/(?<=[)）\]])\s?[uU]\s?(?=[(（[])/g, "∪"],
  [/(?<=[A-Za-z0-9)(（=,，])一(?=[A-Za-z0-9(√])/g, "-"],
  [/(?<=[A-Za-z0-9)])十(?=[A-Za-z0-9(√])/g, "+"],
];

export function mendSymbols(text: string): string {
  return LOOK_ALIKES.reduce((mended, [pattern, sign]) => mended.replace(pattern, sign), text);
}

/** With no sentence around it, the recogniser has nothing to tell a 1 from a !, or to put a 2 up after an x. */
export function mendTerm(term: string): string {
  return mendSymbols(term.normalize("NFKC").replace(/[一—]/g, "-"))
    .replace(/^[!|Il]\.?$|^1\.$/, "1")
    .replace(/^(\d?)[元兀TH]$/, "$1π")
    .replace(/(?<=[a-z])2$/, "²");
}
