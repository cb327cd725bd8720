// A formula as a crop from a phone's photo of an exercise book. It is all in grey, and several times faster than the
// generator's own photos, whose faults are also milder.
import sharp from "sharp";
import type { Random } from "../../../src/base/random.ts";
import { heightOf, widthOf } from "../../../src/image/geometry.ts";
import { createRaster, fromSharp, type Raster, resize, toSharp } from "../../../src/image/raster.ts";
import { drawOnto } from "../../../src/ink/draw.ts";
import { fillOnto } from "../../../src/ink/fill.ts";
import { strokesOf } from "../../../src/ink/formula.ts";
import { DIGIT_PIXELS } from "../../../src/ink/photo.ts";
import { mapPoints, type Stroke } from "../../../src/ink/strokes.ts";
import { backOfSheet } from "../../../src/synth/render/clutter.ts";
import { press } from "../../../src/synth/render/inks.ts";
import { integer } from "../../../src/synth/seeds.ts";
import type { Scene } from "./strays.ts";

const MAX_PIXELS = 60_000;
const SHARES = { rule: 0.35, squares: 0.04, upright: 0.06, border: 0.15, showThrough: 0.15, blurred: 0.18 };

export interface Photo extends Omit<Scene, "frame"> {
  /** At about the size that photos are read at. The formula and the strays are in its pixels. */
  picture: Raster;
}

export async function photograph(scene: Scene, random: Random): Promise<Photo> {
  const { frame } = scene;
  const digit = Math.min(DIGIT_PIXELS * random.factor(0.17), Math.sqrt(MAX_PIXELS / widthOf(frame) / heightOf(frame)));
  const [width, height] = [widthOf(frame), heightOf(frame)].map((side) => Math.max(8, Math.ceil(side * digit)));
  const place = (strokes: Stroke[]) => mapPoints(strokes, (x, y) => [(x - frame[0]) * digit, (y - frame[1]) * digit]);
  const glyphs = scene.formula.glyphs.map(({ label, strokes }) => ({ label, strokes: place(strokes) }));
  const strays = place(scene.strays);

  const sheet = new Sheet(width, height, random);
  const [pen, darkness] = [digit * 0.076 * random.factor(0.3), random.between(0.38, 1.1)];
  sheet.lay(darkness, random.between(0, 0.25), (layer) => press(layer, [...strokesOf(glyphs), ...strays], pen, random));
  if (random.chance(SHARES.showThrough)) {
    const back = place(backOfSheet(scene.formula, frame, random));
    sheet.lay(darkness * random.between(0.03, 0.13), 0.4, (layer) => drawOnto(layer, back, 2 * pen));
  }
  const rules = rulesFor(sheet, -frame[1] * digit, digit, random);
  if (rules.length > 0) {
    const ruleWidth = digit * random.between(0.02, 0.07);
    sheet.lay(0.12 + random.between(0, 0.9) ** 2, 0.1, (layer) => drawOnto(layer, rules, ruleWidth));
  }
  if (random.chance(SHARES.border)) sheet.lay(1, 0, (layer) => fillOnto(layer, bordersFor(sheet, random)));
  return { formula: { ...scene.formula, glyphs }, strays, picture: await develop(sheet.lit(), digit, random) };
}

/** How much light each pixel of the paper gives back. */
class Sheet {
  readonly #light: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly random: Random,
  ) {
    this.#light = new Float32Array(width * height).fill(1);
  }

  lay(darkness: number, unevenness: number, draw: (layer: Raster) => void): void {
    const layer = createRaster(this.width, this.height);
    draw(layer);
    const [across, down] = [this.#waves(this.width, 9), this.#waves(this.height, 9)];
    for (let y = 0, at = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++, at++) {
        if (layer.data[at] === 0) continue;
        const pressure = 1 + unevenness * (across[x] * down[y] + this.random.between(-0.7, 0.7));
        this.#light[at] *= Math.max(0, 1 - (darkness * pressure * layer.data[at]) / 255);
      }
    }
  }

  /** Under some lamp, with its shadows and the paper's grain. */
  lit(): Raster {
    const { width, height, random } = this;
    const [exposure, haze, shade] = [random.between(90, 235), random.between(0, 0.3), random.between(0, 0.3) ** 2];
    const [across, down] = [this.#waves(width, 60), this.#waves(height, 25)];
    const grain = 0.01 + random.between(0, 0.28) ** 2;
    const data = new Uint8ClampedArray(width * height);
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at++) {
        const lamp = exposure * (1 + shade * (across[x] + down[y]) + random.between(-grain, grain));
        data[at] = lamp * (haze + (1 - haze) * this.#light[at]);
      }
    }
    return { width, height, channels: 1, data: new Uint8Array(data.buffer) };
  }

  /** Values about 0 that change over `length` pixels. */
  #waves(count: number, length: number): Float32Array {
    const knots = Array.from({ length: Math.ceil(count / length) + 1 }, () => this.random.normal(1));
    const values = new Float32Array(count);
    for (let at = 0; at < count; at++) {
      const [knot, share] = [Math.floor(at / length), (at / length) % 1];
      values[at] = knots[knot] * (1 - share) + knots[knot + 1] * share;
    }
    return values;
  }
}

