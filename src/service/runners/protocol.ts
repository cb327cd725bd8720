// What a lane and its runner processes say to each other.
import type { InputErrorCode } from "../../base/errors.ts";

export type Order = { task: string; input: unknown } | { cancel: true } | { goOn: true };

export interface Failure {
  message: string;
  /** Set where the user's input is at fault. */
  inputCode?: InputErrorCode;
  /** Node's code for a system error, such as ENOSPC. */
  systemCode?: string;
}

export type Report = { done: number } | { atBreak: true } | { output: unknown } | { failure: Failure };

/** What a task can use besides its input. */
export interface TaskContext {
  signal: AbortSignal;
  /** Takes the share of the work that is done, from 0 to 1. It also shows the lane that the task is alive. */
  onProgress(done: number): void;
  /** For a place from which the task could start again later. It rejects if the runner is wanted for other work. */
  offerBreak(): Promise<void>;
}
