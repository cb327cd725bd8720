import { z } from "zod";

/** Each is repeated for every formula of the answer. */
const delimiter = z.string().max(100);
const delimiters = z.tuple([delimiter, delimiter]);
const share = z.number().min(0).max(1);

/** The options that are honoured. Clients always send others, which are passed over. */
export const optionsSchema = z.looseObject({
  formats: z.array(z.enum(["text", "data", "html", "latex_styled"])).nullish(),
  data_options: z
    .looseObject({ include_latex: z.boolean().nullish(), include_mathml: z.boolean().nullish() })
    .nullish(),
  math_inline_delimiters: delimiters.nullish(),
  idiomatic_braces: z.boolean().nullish(),
  include_line_data: z.boolean().nullish(),
  confidence_threshold: share.nullish(),
  callback: z.unknown().optional().describe("Refused: the server calls no address"),
});
export type Options = z.infer<typeof optionsSchema>;

export const textRequestSchema = optionsSchema.extend({
  src: z.string().optional().describe("A data: address. Any other is refused: the server fetches nothing"),
});

const coordinates = z.array(z.array(z.number()));
const strokesSchema = z
  .object({ strokes: z.object({ x: coordinates, y: coordinates }) })
  .refine(
    ({ strokes: { x, y } }) => x.length === y.length && x.every((xs, i) => xs.length === y[i].length),
    "x and y differ in length",
  );
export const strokesRequestSchema = optionsSchema.extend({ strokes: strokesSchema });

export const tokenRequestSchema = z.looseObject({
  expires: z.number().min(30).max(43_200).nullish(),
  include_strokes_session_id: z.boolean().nullish(),
});

const dataSchema = z.array(z.object({ type: z.enum(["latex", "mathml"]), value: z.string() }));
const reading = {
  text: z.string(),
  confidence: share,
  confidence_rate: share,
  is_printed: z.boolean(),
  is_handwritten: z.boolean(),
};

export const answerSchema = z.object({
  request_id: z.string(),
  version: z.string(),
  ...reading,
  auto_rotate_confidence: share,
  auto_rotate_degrees: z.number(),
  image_width: z.number().optional(),
  image_height: z.number().optional(),
  latex_styled: z.string().optional(),
  html: z.string().optional(),
  data: dataSchema.optional(),
  line_data: z
    .array(
      z.object({
        id: z.string(),
        type: z.enum(["text", "math"]),
        cnt: z.array(z.array(z.number())),
        included: z.boolean(),
        conversion_output: z.boolean(),
        ...reading,
      }),
    )
    .optional(),
});
export type Answer = z.infer<typeof answerSchema>;

export const errorSchema = z.object({
  request_id: z.string(),
  error: z.string(),
  error_info: z.object({ id: z.string(), message: z.string() }),
});
