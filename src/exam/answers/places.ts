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

/** The score at the best spot of each place. A slot is made for the answer; elsewhere, a letter may be working. */
const SCORE = { inSlot: 3, afterStem: 2.3, inMargin: 2.3, within: 0.4, outside: -1 };
/** The score lost for each text height away from that spot. Writing strays along a line more readily than off it. */
const COST = {
  besideSlot: 0.3,
  offSlotLine: 1.5,
  pastStem: 0.1,
  outInMargin: 0.25,
  alongMargin: 0.08,
  /** Above or below the question's area, where the margin is its neighbour's. */
  pastArea: 1.5,
};
/** How far off a line's middle writing is still on it: a share of its own height, and some text heights more. */
const ON_LINE = { share: 0.3, slack: 0.3 };
/** In text heights: the width that writing shares with a slot that it is well inside. */
const IN_SLOT = 0.5;
/** In text heights: how far back over the stem's end an answer may be centred. Further, it is a note on the stem. */
const OVER_STEM = 1.5;
/**
 * In text heights from the area's edges: how far in the margin reaches, how far out it costs nothing, how far down its
 * best spot is, and how far above the area it starts and ends. A letter there stands by the first rows, and often
 * reaches a little above them.
 */
const MARGIN = { inward: 2, outward: 2, best: 1, raised: 0.7 };
/** In text heights: writing further to the side of a question's area is not within it. */
const BESIDE_AREA = 3;

/** How like an answer's place a box is: 3 in a slot, about 2 after the stem or in the margin, under 0 if far from all. */
export function answerScore(written: Box, { slots, stemEnd, area }: AnswerPlaces): number {
  const isWithin = overlapX(area, written) > -BESIDE_AREA && overlapY(area, written) > heightOf(written) / 2;
  return Math.max(
    ...slots.map((slot) => slotScore(written, slot)),
    afterStemScore(written, stemEnd),
    marginScore(written, area),
    isWithin ? SCORE.within : SCORE.outside,
  );
}

function offLine(written: Box, line: Box): number {
  const distance = Math.abs(centreOf(written)[1] - centreOf(line)[1]);
  return Math.max(0, distance - ON_LINE.share * heightOf(written) - ON_LINE.slack);
}

function slotScore(written: Box, slot: Box): number {
  const beside = Math.max(0, -overlapX(slot, written) + IN_SLOT);
  return SCORE.inSlot - COST.besideSlot * beside - COST.offSlotLine * offLine(written, slot);
}

function afterStemScore(written: Box, stemEnd: Box): number {
  if (centreOf(written)[0] < stemEnd[2] - OVER_STEM) return SCORE.outside;
  return SCORE.afterStem - COST.pastStem * Math.max(0, written[0] - stemEnd[2]) - offLine(written, stemEnd);
}

function marginScore(written: Box, area: Box): number {
  const [x, y] = centreOf(written);
  if (x > area[0] + MARGIN.inward) return SCORE.outside;
  return (
    SCORE.inMargin -
    COST.outInMargin * Math.max(0, area[0] - written[2] - MARGIN.outward) -
    COST.alongMargin * Math.abs(y - area[1] - MARGIN.best) -
    COST.pastArea * Math.max(0, area[1] - MARGIN.raised - y, y - area[3] + MARGIN.raised)
  );
}
