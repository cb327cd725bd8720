import { createRequire } from "node:module";
import { dirname } from "node:path";
import express, { type Router } from "express";
import { packageFile } from "../../base/package-files.ts";

/** The page loads nothing from elsewhere, and runs no script but its own. KaTeX sets styles inline. */
export const CONTENT_SECURITY_POLICY =
  "default-src 'self'; img-src 'self' blob: data:; font-src 'self' data:; style-src 'self' 'unsafe-inline'; " +
  "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

/** The web page, its compiled scripts, and KaTeX. */
export function pageRouter(): Router {
  const katex = dirname(createRequire(import.meta.url).resolve("katex/dist/katex.min.css"));
  return express
    .Router()
    .use(express.static(packageFile("src/web/public")))
    .use("/scripts", express.static(packageFile("dist/browser")))
    .use("/katex", express.static(katex));
}
