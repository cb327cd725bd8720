import { z } from "zod";

export const ROLES = ["generator", "verifier", "patcher"] as const;
export type Role = (typeof ROLES)[number];

const isPlainHttp = (text: string) =>
  URL.canParse(text) &&
  /^https?:$/.test(new URL(text).protocol) &&
  new URL(text).username + new URL(text).password === "";

export const visionOptionsSchema = z.strictObject({
  /** The base of an OpenAI-compatible API, such as `http://localhost:11434/v1`. */
  url: z.string().refine(isPlainHttp, "expected an http or https address with no name or password in it"),
  model: z.string().min(1),
  /** By default, `INKGRAPH_VISION_KEY` from the environment. */
  key: z.string().optional(),
  roles: z.array(z.enum(ROLES)).min(1).default(["generator"]),
  /** Whether to ask only about the questions that are not `ok` without it. */
  onlyDoubtful: z.boolean().default(false),
  /** How long to wait for one reply. */
  timeoutSeconds: z.number().positive().max(3600).default(60),
});

/** A vision model that helps to read exam questions. Their crops are sent to it. */
export type VisionOptions = z.input<typeof visionOptionsSchema>;
export type VisionSettings = z.output<typeof visionOptionsSchema>;
