import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import type { Request } from "express";

/** The owner of everything on a server that has no keys. */
const ANYONE = "anyone";

const digestOf = (key: string): string => createHash("sha256").update(key).digest("hex");

/** Who may call the service. */
export class Access {
  /** By digest, so that looking one up gives nothing away through its timing. */
  readonly #keys: Map<string, string>;

  constructor(keys: readonly string[]) {
    this.#keys = new Map(keys.map((key) => [digestOf(key), key]));
  }

  get hasKeys(): boolean {
    return this.#keys.size > 0;
  }

  /** The caller, or undefined if their key is missing or wrong. */
  ownerOf(request: Request): string | undefined {
    if (!this.hasKeys) return ANYONE;
    const key =
      /^Bearer +(.+)$/i.exec(request.get("Authorization") ?? "")?.[1] ??
      request.get("X-API-Key") ??
      request.get("app_key");
    if (key !== undefined) return this.#keys.has(digestOf(key)) ? digestOf(key) : undefined;
    const isForTokens = ["/v3/text", "/v3/strokes"].includes(request.path);
    return isForTokens ? this.#ownerOfToken(request.get("app_token") ?? "") : undefined;
  }

  /** A short-lived stand-in for a key, as Mathpix gives to browsers. It is signed, so nothing need be stored. */
  tokenFor(owner: string, expiresAt: number): string {
    return `${expiresAt}.${createHmac("sha256", this.#keys.get(owner) ?? "")
      .update(String(expiresAt))
      .digest("hex")}`;
  }

  #ownerOfToken(token: string): string | undefined {
    const expiresAt = Number(token.split(".")[0]);
    if (!(expiresAt > Date.now())) return undefined;
    const isSame = (other: string) => timingSafeEqual(Buffer.from(digestOf(other)), Buffer.from(digestOf(token)));
    return [...this.#keys.keys()].find((owner) => isSame(this.tokenFor(owner, expiresAt)));
  }
}
