import type { DocumentGraph } from "./graph.ts";

/** Every decision of every stage, as JSON Lines, after a first line that gives the format's version. */
export function auditLog(document: DocumentGraph): string {
  return [{ version: 1 }, ...document.decisions].map((entry) => `${JSON.stringify(entry)}\n`).join("");
}
