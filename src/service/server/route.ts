import express, { type Request, type Response, type Router } from "express";
import { z } from "zod";
import { checked, Problem } from "./problems.ts";
import type { Service } from "./service.ts";

const MAX_JSON_BYTES = 5_000_000;

/** One request, with its parts checked. */
export interface Call<Params = unknown, Body = unknown> {
  service: Service;
  request: Request;
  response: Response;
  params: Params;
  body: Body;
  /** Who is calling: a digest of their key. */
  owner: string;
  /** Aborts if the caller hangs up. */
  signal: AbortSignal;
}

/** A route, described once: the same schemas check its requests and make its OpenAPI entry. */
export interface Route<Params extends z.ZodObject = z.ZodObject, Body extends z.ZodType = z.ZodType> {
  method: "get" | "post" | "patch" | "delete";
  /** With parameters as `:name`. */
  path: string;
  summary: string;
  params?: Params;
  /** The parameters after `?`, which the handler checks itself. */
  query?: z.ZodObject;
  /** A JSON body. */
  body?: Body;
  /** The forms of a body that the handler reads itself: multipart fields, the bare file, JSON. */
  upload?: { fields?: z.ZodObject; raw?: boolean; json?: z.ZodType };
  status?: number;
  /** The answer's content types, with the schema of one that is JSON. */
  gives: Record<string, z.ZodType | null>;
  /** Whether it answers without a key. */
  isOpen?: boolean;
  /** What it returns, if anything, is sent as JSON. */
  handle(call: Call<z.output<Params>, z.output<Body>>): Promise<unknown>;
}

/** Gives a route's handler the types of its schemas. */
export function route<Params extends z.ZodObject, Body extends z.ZodType>(definition: Route<Params, Body>): Route {
  return definition as unknown as Route;
}

const jsonParser = express.json({ limit: MAX_JSON_BYTES, type: () => true });

export function readJsonBody(request: Request, response: Response): Promise<unknown> {
  return new Promise((resolve, reject) =>
    jsonParser(request, response, (error) => (error ? reject(error) : resolve(request.body))),
  );
}

export function routerFor(routes: Route[], service: Service): Router {
  const router = express.Router();
  for (const { method, path, params, body, status = 200, handle } of routes) {
    router[method](path, async (request, response) => {
      const hangUp = new AbortController();
      response.on("close", () => hangUp.abort());
      const parsed = (params ?? z.object({})).safeParse(request.params);
      if (!parsed.success) throw new Problem("not-found", "there is nothing at this address");
      const call = {
        service,
        request,
        response,
        params: parsed.data,
        owner: response.locals.owner,
        signal: hangUp.signal,
      };
      const json = body && checked(body, await readJsonBody(request, response));
      response.status(status);
      const answer = await handle({ ...call, body: json });
      if (answer !== undefined) response.json(answer);
    });
  }
  return router;
}
