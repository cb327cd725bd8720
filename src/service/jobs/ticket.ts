import type { Claim } from "../runners/turns.ts";

/** What the queue knows a file by: `JOB.INDEX.OWNER`. It says enough to choose whose turn it is without the folder. */
export const ticketFor = ({ job, owner }: Claim, index: number): string => `${job}.${index}.${owner}`;

/** A stored queue may hold tickets in this form, which stand for the same files. */
export const withoutOwner = (ticket: string): string => ticket.split(".", 2).join(".");

export function parseTicket(ticket: string): Claim & { ticket: string; index: number } {
  const [job, index, owner = ""] = ticket.split(".");
  return { ticket, job, owner, index: Number(index) };
}
