import { availableParallelism } from "node:os";
import { z } from "zod";
import { LANGUAGES } from "../content/questions.ts";
import { controlsSchema, styleSchema } from "../hand/style.ts";
import { PENS } from "../render/inks.ts";
import { PAPERS } from "../render/paper.ts";

export const KINDS = ["math", "text", "exam"] as const;
export const LOOKS = ["clean", "photo"] as const;
export const FORMATS = ["svg", "coco", "shards"] as const;
export const MAX_COUNT = 100_000_000;
export const MAX_STEPS = 16;

/** How one formula or line is written. A control that is given takes the place of the style's own. */
export const handOptionsSchema = controlsSchema.partial().extend({
  seed: z.int().min(0).default(0),
  /** Without one, writers are invented from the seed. */
  style: styleSchema.optional(),
  /** By default `clean`, and `photo` for exam pages. */
  look: z.enum(LOOKS).optional(),
  pen: z.enum(PENS).optional(),
  paper: z.enum(PAPERS).optional(),
  /** The pen's steps for each symbol. Fewer are faster, and more are smoother. */
  steps: z.int().min(1).max(MAX_STEPS).optional(),
  /** Has the brush paint at half the size, with no read-back: faster and rougher. */
  preview: z.boolean().optional(),
});

const share = z.number().min(0);

export const setOptionsSchema = z.strictObject({
  ...handOptionsSchema.shape,
  kind: z.enum(KINDS),
  /** The folder to write. If it holds an unfinished run with the same options, that is resumed. */
  out: z.string().min(1),
  /** By default each of `lines` once, or else 100 samples or 10 pages. */
  count: z.int().min(1).max(MAX_COUNT).optional(),
  /** Formulas, lines of text, or a question bank's lines. Without them the content is made up. */
  lines: z.array(z.string()).optional(),
  /** How many writers to invent. */
  writers: z.int().min(1).default(1000),
  /** The shares of the writers for training, validation and testing. */
  split: z
    .tuple([share, share, share])
    .refine((shares) => shares.some((one) => one > 0), "Expected a share above 0")
    .default([80, 10, 10]),
  /** Formats to write besides the usual ones. */
  formats: z.array(z.enum(FORMATS)).default([]),
  workers: z.int().min(1).max(64).default(Math.min(4, availableParallelism())),
  language: z.enum(LANGUAGES).optional(),
  columns: z.int().min(1).max(3).optional(),
  /** The share of exam pages that get sticky notes or smears. */
  occlusion: z.number().min(0).max(1).default(0.3),
  /** A folder of pictures to print as figures. */
  figures: z.string().optional(),
  /** A model folder to use in place of the shipped brush, such as one adapted to a class. */
  brush: z.string().optional(),
});

export type SetSettings = z.output<typeof setOptionsSchema>;

/** Options with their defaults. Throws a `RangeError` that names the first one at fault. */
export function checked<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(options);
  if (error) throw new RangeError(`${error.issues[0].path.join(".") || "options"}: ${error.issues[0].message}`);
  return data;
}
