import { z } from "zod";
import { boxSchema } from "../document/box-schema.ts";
import { RELATIONS } from "../latex/tree.ts";

const symbolSchema = z.object({
  label: z.string().describe("One LaTeX token. A fraction's bar is `-`"),
  box: boxSchema,
  strokes: z.array(z.int()).describe("Indices into the input's strokes, or for an image into `traced`"),
  // Results that were stored by the first release have neither of these.
  probability: z.number().optional().describe("The chance that it is there and has this label"),
  alternatives: z
    .array(z.object({ label: z.string(), probability: z.number() }))
    .optional()
    .describe("Other likely labels, likeliest first"),
});

export const mathResultSchema = z.object({
  version: z.literal(1),
  latex: z.string().describe("Empty if nothing is written"),
  mathml: z.string(),
  confidence: z.number().describe("The chance that `latex` is exactly right"),
  alternatives: z.array(z.object({ latex: z.string(), confidence: z.number() })).describe("Likeliest first"),
  warnings: z.array(z.string()),
  symbols: z.array(symbolSchema).describe("In reading order"),
  edges: z.array(z.tuple([z.int(), z.int(), z.enum(RELATIONS)])).describe("Parent, child and relation: a tree"),
  traced: z
    .array(z.array(z.tuple([z.number(), z.number()])))
    .optional()
    .describe("For an image, the strokes that were traced from it"),
  printed: z.literal(true).optional().describe("Present if the image was read as print, which has no strokes"),
});

/** The reading of one formula. */
export type MathResult = z.infer<typeof mathResultSchema>;
