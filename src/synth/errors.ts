import { InputError } from "../base/errors.ts";

/** A formula or line of text that cannot be written as it stands. The message names the symbol at fault. */
export class UnwritableError extends InputError {
  constructor(
    message: string,
    readonly symbol?: string,
  ) {
    super("unreadable", message);
  }
}

/** A line of the user's file that was not written, and why. */
export interface LineProblem {
  line: number;
  message: string;
  symbol?: string;
}

/** An error as the fault of a line. One that is not a line's fault is thrown again. */
export function problemOf(error: unknown, line: number | undefined): LineProblem {
  if (!(error instanceof UnwritableError) || line === undefined) throw error;
  return { line, message: error.message, symbol: error.symbol };
}
