import type { Stroke } from "../../ink/strokes.ts";
import type { Order, Pen } from "../pen/pen.ts";
import type { Draw } from "./write.ts";

/**
 * Gathers the orders of writings that are under way side by side into one run of the networks, which is several
 * times faster. So long as those writings wait for nothing else, the same orders always run together.
 */
export function drawTogether(pen: Pen, steps?: number): Draw {
  let open: { orders: Order[]; drawn: Promise<Stroke[][]> } | undefined;

  async function run(orders: Order[]): Promise<Stroke[][]> {
    await new Promise(setImmediate);
    open = undefined;
    return pen.draw(orders, steps);
  }

  return async (orders) => {
    if (!open) {
      const gathered: Order[] = [];
      open = { orders: gathered, drawn: run(gathered) };
    }
    const end = open.orders.push(...orders);
    return (await open.drawn).slice(end - orders.length, end);
  };
}
