// Which web pages may call the service from a browser.
import cors from "cors";
import type { Request, RequestHandler } from "express";
import { isLoopback } from "./loopback.ts";
import { Problem } from "./problems.ts";

const PREFLIGHT_SECONDS = 600;

export class Sites {
  constructor(
    /** Origins such as `https://school.example`, or `*` for any. */
    private readonly allowed: readonly string[],
    /** Whether the server is meant for this machine alone. */
    private readonly isLocal: boolean,
  ) {}

  /** Answers the allowed origins' preflights, which carry no key, and lets their pages read what comes back. */
  cors(): RequestHandler {
    const handler = cors({
      origin: (origin, decide) => decide(null, this.#allows(origin)),
      exposedHeaders: "*",
      maxAge: PREFLIGHT_SECONDS,
    });
    return (request, response, next) => {
      // A cache must not give one origin's answer to another.
      if (this.allowed.length > 0) response.vary("Origin");
      handler(request, response, next);
    };
  }

  /**
   * Without keys, any page that the user has open could send requests here. Browsers say where a request comes
   * from; and a site that points its own name at this machine still has that name in `Host`.
   */
  refuseOthers(request: Request): void {
    // Not a proxy's X-Forwarded-Host, which such a site's page could set for itself.
    const host = request.get("Host") ?? "";
    const isNamed = this.allowed.some((origin) => origin === "*" || hostOf(origin) === host);
    if (this.isLocal && !isNamed && !isLoopback(host.replace(/:\d+$/, ""))) {
      throw new Problem(
        "cross-site",
        "a server without keys answers only as localhost; set a key or --allow-origin to use another name",
      );
    }
    const origin = request.get("Origin");
    if (this.#allows(origin)) return;
    const isLinkToPage = request.method === "GET" && request.path === "/";
    const isForeign = ["cross-site", "same-site"].includes(request.get("Sec-Fetch-Site") ?? "") && !isLinkToPage;
    if (isForeign || (origin !== undefined && hostOf(origin) !== request.host)) {
      throw new Problem("cross-site", "requests from other sites are refused; see --allow-origin and --trust-proxy");
    }
  }

  #allows(origin: string | undefined): boolean {
    return origin !== undefined && (this.allowed.includes("*") || this.allowed.includes(origin));
  }
}

const hostOf = (origin: string): string => origin.replace(/^https?:\/\//, "");
