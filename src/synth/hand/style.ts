import { z } from "zod";
import { InputError } from "../../base/errors.ts";
import { sum } from "../../base/stats.ts";
import type { Glyph } from "../../ink/formula.ts";
import { cropSchema, MAX_CROPS } from "../brush/crops.ts";
import { seedOf } from "../seeds.ts";

export const controlsSchema = z.object({
  /** Degrees of lean to the right, beyond the writer's own. */
  slant: z.number().min(-45).max(45),
  /** 1 makes a digit 40 pixels high. */
  size: z.number().min(0.25).max(8),
  /** A factor on the gaps between symbols. Below about 0.4 they begin to touch. */
  spacing: z.number().min(0).max(4),
  /** From 0, a scrawl, to 1, as even as the writer can be. */
  neatness: z.number().min(0).max(1),
  /** How much wider or rounder than the writer's own the shapes are, in deviations of real writers. */
  width: z.number().min(-3).max(3).optional(),
  roundness: z.number().min(-3).max(3).optional(),
  /** From 0, print, to 1, cursive. Without it, an invented writer has their own way, and a real one prints. */
  joining: z.number().min(0).max(1).optional(),
});
export type Controls = z.infer<typeof controlsSchema>;

/** A mistake that may be made a million times over in one style ends the check. */
const abort = { abort: true };

const stroke = z
  .array(z.tuple([z.number(), z.number()]).readonly())
  .min(1, abort)
  .readonly();
const glyph = z.object({ label: z.string(), strokes: z.array(stroke).min(1, abort) });
const source = z.object({
  weight: z.number().positive(abort),
  seed: z.int(),
  samples: z.array(glyph),
  /** Pieces of photographed lines. With them, text is painted by the brush. */
  crops: z.array(cropSchema).min(1).max(MAX_CROPS).optional(),
});
export const styleSchema = controlsSchema.extend({ version: z.literal(1), writers: z.array(source).min(1) });

/**
 * A hand, as plain JSON: one writer, or several blended by weight. A writer with no samples is invented from their
 * seed. It holds ink rather than a network's codes, so that it outlives the weights that it was made with.
 */
export type Style = z.infer<typeof styleSchema>;

const USUAL: Controls = { slant: 0, size: 1, spacing: 1, neatness: 0.5 };

const styleOf = (writers: Style["writers"]): Style => ({ version: 1, ...USUAL, writers });

/** A style with those controls changed that are given. */
export function adjusted(style: Style, controls: Partial<Controls>): Style {
  const given = controlsSchema.keyof().options.filter((name) => controls[name] !== undefined);
  return { ...style, ...Object.fromEntries(given.map((name) => [name, controls[name]])) };
}

export function inventStyle(seed: number): Style {
  return styleOf([{ weight: 1, seed, samples: [] }]);
}

/** The hand that wrote these labelled symbols, and these crops. */
export function styleFromGlyphs(samples: Glyph[], crops: string[] = []): Style {
  if (samples.length + crops.length === 0) throw new InputError("empty", "a style needs at least one written symbol");
  return parseStyle(
    styleOf([{ weight: 1, seed: seedOf(JSON.stringify(samples)), samples, ...(crops.length > 0 && { crops }) }]),
  );
}

/** A hand between two others: `first` at a share of 0, `second` at 1. */
export function blendStyles(first: Style, second: Style, share = 0.5): Style {
  if (!(share >= 0 && share <= 1)) throw new RangeError(`Expected a share from 0 to 1, but received ${share}`);
  const part = ({ writers }: Style, total: number) =>
    writers.map((one) => ({ ...one, weight: (total * one.weight) / sum(writers.map(({ weight }) => weight)) }));
  const between = controlsSchema.keyof().options.flatMap((name) => {
    const [from, to] = [first[name], second[name]];
    return (from ?? to) === undefined ? [] : [[name, (from ?? 0) + share * ((to ?? 0) - (from ?? 0))]];
  });
  return {
    ...first,
    ...Object.fromEntries(between),
    writers: [...part(first, 1 - share), ...part(second, share)].filter(({ weight }) => weight > 0),
  };
}

/** Checks a style that was stored or sent. */
export function parseStyle(json: unknown): Style {
  const { data, error } = styleSchema.safeParse(json);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new InputError("unreadable", `not a valid style (${path.join(".")}: ${message})`);
}
