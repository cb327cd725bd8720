// Finds the size of a picture's writing, and runs the networks at that size.
import { maxBy, sigmoid, sum } from "../../../base/stats.ts";
import { areaOf, type Box, grow, heightOf, pixelBox, unionOf } from "../../../image/geometry.ts";
import type { Raster } from "../../../image/raster.ts";
import { measureWriting } from "../../../ink/photo.ts";
import type { ModelLoader } from "../../../runtime/model.ts";
import { digitAmong } from "../size.ts";
import { likelySymbols, treesAmong } from "./decoding.ts";
import { type Detection, PixelNetworks, type Proposals } from "./networks.ts";
import { DIGIT_PIXELS, pictureOf } from "./picture.ts";

/** Writing that is too large or small by more than this factor is read again. */
const MAX_MISFIT = 1.3;
/** Factors on the first guess at the size, which tall brackets or a dark border can mislead. */
const [GUESSES, MAX_PASSES] = [[1, 2.2, 0.5], 4];
/** The clarity from which no other size is tried, and the share of it that counts in a pass at the wrong size. */
const [CLEAR, MISFIT_CLARITY] = [0.62, 0.85];
/** More than a few lines of writing are left to the stroke reader, which takes them one by one. */
const [MAX_PIXELS, MAX_PROPOSALS] = [1_000_000, 400];
/** Faint symbols leave no marks, so a picture is cut down to its marks only if that leaves less than this share. */
const WORTH_CROPPING = 0.5;
/** In pixels: no digit that can be read is smaller. */
const LEAST_DIGIT = 4;

/** A grey picture of a formula, dark on light. */
export interface Crop {
  grey: Raster;
  /** The part that holds ink. */
  region: Box;
  /** The height of a digit in pixels, or a guess at it. */
  digit: number;
}

export interface Pass {
  /** None if there is nothing to read, or too much. */
  proposals?: Proposals;
  /** The height of a digit, as its symbols show it. */
  digit: number;
  clarity: number;
  isTooLarge: boolean;
}

/** Undefined if the picture is blank. */
export async function cropToWriting(grey: Raster): Promise<Crop | undefined> {
  const { marks, digit } = await measureWriting(grey);
  if (marks.length === 0) return undefined;
  const extent = unionOf(marks);
  const guess = Math.min(digit, heightOf(extent) + LEAST_DIGIT);
  const [around, whole] = [pixelBox(grow(extent, 0.5 * guess), grey), pixelBox([0, 0, grey.width, grey.height], grey)];
  return { grey, region: areaOf(around) > WORTH_CROPPING * areaOf(whole) ? whole : around, digit: guess };
}

export class PixelReader {
  #loaded?: PixelNetworks;

  constructor(private readonly folder: string) {}

  get #networks(): PixelNetworks {
    this.#loaded ??= new PixelNetworks(this.folder);
    return this.#loaded;
  }

  /** A quick reading at about the right size, which it finds from a guess, and that size. */
  async readAnySize(crop: Crop, load: ModelLoader): Promise<Pass> {
    const smallest = Math.max(LEAST_DIGIT, DIGIT_PIXELS * Math.sqrt(areaOf(crop.region) / MAX_PIXELS));
    const passes: Pass[] = [];
    const tried: number[] = [];
    const isNear = (a: number, b: number) => Math.abs(Math.log(a / b)) < Math.log(MAX_MISFIT);
    const guesses = GUESSES.map((factor) => factor * crop.digit);
    for (let guess = guesses.shift(); guess && passes.length < MAX_PASSES; guess = guesses.shift()) {
      const digit = Math.max(guess, smallest);
      if (tried.some((other) => isNear(digit, other)) || digit > 1.5 * heightOf(crop.region) + smallest) continue;
      const pass = await this.#pass({ ...crop, digit }, load);
      const fits = isNear(pass.digit, digit);
      if (pass.isTooLarge || (fits && pass.clarity > CLEAR)) return pass;
      tried.push(digit);
      passes.push({ ...pass, clarity: pass.clarity * (fits ? 1 : MISFIT_CLARITY) });
      guesses.unshift(pass.digit);
    }
    return maxBy(passes, ({ clarity }) => clarity) ?? { digit: crop.digit, clarity: 0, isTooLarge: false };
  }

  /** For a crop whose size is known. Undefined if it shows no symbol, or too many. */
  async read(crop: Crop, isHandwritten: boolean, load: ModelLoader): Promise<Proposals | undefined> {
    if (areaOf(crop.region) * (DIGIT_PIXELS / crop.digit) ** 2 > MAX_PIXELS) return undefined;
    return this.#parse(await this.#detect(crop, isHandwritten, load), load);
  }

  async #pass(crop: Crop, load: ModelLoader): Promise<Pass> {
    const detection = await this.#detect(crop, false, load);
    const proposals = await this.#parse(detection, load);
    if (!proposals) return { digit: crop.digit, clarity: 0, isTooLarge: detection.boxes.length > MAX_PROPOSALS };
    const digit = digitAmong(treesAmong(proposals, false)[0]) ?? crop.digit;
    return { proposals, digit: Math.max(digit, LEAST_DIGIT), clarity: clarityOf(proposals), isTooLarge: false };
  }

  async #detect({ grey, region, digit }: Crop, withTextFeatures: boolean, load: ModelLoader): Promise<Detection> {
    return this.#networks.detect(await pictureOf(grey, region, digit), withTextFeatures, load);
  }

  async #parse(detection: Detection, load: ModelLoader): Promise<Proposals | undefined> {
    const { length } = detection.boxes;
    const proposals = length > 0 && length <= MAX_PROPOSALS ? await this.#networks.parse(detection, load) : undefined;
    return proposals && likelySymbols(proposals).length > 0 ? proposals : undefined;
  }
}

/** The mean chance that a proposal is a symbol with its likeliest label. A lone dash or dot is clear at any size, so few count for less. */
function clarityOf({ objectness, labels }: Proposals): number {
  const probabilities = objectness.map(sigmoid);
  return (
    sum(probabilities.map((probability, at) => probability ** 2 * Math.exp(Math.max(...labels[at])))) /
    (sum(probabilities) + 0.5)
  );
}
