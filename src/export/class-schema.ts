import { z } from "zod";

const cellSchema = z.object({
  answer: z.string().nullable().describe("Markdown"),
  needsReview: z.boolean().describe("Whether the answer is in doubt. It then has no mark"),
  mark: z.number().nullable().describe("Null without a key to the question, or in doubt"),
  question: z.int().nullable().describe("Its place in the pupil's own result; null if it was not found there"),
});

export const classResultSchema = z.object({
  version: z.literal(1),
  warnings: z.array(z.string()),
  questions: z.array(
    z.object({
      number: z.string(),
      text: z.string().describe("Markdown, by the vote of all copies"),
      key: z.string().nullable(),
      marks: z.number().describe("By the key, or else as printed, or else 1"),
      successRate: z.number().nullable().describe("The share that is right, of the answers that have a mark"),
    }),
  ),
  pupils: z.array(
    z.object({
      name: z.string().describe("The paper's"),
      file: z.int().optional().describe("In a job: its file's place"),
      answers: z.array(cellSchema).describe("One for each question"),
      total: z.number().nullable().describe("Of the marks that are not in doubt; null without a key"),
    }),
  ),
});

export type ClassResult = z.infer<typeof classResultSchema>;
