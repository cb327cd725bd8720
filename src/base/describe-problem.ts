import { z } from "zod";
import { messageOf } from "./errors.ts";

/** One line for any error, with the path of the field at fault where a schema found it. */
export function describeProblem(error: unknown): string {
  if (!(error instanceof z.ZodError)) return messageOf(error);
  return error.issues.map(({ path, message }) => (path.length ? `${path.join(".")}: ${message}` : message)).join("; ");
}