/** Ruled or squared paper, a blank's rule, or the side of a box. A rule may be dashed. */
function rulesFor({ width, height }: Sheet, baseline: number, digit: number, random: Random): Stroke[] {
  const tilt = random.normal(Math.min(0.03, (0.25 * digit) / width));
  const [dash, gap] = random.chance(0.15) ? [random.between(1, 6), random.between(2.5, 5)] : [2 * width, 0];
  const across = (y: number, from = 0, to = width) =>
    Array.from({ length: Math.ceil((to - from) / (dash + gap)) }, (_, at): Stroke => {
      const start = from + at * (dash + gap);
      return [start, Math.min(to, start + dash)].map((x) => [x, y + tilt * (x - width / 2)]);
    });
  const down = (x: number): Stroke => [0, height].map((y) => [x - tilt * y, y]);
  const every = (pitch: number, first: number, end: number) =>
    Array.from({ length: Math.ceil(end / pitch) }, (_, at) => (first % pitch) + at * pitch);

  const rules: Stroke[] = [];
  if (random.chance(SHARES.rule)) {
    const y = Math.max(
      0,
      random.chance(0.7) ? baseline + digit * random.between(-0.12, 0.3) : random.between(0, height),
    );
    if (random.chance(0.2)) rules.push(...across(Math.max(y, height - 0.3 * digit), random.between(0, width / 2)));
    else rules.push(...every(digit * random.between(1.2, 2.6), y, height).flatMap((at) => across(at)));
  } else if (random.chance(SHARES.squares)) {
    const pitch = digit * random.between(1, 2);
    rules.push(...every(pitch, random.between(0, pitch), height).flatMap((at) => across(at)));
    rules.push(...every(pitch, random.between(0, pitch), width).map(down));
  }
  if (random.chance(SHARES.upright)) rules.push(down(random.pick([0, width]) + random.between(-4, 4)));
  return rules;
}

/** The black wedges that turning a crop level leaves along its edges. */
function bordersFor({ width, height }: Sheet, random: Random): Stroke[] {
  const turn = random.between(1, 7) / width;
  const [long, short] = [random.between(0.3, 1) * width, random.between(0.5, 3) + turn * height];
  const wedges: Stroke[] = [
    [
      [0, 0],
      [long, 0],
      [0, turn * long + 0.5],
    ],
    [
      [0, height],
      [0, 0],
      [short, height],
    ],
  ];
  const all = [...wedges, ...mapPoints(wedges, (x, y) => [width - x, height - y])].filter(() => random.chance(0.65));
  return random.chance(0.5) ? all : mapPoints(all, (x, y) => [width - x, y]);
}

/** Out of focus, taken from afar, sharpened and compressed; then enlarged again. */
async function develop(scene: Raster, digit: number, random: Random): Promise<Raster> {
  const taken = Math.min(1, (13 * 3.6 ** random.between(0, 1)) / digit);
  const softness = random.chance(SHARES.blurred) ? random.between(0.04, 0.075) : random.between(0.015, 0.04);
  const image = toSharp(scene)
    .resize(Math.ceil(scene.width * taken), Math.ceil(scene.height * taken), { fit: "fill" })
    .blur({ sigma: Math.max(0.3, softness * digit * taken), minAmplitude: 0.05 });
  const rim = random.chance(0.5) ? random.between(0.05, 0.5) : 0;
  if (rim > 0) image.convolve({ width: 3, height: 3, kernel: [0, -rim, 0, -rim, 1 + 4 * rim, -rim, 0, -rim, 0] });
  const quality = integer(random, 45, 95);
  const jpeg = await image.toColourspace("b-w").jpeg({ quality, optimiseCoding: false }).toBuffer();
  return resize(await fromSharp(sharp(jpeg), 1), scene.width, scene.height);
}
