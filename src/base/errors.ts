export type InputErrorCode = "not-found" | "empty" | "unsupported-format" | "unreadable" | "encrypted" | "too-large";

/** Something is wrong with a file that the user gave. The message is one line and names the cause. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly code: InputErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A pipeline cannot run as it is described. Thrown before any stage starts. */
export class PipelineError extends Error {
  override readonly name = "PipelineError";
}

/** A model's files are missing, damaged or do not belong together. */
export class ModelError extends Error {
  override readonly name = "ModelError";
}

/** The engine can run no model: it is closed, or a thread of it died. */
export class EngineError extends Error {}

/** The first line of whatever was thrown. */
export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.trim().split("\n")[0] ?? "";
}
