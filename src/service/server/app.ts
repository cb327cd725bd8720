import { randomUUID } from "node:crypto";
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import { ipKeyGenerator, rateLimit } from "express-rate-limit";
import { messageOf } from "../../base/errors.ts";
import { sendMathpixError } from "./mathpix/errors.ts";
import { mathpixRoutes } from "./mathpix/routes.ts";
import { CONTENT_SECURITY_POLICY, pageRouter } from "./page.ts";
import { Problem, sendProblem, toProblem } from "./problems.ts";
import { routerFor } from "./route.ts";
import { classRoutes } from "./routes/class.ts";
import { editRoutes } from "./routes/edits.ts";
import { findRoutes } from "./routes/find.ts";
import { jobFileRoutes } from "./routes/job-files.ts";
import { jobRoutes } from "./routes/jobs.ts";
import { readRoutes } from "./routes/read.ts";
import { withStatusRoutes } from "./routes/status.ts";
import { synthRoutes } from "./routes/synth.ts";
import type { Service } from "./service.ts";

const ROUTES = withStatusRoutes([
  ...readRoutes,
  ...synthRoutes,
  ...jobRoutes,
  ...jobFileRoutes,
  ...editRoutes,
  ...classRoutes,
  ...findRoutes,
  ...mathpixRoutes,
]);

/** Whose `X-Forwarded-` headers are believed: so many hops, or these addresses and subnets. */
export type TrustedProxies = number | string[];

/** The order matters: everything after `requireKey` needs one. */
export function createApp(service: Service, trustedProxies: TrustedProxies = 0): Express {
  return express()
    .disable("x-powered-by")
    .set("trust proxy", trustedProxies)
    .use(observe(service))
    .use(service.sites.cors())
    .use(guard(service))
    .use(
      routerFor(
        ROUTES.filter(({ isOpen }) => isOpen),
        service,
      ),
    )
    .use(pageRouter())
    .use(limitRate(service))
    .use(requireKey)
    .use(
      routerFor(
        ROUTES.filter(({ isOpen }) => !isOpen),
        service,
      ),
    )
    .use((request) => {
      throw new Problem("not-found", `there is no route for this ${request.method} request; see /openapi.json`);
    })
    .use(answerError(service));
}

/** Logs and counts requests by their route's pattern alone: an address or an error's detail can hold the user's text. */
function observe({ log, metrics }: Service): RequestHandler {
  return (request, response, next) => {
    const [id, start] = [randomUUID(), performance.now()];
    response.set("X-Request-Id", id);
    response.on("close", () => {
      const ms = performance.now() - start;
      const labels = {
        method: request.method,
        route: request.route?.path ?? "other",
        status: response.headersSent ? response.statusCode : 499,
      };
      metrics.requests.observe(labels, ms / 1000);
      const isRoutine = request.method === "GET" && labels.status < 400;
      const { owner, code } = response.locals;
      log[isRoutine ? "debug" : "info"](
        { id, ...labels, code, key: owner?.slice(0, 8), ms: Math.round(ms) },
        "request",
      );
    });
    next();
  };
}

function guard({ access, sites, stopping }: Service): RequestHandler {
  return (request, response, next) => {
    response.set({ "Content-Security-Policy": CONTENT_SECURITY_POLICY, "X-Content-Type-Options": "nosniff" });
    if (!access.hasKeys) sites.refuseOthers(request);
    if (stopping.aborted) {
      response.set("Connection", "close");
      throw new Problem("busy", "the server is shutting down");
    }
    response.locals.owner = access.ownerOf(request);
    next();
  };
}

function limitRate({ access, limits }: Service): RequestHandler {
  return rateLimit({
    windowMs: 60_000,
    limit: limits.rateLimit,
    legacyHeaders: false,
    standardHeaders: true,
    validate: false,
    // Asking after a job is free, but guessing at keys is not.
    skip: (request, response) =>
      limits.rateLimit === 0 || (request.method === "GET" && response.locals.owner !== undefined),
    keyGenerator: (request, response) => (access.hasKeys && response.locals.owner) || ipKeyGenerator(request.ip ?? ""),
    handler: (_request, _response, next) =>
      next(new Problem("rate-limited", `more than ${limits.rateLimit} requests in a minute`)),
  });
}

const requireKey: RequestHandler = (_request, response, next) => {
  if (response.locals.owner === undefined)
    throw new Problem("unauthorized", "expected a valid API key, as Authorization: Bearer KEY");
  response.set("Cache-Control", "no-store");
  next();
};

function answerError({ log }: Service): ErrorRequestHandler {
  return (error, request, response, _next) => {
    if (response.headersSent || request.socket.destroyed) return void response.destroy();
    const problem = toProblem(error);
    response.locals.code = problem.code;
    if (problem.code === "internal")
      log.error({ id: response.get("X-Request-Id"), error: messageOf(error) }, "request failed");
    // A client that is still sending reads no answer until its upload has been taken off its hands.
    request.resume();
    if (request.path.startsWith("/v3/")) sendMathpixError(response, problem);
    else sendProblem(response, problem);
  };
}
