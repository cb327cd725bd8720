import { ROLES, type Roles } from "../../document/roles.ts";
import type { Model, Tensor } from "../../runtime/model.ts";
import { featuresOf } from "./features.ts";
import type { Item } from "./item.ts";

export interface Layout {
  roles: Roles[];
  /** The log probability that item `next` is read right after item `before`. */
  successor(before: number, next: number): number;
}

/** Time and memory grow with the square of the items, so a page with more is taken in bands of so many. */
const MOST_ITEMS = 500;
/** The log probability of a step from one band to another, which the model has not seen. */
const BETWEEN_BANDS = -5;

const tensorOf = (rows: number[][]): Tensor => ({
  data: Float32Array.from(rows.flat()),
  dims: [1, rows.length, rows[0].length],
});

/** Each item's role on its page, and which item follows it. */
export async function predictLayout(items: readonly Item[], model: Model): Promise<Layout> {
  const downward = [...items.keys()].sort((a, b) => items[a].place[1] - items[b].place[1]);
  const size = Math.ceil(items.length / Math.ceil(items.length / MOST_ITEMS));
  const roles: Roles[] = [];
  const steps: { band: number; at: number; row: Float32Array }[] = [];
  for (let start = 0; start < items.length; start += size) {
    const band = downward.slice(start, start + size);
    const features = featuresOf(band.map((index) => items[index]));
    const outputs = await model.run(
      Object.fromEntries(Object.entries(features).map(([name, rows]) => [name, tensorOf(rows)])),
    );
    const rowOf = ({ data, dims }: Tensor, at: number) =>
      (data as Float32Array).subarray(at * dims[2], (at + 1) * dims[2]);
    band.forEach((index, at) => {
      roles[index] = Object.fromEntries(ROLES.map((role, id) => [role, rowOf(outputs.roles, at)[id]])) as Roles;
      steps[index] = { band: start, at, row: rowOf(outputs.successors, at) };
    });
  }
  return {
    roles,
    successor: (before, next) =>
      steps[before].band === steps[next].band ? steps[before].row[steps[next].at] : BETWEEN_BANDS,
  };
}
