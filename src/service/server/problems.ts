import { STATUS_CODES } from "node:http";
import type { Response } from "express";
import { z } from "zod";
import { describeProblem } from "../../base/describe-problem.ts";
import { InputError, type InputErrorCode, messageOf } from "../../base/errors.ts";
import { isDiskFull } from "../jobs/data-folder.ts";
import { QueueUnavailable } from "../jobs/queue.ts";
import { RunnerLost } from "../runners/runner.ts";

/** Every code that the service answers with, and its HTTP status. Clients rely on these. */
const STATUSES = {
  "bad-request": 400,
  unauthorized: 401,
  "cross-site": 403,
  "not-found": 404,
  "not-finished": 409,
  changed: 412,
  "too-large": 413,
  "unsupported-format": 415,
  empty: 422,
  unreadable: 422,
  encrypted: 422,
  "worker-lost": 422,
  "rate-limited": 429,
  internal: 500,
  busy: 503,
  "queue-unavailable": 503,
  "disk-full": 507,
} satisfies Record<InputErrorCode, number> & Record<string, number>;

export type ProblemCode = keyof typeof STATUSES;

export const problemSchema = z.object({
  type: z.literal("about:blank"),
  title: z.string(),
  status: z.int(),
  code: z.enum(Object.keys(STATUSES) as ProblemCode[]),
  detail: z.string().describe("The cause, in one line"),
});

const RETRY_SECONDS = 5;
const MAX_DETAIL = 1000;

/** An error as the caller should see it. */
export class Problem extends Error {
  readonly status: number;

  constructor(
    readonly code: ProblemCode,
    detail: string,
  ) {
    // It may quote the request, which can be megabytes long.
    super(detail.length > MAX_DETAIL ? `${detail.slice(0, MAX_DETAIL)}…` : detail);
    this.status = STATUSES[code];
  }
}

export const diskFull = (): Problem => new Problem("disk-full", "the server's data folder has no space left");

export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) return new Problem(error.code, error.message);
  if (error instanceof RunnerLost) return new Problem("worker-lost", `the file could not be read: ${error.message}`);
  if (error instanceof QueueUnavailable) return new Problem("queue-unavailable", "the job queue cannot be reached");
  if (isDiskFull(error)) return diskFull();
  // Express and its body parser mark the caller's mistakes with a status.
  const { status } = error as { status?: number };
  if (status === 413) return new Problem("too-large", "the request's body is too large");
  if (status === 404) return new Problem("not-found", "there is no such file");
  if (status !== undefined && status < 500) return new Problem("bad-request", messageOf(error));
  return new Problem("internal", "the server failed; its log says why");
}

/**
 * Has zod stop at the first mistake, as its own `validate` does. To list the two million that fit in one body takes
 * the server seconds and a gigabyte.
 */
export const FIRST_MISTAKE: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true };

/** Checks part of a request. */
export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(value, FIRST_MISTAKE);
  if (error) throw new Problem("bad-request", describeProblem(error));
  return data;
}

/** Sets the headers that go with a problem, whatever the form of its body. */
export function setProblemHeaders(response: Response, { status }: Problem): void {
  response.removeHeader("Content-Disposition");
  if (status === 401) response.set("WWW-Authenticate", "Bearer");
  if (status === 503 && !response.get("Retry-After")) response.set("Retry-After", String(RETRY_SECONDS));
}

/** Answers in the form of RFC 9457. */
export function sendProblem(response: Response, problem: Problem): void {
  const { status, code, message: detail } = problem;
  setProblemHeaders(response, problem);
  response
    .status(status)
    .type("application/problem+json")
    .json({ type: "about:blank", title: STATUS_CODES[status], status, code, detail });
}
