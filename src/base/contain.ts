import { EngineError, InputError, ModelError, messageOf } from "./errors.ts";

/** Hears the cause of a fault that cost one part of a document. */
export type OnFault = (cause: string) => void;

/** These would strike every part alike, so to go on would only hide them. */
const FATAL = [EngineError, InputError, ModelError];

/** Does the work on one line or question. If it fails, `onFault` is told and there is no result. */
export async function contain<T>(work: () => T | Promise<T>, onFault: OnFault): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (FATAL.some((kind) => error instanceof kind)) throw error;
    onFault(messageOf(error));
    return undefined;
  }
}

/** The same for many parts side by side. Those that fail or give nothing are left out. */
export async function containEach<Part, T>(
  parts: readonly Part[],
  work: (part: Part) => Promise<T | undefined>,
  onFault: OnFault,
): Promise<T[]> {
  const results = await Promise.all(parts.map((part) => contain(() => work(part), onFault)));
  return results.filter((result) => result !== undefined);
}
