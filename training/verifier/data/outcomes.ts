// What has become of each symbol of a reading, by its label.
import { agreements } from "../../../src/document/edits.ts";
import type { Place } from "../../../src/exam/verifying/features.ts";
import type { Outcome } from "../../../src/exam/verifying/risk.ts";
import { usualLabel } from "../../../src/latex/aliases.ts";
import { labelOf } from "../../../src/latex/characters.ts";

/** What does not count towards `exact`. */
const IGNORED = /^[.,;:?"“”。、，；：？．•|_]$/;
const [WHOLE_LINE, WELL_READ] = [5, 0.8];
const SCRIPTS: Record<string, string | undefined> = { sup: "^", sub: "_" };

function signOf(text: string, { relation }: Place): string {
  const plain = usualLabel(labelOf(text)).replace(/^\\(?:math(?!bb|cal)\w+|boldsymbol|text)\{(.*)\}$/, "$1");
  const script = plain === "\\prime" || plain === "\\circ" ? "" : (SCRIPTS[relation ?? ""] ?? "");
  return script + plain.normalize("NFKC").replace(/^[A-Z]$/, (letter) => letter.toLowerCase());
}

/** The places that count, each with its index among all. Empty brackets do not, nor those around one sign. */
function signsIn(places: Place[]): { sign: string; at: number }[] {
  const signs = places.flatMap((place, at) =>
    IGNORED.test(place.symbol.text) ? [] : { sign: signOf(place.symbol.text, place), at },
  );
  const closesAt = (at: number) =>
    signs[at]?.sign === "(" ? [at + 1, at + 2].find((end) => signs[end]?.sign === ")") : 0;
  const bare = new Set(signs.flatMap((_, at) => (closesAt(at) ? [at, closesAt(at)] : [])));
  return signs.filter((_, at) => !bare.has(at));
}

/** Undefined for a well read symbol of a line that is in the wrong question, which is the layout's fault and not its own. */
export function outcomesOf(read: Place[], label: Place[]): (Outcome | undefined)[] {
  const outcomes = read.map((): Outcome | undefined => "right");
  const [ours, theirs] = [signsIn(read), signsIn(label)];
  let [i, j] = [0, 0];
  for (const [nextI, nextJ] of [
    ...agreements(ours, theirs, (a, b) => a.sign === b.sign),
    [ours.length, theirs.length],
  ]) {
    const [extra, missing] = [ours.slice(i, nextI), theirs.slice(j, nextJ)];
    for (const [step, { at }] of extra.entries()) {
      const rival = read[at].symbol.alternatives.at(0);
      const isRival = rival && extra.length === missing.length && signOf(rival.text, read[at]) === missing[step].sign;
      outcomes[at] = missing.length === 0 ? "spurious" : isRival ? "alternative" : "wrong";
      if (extra.length >= WHOLE_LINE && read[at].symbol.probability > WELL_READ) outcomes[at] = undefined;
    }
    // An omission counts against the symbol before it.
    const neighbour = ours[Math.max(0, i - 1)];
    if (extra.length === 0 && missing.length > 0 && missing.length < WHOLE_LINE && neighbour)
      outcomes[neighbour.at] = "wrong";
    [i, j] = [nextI + 1, nextJ + 1];
  }
  return outcomes;
}
