import { z } from "zod";
import { describeApi } from "../openapi.ts";
import { diskFull } from "../problems.ts";
import { type Route, route } from "../route.ts";

/** The routes, followed by those that tell of the service itself. */
export function withStatusRoutes(others: Route[]): Route[] {
  // Made once: it takes a while, and anyone may ask for it as often as they like.
  let description: object | undefined;
  const routes: Route[] = [
    ...others,
    route({
      method: "get",
      path: "/healthz",
      summary: "Whether the server can take work: its queue answers and its disk has room",
      isOpen: true,
      gives: { "application/json": z.object({ status: z.literal("ok") }) },
      async handle({ service: { jobs, data } }) {
        await jobs.queue.size();
        if (await data.isFull()) throw diskFull();
        return { status: "ok" };
      },
    }),
    route({
      method: "get",
      path: "/metrics",
      summary: "Prometheus metrics",
      gives: { "text/plain": null },
      async handle({ service: { metrics }, response }) {
        response.type(metrics.registry.contentType).send(await metrics.registry.metrics());
      },
    }),
    route({
      method: "get",
      path: "/openapi.json",
      summary: "This description",
      isOpen: true,
      gives: { "application/json": z.looseObject({}) },
      async handle() {
        description ??= describeApi(routes);
        return description;
      },
    }),
  ];
  return routes;
}
