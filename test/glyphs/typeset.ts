import { lineOf, runsOf } from "../../src/synth/print/paragraph.ts";
import { TYPEFACES } from "../../src/synth/print/typefaces.ts";
import { printedTargets } from "../../training/pagenet/data/pages.ts";
import { classOf } from "../../training/pagenet/data/targets.ts";

const DIGIT = 20;
const VIEW = { digit: DIGIT, toPicture: (x, y) => [DIGIT * x, DIGIT * y] };

/** A line of Markdown as a page network that made no mistake would see it. `printed` is each glyph's own character. */
export function glyphsOf(markdown) {
  const runs = lineOf(runsOf(markdown, { fonts: TYPEFACES.times, fractionScale: 1, looseness: 0.8 }));
  return runs
    .flatMap((run) => printedTargets(run, VIEW))
    .map((target) => {
      const label = classOf(target.label);
      const sure = { objectness: 1, confidence: 1, classProbabilities: new Map([[label, 1]]) };
      return { ...target, ...sure, printed: target.label, label, digit: DIGIT };
    });
}
