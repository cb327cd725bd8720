import { z } from "zod";
import { boxSchema } from "../document/box-schema.ts";

const matchSchema = z.object({
  page: z.int(),
  box: boxSchema,
  boxes: z.array(z.object({ page: z.int(), box: boxSchema })).describe("One for each line that it runs through"),
  text: z.string().describe("Markdown of what was read there"),
  score: z.number().describe("For a query, 1 less the share of it that differs. For a box, the reading's confidence"),
  ink: z.enum(["print", "handwriting"]),
  question: z.string().nullable().describe("The number of the question that it belongs to"),
});

export const findResultSchema = z.object({
  version: z.literal(1),
  matches: z.array(matchSchema).describe("For a query the best first, and for a box in reading order"),
});

export type FindResult = z.infer<typeof findResultSchema>;
