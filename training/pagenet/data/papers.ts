// Samples of real born-digital pages, whose text layers label their glyphs.
import { HAN } from "../../../src/base/han.ts";
import { runsOf } from "../../../src/base/lists.ts";
import type { Random } from "../../../src/base/random.ts";
import { mean } from "../../../src/base/stats.ts";
import type { Glyph } from "../../../src/document/glyph.ts";
import { BLANK } from "../../../src/document/spans.ts";
import { BoxIndex } from "../../../src/image/box-index.ts";
import { type Box, grow, overlapOf, widthOf } from "../../../src/image/geometry.ts";
import { evenLight } from "../../../src/image/light.ts";
import { invert, resize, toGrey } from "../../../src/image/raster.ts";
import type { PageImage } from "../../../src/input/page-image.ts";
import { digitalSheet } from "../../../src/recognition/dewarp/digital.ts";
import { moved } from "../../../src/recognition/glyphs/glyph.ts";
import type { Item } from "../../../src/recognition/glyphs/grids.ts";
import type { PageNetwork } from "../../../src/recognition/glyphs/network.ts";
import { OTHER_LABEL } from "../../../src/recognition/glyphs/vocabulary.ts";
import { withLayer } from "../../../src/recognition/layer/glyphs.ts";
import type { Recogniser } from "../../../src/recognition/ocr/recognise.ts";
import type { Sample } from "./sample.ts";
import { classOf, toNumbers } from "./targets.ts";

const FEWEST_GLYPHS = 150;
/** With a greater share of glyphs that the network has no class for, a page is in another alphabet. */
const MOST_OTHER = 0.1;
/** In heights of a digit: how much lower a line's axis is in the generated pages than in a layer. */
const AXIS_SHIFT = 0.05;
/** Boxes that overlap by this much are one glyph's, and the letters of a ligature overlap by this much. */
const [SAME_GLYPH, LIGATURE] = [0.4, 0.9];
/** Where a glyph's style and the steps of its path stand among its numbers, and what stands there if they are not known. */
const [STYLE, PATH, UNKNOWN] = [8, 9, -1];

/** Undefined for a page with too little text that can be trusted. */
export async function makePaperSample(
  { pixels, layer }: PageImage,
  readers: { pageNetwork: PageNetwork; recognise: Recogniser },
  random: Random,
): Promise<Sample | undefined> {
  const sheet = layer && layer.characters.length >= FEWEST_GLYPHS ? await digitalSheet(pixels, layer) : undefined;
  if (!sheet?.layer) return undefined;
  const grey = toGrey(sheet.lit);
  const { printed } = await readers.pageNetwork(sheet.lit, sheet.textHeight);
  const { glyphs } = await withLayer(printed, sheet.layer, grey, readers.recognise);
  // A layer's `\lim` is one glyph, where the network must find three.
  const isLabelled = ({ setting, label }: Item) => setting && !/^\\(?:lim|max|min)$/.test(label);
  const known = withoutLigatures(glyphs.filter((glyph) => isLabelled(glyph) && glyph.label !== BLANK)).map((glyph) => ({
    ...glyph,
    label: glyph.label
      .normalize("NFD")
      .replace(/(?<=[A-Za-z])\p{M}+/u, "")
      .normalize(),
  }));
  if (
    known.length < FEWEST_GLYPHS ||
    mean(known.map(({ label }) => Number(classOf(label) === OTHER_LABEL))) > MOST_OTHER
  )
    return undefined;

  const [zoom, seen] = [random.factor(0.1), new BoxIndex(printed)];
  const lit = await evenLight(await resize(grey, zoom * grey.width, zoom * grey.height), sheet.textHeight);
  return {
    kind: "paper",
    layers: [invert(lit)],
    glyphs: known.map((glyph) => numbersOf(glyph, zoom, seen)),
    unknown: glyphs
      .filter((glyph) => !isLabelled(glyph))
      .map(({ box, digit }) => grow(box, digit / 2).map((edge) => Math.round(edge * zoom)) as Box),
  };
}

/** The letters of a ligature all have its box, which they now share out. */
function withoutLigatures(glyphs: Item[]): Item[] {
  return runsOf(glyphs, (a, b) => overlapOf(a.box, b.box) > LIGATURE).flatMap((run) =>
    run.map((glyph, at): Item => {
      const [[left, top, , bottom], width] = [glyph.box, widthOf(glyph.box) / run.length];
      return { ...glyph, box: [left + at * width, top, left + (at + 1) * width, bottom] };
    }),
  );
}

function numbersOf(glyph: Glyph, zoom: number, seen: BoxIndex<Glyph>): number[] {
  const { axis, digit, ...placed } = moved(glyph, zoom, 0, 0);
  const numbers = toNumbers({ ...placed, axis: axis + AXIS_SHIFT * digit }, digit, false);
  // A font does not say whether a digit or a bracket is in a formula.
  if (glyph.style === "prose" && !HAN.test(glyph.label) && !/^[a-z]$/.test(glyph.label)) numbers[STYLE] = UNKNOWN;
  // A layer misses the arrows, bars and roots that are drawn in pieces. To teach that they are not there would do harm.
  const missesStep = seen
    .near(glyph.box)
    .filter(({ box }) => overlapOf(box, glyph.box) > SAME_GLYPH)
    .some(({ path }) => path.some((step) => step !== "sup" && step !== "sub" && !glyph.path.includes(step)));
  return missesStep ? numbers.fill(UNKNOWN, PATH) : numbers;
}
