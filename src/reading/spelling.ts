/** Signs that the recogniser's dictionary lacks or seldom picks, known by the look-alike that it gives instead. */
const LOOK_ALIKES: [RegExp, string][] = [
  [/(?<![A-Za-z])V(?=\d)/g, "√"],
  [/(?<=^|[-+=(,，]\s?)\/(?=\d)/g, "√"],
  [/(?<=[-+]\s?)(?:[0o8]{2}|o|∞[0o])(?=\s?[,，)）])/g, "∞"],
  [/(?<![A-Za-z])[ZL](?=[A-Z]{3}(?![A-Za-z]))/g, "∠"],
  [/(?<=[A-Z]{2}\s?)(?:\/\/|II|ll)(?=\s?(?:[A-Z]{2}|平面))/g, "∥"],
  [/(?<=[A-Z]{2}\s?)[1上工丄](?=\s?(?:平面|底面))/g, "⊥"],
  [/(?<=[)）\]])\s?U\s?(?=[(（[])/g, "∪"],
  [/(?<=[A-Za-z0-9)(（=,，])一(?=[A-Za-z0-9(√])/g, "-"],
  [/(?<=[A-Za-z0-9)])十(?=[A-Za-z0-9(√])/g, "+"],
];

export function mendSymbols(text: string): string {
  return LOOK_ALIKES.reduce((mended, [pattern, sign]) => mended.replace(pattern, sign), text);
}
