import { z } from "zod";
import { DECODERS, MAX_STEPS } from "./decoders.ts";

export const mathOptionsSchema = z.strictObject({
  /** A folder written by the trainer, to use in place of the shipped model. */
  model: z.string().optional(),
  /** The same for the pixel reader. With `model` and without this, handwriting is read by `model` alone. */
  pixelModel: z.string().optional(),
  /** The sequence decoder that proposes readings of its own and ranks all of them. */
  decoder: z.enum(DECODERS).default("diffusion"),
  /** The most steps that the diffusion decoder takes. */
  steps: z.int().min(1).max(MAX_STEPS).default(2),
  /** Whether pixels are read beside the strokes, by the pixel reader and within the stroke reader. */
  fusion: z.boolean().default(true),
  /** Whether readings are searched for in the symbol graph. Without it they come from the decoder alone. */
  graph: z.boolean().default(true),
  /** Whether a picture of print is read as print. Without it, every picture is taken for handwriting. */
  print: z.boolean().default(true),
});

/** How mathematics is read. The defaults are the combination that measures best. */
export type MathOptions = z.input<typeof mathOptionsSchema>;
export type MathSettings = z.output<typeof mathOptionsSchema>;
