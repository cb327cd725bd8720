import { groupBy } from "../../base/lists.ts";

/** Whose work something is: a key's, and within that a job's or a client's. */
export interface Claim {
  owner: string;
  job: string;
}

/** Round robin among the owners who are waiting, and then among each one's jobs. Within a job the first goes first. */
export class Turns {
  readonly #owners = new Rota();
  readonly #jobs = new Map<string, Rota>();

  /** The one whose turn it is, which is hereby taken. */
  next<T extends Claim>(waiting: Iterable<T>): T | undefined {
    const byOwner = groupBy(waiting, ({ owner }) => owner);
    if (byOwner.size === 0) return undefined;
    for (const owner of this.#jobs.keys()) if (!byOwner.has(owner)) this.#jobs.delete(owner);
    const [owner, owned] = this.#owners.next(byOwner);
    const jobs = this.#jobs.get(owner) ?? new Rota();
    this.#jobs.set(owner, jobs);
    const [, [first]] = jobs.next(groupBy(owned, ({ job }) => job));
    return first;
  }
}

/** A line in which whoever was served last goes to the back, behind any newcomers. */
class Rota {
  #line: string[] = [];
  #last?: string;

  next<T>(waiting: Map<string, T>): [name: string, value: T] {
    const line = new Set([...this.#line.filter((name) => waiting.has(name)), ...waiting.keys()]);
    if (this.#last !== undefined && line.delete(this.#last)) line.add(this.#last);
    const [first, ...rest] = line;
    [this.#last, this.#line] = [first, rest];
    return [first, waiting.get(first) as T];
  }
}
