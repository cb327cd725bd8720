// Where pupils put a final answer: in the bracket or blank, after the stem, or in the margin by the number.
import { type Box, centreOf, heightOf, overlapX, overlapY } from "../../image/geometry.ts";

/** The places around one question, in text heights. */
export interface AnswerPlaces {
  /** Its blanks and empty brackets. */
  slots: Box[];
  /** The last row before its options. */
  stemEnd: Box;
  /** Its space in the column where it starts. */
  area: Box;
}

/** How like an answer's place a box is: 3 in a slot, about 2 after the stem or in the margin, under 0 if far from all. */
export function answerScore(written: Box, { slots, stemEnd, area }: AnswerPlaces): number {
  const [x, y] = centreOf(written);
  const offLine = (box: Box) => Math.max(0, Math.abs(y - centreOf(box)[1]) - 0.3 * heightOf(written) - 0.3);
  const inSlot = slots.map((slot) => 3 - 0.3 * Math.max(0, -overlapX(slot, written) + 0.5) - 1.5 * offLine(slot));
  const afterStem = x < stemEnd[2] - 1.5 ? -1 : 2.3 - 0.1 * Math.max(0, written[0] - stemEnd[2]) - offLine(stemEnd);
  // A letter in the margin stands by the first rows, and often reaches a little above them.
  const inMargin =
    x > area[0] + 2
      ? -1
      : 2.3 -
        0.25 * Math.max(0, area[0] - written[2] - 2) -
        0.08 * Math.abs(y - area[1] - 1) -
        1.5 * Math.max(0, area[1] - 0.7 - y, y - area[3] + 0.7);
  const within = overlapX(area, written) > -3 && overlapY(area, written) > heightOf(written) / 2 ? 0.4 : -1;
  return Math.max(...inSlot, afterStem, inMargin, within);
}
