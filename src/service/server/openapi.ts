import { z } from "zod";
import { manifest } from "../../base/package-files.ts";
import { problemSchema } from "./problems.ts";
import type { Route } from "./route.ts";

const BINARY = { type: "string", format: "binary" };

function jsonSchemaOf(schema: z.ZodType, io: "input" | "output"): Record<string, unknown> {
  const { $schema: _, ...body } = z.toJSONSchema(schema, { io, unrepresentable: "any" });
  return body;
}

/** The OpenAPI 3.1 description of the routes. */
export function describeApi(routes: Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, "{$1}");
    paths[path] = { ...paths[path], [route.method]: operationOf(route) };
  }
  return {
    openapi: "3.1.0",
    info: { title: "inkgraph", version: manifest.version, description: manifest.description },
    paths,
    components: {
      schemas: { Problem: jsonSchemaOf(problemSchema, "output") },
      securitySchemes: {
        bearer: { type: "http", scheme: "bearer" },
        appKey: { type: "apiKey", in: "header", name: "app_key" },
      },
    },
    // A server that was started without keys needs none.
    security: [{ bearer: [] }, { appKey: [] }, {}],
  };
}

const parametersOf = (schemas: Route["params"], place: "path" | "query"): object[] =>
  Object.entries(schemas?.shape ?? {}).map(([name, schema]) => ({
    name,
    in: place,
    required: place === "path",
    schema: jsonSchemaOf(schema, "output"),
  }));

function operationOf({ path, summary, params, query, body, upload, status = 200, gives, isOpen }: Route): object {
  const json = body ?? upload?.json;
  const accepted = {
    ...(json && { "application/json": { schema: jsonSchemaOf(json, "input") } }),
    ...(upload?.fields && { "multipart/form-data": { schema: jsonSchemaOf(upload.fields, "input") } }),
    ...(upload?.raw && { "application/octet-stream": { schema: BINARY } }),
  };
  const content = Object.entries(gives).map(([type, schema]) => [
    type,
    { schema: schema ? jsonSchemaOf(schema, "output") : BINARY },
  ]);
  const problem = { "application/problem+json": { schema: { $ref: "#/components/schemas/Problem" } } };
  return {
    summary,
    security: isOpen ? [] : undefined,
    parameters: [...parametersOf(params, "path"), ...parametersOf(query, "query")],
    requestBody: body || upload ? { required: true, content: accepted } : undefined,
    responses: {
      [status]: { description: summary, content: content.length > 0 ? Object.fromEntries(content) : undefined },
      default: { description: "An error", content: path.startsWith("/v3") ? undefined : problem },
    },
  };
}
