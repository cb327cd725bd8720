// Work whose caller waits for the answer, as against a job's.
import type { Lane } from "../runners/lane.ts";
import { GaveWay } from "../runners/runner.ts";
import type { TaskInput, TaskName, TaskOutput } from "../runners/tasks.ts";
import { Problem } from "./problems.ts";
import type { Call } from "./route.ts";

/** Turns the caller away if many are waiting, unless all of those are other keys'. */
export function checkAdmission({ service, owner }: Call, lane: Lane): void {
  if (lane.load >= lane.size + service.limits.maxWaiting && lane.hasWorkOf(owner))
    throw new Problem("busy", "too many requests are waiting; try again shortly");
}

/** Admits a task, and runs it to its end. */
export function runDirect<Name extends TaskName>(
  call: Call,
  lane: Lane,
  task: Name,
  input: TaskInput<Name>,
): Promise<TaskOutput<Name>> {
  checkAdmission(call, lane);
  return runAdmitted(call, lane, task, input);
}

/** Runs a task to its end, in as many turns as that takes. */
export async function runAdmitted<Name extends TaskName>(
  { owner, request, signal }: Call,
  lane: Lane,
  task: Name,
  input: TaskInput<Name>,
): Promise<TaskOutput<Name>> {
  // Clients that share a key, or have none, still take turns, and so do one client's kinds of work.
  const claim = { owner, job: `${request.ip} ${task}` };
  for (;;) {
    try {
      return await lane.run(task, input, claim, { signal });
    } catch (error) {
      if (!(error instanceof GaveWay)) throw error;
    }
  }
}
