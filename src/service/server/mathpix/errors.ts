import type { Response } from "express";
import type { z } from "zod";
import { describeProblem } from "../../../base/describe-problem.ts";
import { FIRST_MISTAKE, Problem, type ProblemCode, setProblemHeaders } from "../problems.ts";

/** The caller's mistake, under the id that Mathpix has for it. */
export class MathpixError extends Problem {
  constructor(
    readonly id: string,
    message: string,
  ) {
    super("bad-request", message);
  }
}

const IDS: Partial<Record<ProblemCode, string>> = {
  "bad-request": "json_syntax",
  unauthorized: "http_unauthorized",
  "cross-site": "http_unauthorized",
  "too-large": "sys_request_too_large",
  "unsupported-format": "image_decode_error",
  unreadable: "image_decode_error",
  encrypted: "image_decode_error",
  empty: "image_missing",
  "rate-limited": "http_max_requests",
  busy: "http_max_requests",
};

/** Mathpix answers most errors with status 200, and its clients expect that. */
export function sendMathpixError(response: Response, problem: Problem): void {
  const id = problem instanceof MathpixError ? problem.id : (IDS[problem.code] ?? "sys_exception");
  const status = problem.code === "busy" ? 429 : [401, 403, 404, 429].includes(problem.status) ? problem.status : 200;
  const { message } = problem;
  setProblemHeaders(response, problem);
  response
    .status(status)
    .json({ request_id: response.get("X-Request-Id"), error: message, error_info: { id, message } });
}

/** Checks a request, and fails with the id that fits the field at fault. */
export function checkedRequest<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(value ?? {}, FIRST_MISTAKE);
  if (!error) return data;
  const field = error.issues[0].path[0];
  const id =
    field === "formats"
      ? "opts_unknown_format"
      : field === "strokes"
        ? "strokes_syntax_error"
        : "opts_value_out_of_range";
  throw new MathpixError(id, describeProblem(error));
}
