// Installs and builds whatever is missing or out of date. It runs before any package is there, so it imports none.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");

/** Runs `command` unless `stamp` shows that it last ran for the same `state`. */
function ensure(stamp, state, message, command) {
  const path = join(root, stamp);
  const digest = createHash("sha256").update(state).digest("hex");
  if (existsSync(path) && readFileSync(path, "utf8") === digest) return;
  console.error(message);
  // Standard output is kept clean for the command that follows.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(path, digest);
}

const lock = readFileSync(join(root, "package-lock.json"), "utf8");
const sources = ["src", "bench", "training"]
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => `${file} ${statSync(join(root, file)).mtimeMs}`)
  .join("\n");

ensure(
  "node_modules/.installed",
  lock,
  "Installing packages...",
  "npm install --include=dev --ignore-scripts --no-audit --no-fund --no-save",
);
ensure("dist/.built", lock + sources, "Building...", "npm run --silent build");
