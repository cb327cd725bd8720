import { z } from "zod";
import { boxSchema } from "../document/box-schema.ts";

const readingSchema = z.object({ text: z.string(), confidence: z.number() });

export const wordsResultSchema = z.object({
  version: z.literal(1),
  text: z.string().describe("The lines, from the top down"),
  lines: z.array(
    readingSchema.extend({
      box: boxSchema,
      alternatives: z.array(readingSchema).describe("With a word list: its other words, the likeliest first"),
    }),
  ),
  warnings: z.array(z.string()),
});

export type WordsResult = z.infer<typeof wordsResultSchema>;
