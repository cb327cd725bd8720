// Parsers for the flags that say who stands in front of the server.
import { isIP } from "node:net";
import { InvalidArgumentError } from "commander";
import type { TrustedProxies } from "../service/server/app.ts";

const RANGES = ["loopback", "linklocal", "uniquelocal"];

export function trustedProxies(text: string): TrustedProxies {
  if (/^\d+$/.test(text)) return Number(text);
  const proxies = text.split(",").map((proxy) => proxy.trim());
  if (proxies.every((proxy) => RANGES.includes(proxy) || isSubnet(proxy))) return proxies;
  throw new InvalidArgumentError(
    `Expected a number of hops, or addresses, subnets or ${RANGES.join(", ")}, parted by commas.`,
  );
}

function isSubnet(text: string): boolean {
  const [, address = "", bits = "1"] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

/** Origins as browsers spell them. The flag may be given again. */
export function origins(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((origin) => originOf(origin.trim()))];
}

function originOf(text: string): string {
  if (text === "*") return text;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && url.href === `${url.origin}/` && !text.includes("*")) return url.origin;
  throw new InvalidArgumentError("Expected origins with no path, such as https://school.example, or a lone *.");
}
