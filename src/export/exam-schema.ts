import { z } from "zod";
import { boxSchema } from "../document/box-schema.ts";

const labelledSchema = z.object({ label: z.string(), text: z.string().describe("Markdown") });
const handwritingSchema = z.object({
  page: z.int().optional(),
  box: boxSchema,
  text: z.string(),
  confidence: z.number(),
});

const answerStatusSchema = z.enum(["ok", "review"]);

const doubtSchema = z.object({
  start: z.int(),
  end: z.int(),
  page: z.int(),
  box: boxSchema,
  alternatives: z.array(z.string()).describe("Each can stand in its place"),
});

export const questionSchema = z.object({
  number: z
    .string()
    .nullable()
    .describe("As printed or inferred; null if neither the page nor its neighbours give one"),
  type: z.enum(["multiple-choice", "short-answer", "long-answer"]),
  status: z.enum(["ok", "review", "refused"]),
  reasons: z.array(z.string()).describe("Why the status is not ok"),
  exactProbability: z.number().optional().describe("The chance that every symbol of the text is right"),
  doubts: z
    .array(doubtSchema)
    .optional()
    .describe("The symbols that may well be wrong, by UTF-16 offsets into the text"),
  text: z.string().describe("Markdown of all that is printed: stem, parts and options. Empty if refused"),
  stem: z.string(),
  options: z.array(labelledSchema),
  parts: z.array(labelledSchema),
  figures: z.array(z.object({ page: z.int(), box: boxSchema, file: z.string() })),
  answer: z.string().nullable().describe("The handwritten final answer, where it was read"),
  answerStatus: answerStatusSchema
    .nullable()
    .optional()
    .describe("`ok` if each of `answers` is, and no blank lacks one"),
  answers: z
    .array(z.object({ slot: z.int(), text: z.string(), status: answerStatusSchema, page: z.int(), box: boxSchema }))
    .optional()
    .describe("The same by blank or bracket, counted from 0"),
  answerCorrected: z.literal(true).optional().describe("Present once a person has corrected the answer"),
  graded: z.enum(["right", "wrong"]).nullable().optional().describe("By the teacher's tick or cross"),
  handwriting: z.array(handwritingSchema).describe("The lines written by it, from the top down, as Markdown"),
  page: z.int().describe("Where the question starts, counted from 1"),
  box: boxSchema,
  regions: z.array(z.object({ page: z.int(), box: boxSchema })).describe("One for each column that it runs through"),
  confidence: z.number(),
  marks: z.number().nullable().optional().describe("The points that it is worth, as printed"),
  printedAnswer: z
    .string()
    .nullable()
    .optional()
    .describe("Markdown, from a printed key or solution. No part of the text"),
  corrected: z.literal(true).optional().describe("Present once a person has corrected the text"),
});

const passageSchema = z.object({
  role: z.enum(["heading", "note"]),
  text: z.string().describe("Markdown"),
  before: z.int().describe("The index of the question that follows it"),
  questions: z.array(z.string()).optional().describe("The numbers of the questions that share it"),
  furniture: z
    .literal(true)
    .optional()
    .describe("Present on a running head, a page number or the like, which Markdown and Word leave out"),
  corrected: z.literal(true).optional(),
  page: z.int(),
  box: boxSchema,
});

export const examResultSchema = z.object({
  version: z.literal(1),
  warnings: z.array(z.string()),
  pages: z.array(
    z.object({
      page: z.int().optional().describe("Its number, if pages before it were left out"),
      width: z.number(),
      height: z.number(),
      turn: z.int().optional().describe("90, 180 or 270, if its text is turned by about so many degrees clockwise"),
    }),
  ),
  questions: z.array(questionSchema),
  handwriting: z.array(handwritingSchema).optional().describe("The lines of writing that belong to no question"),
  passages: z.array(passageSchema).describe("Printed text between the questions"),
});

export type ExamResult = z.infer<typeof examResultSchema>;
export type Doubt = z.infer<typeof doubtSchema>;
export type Question = z.infer<typeof questionSchema>;
