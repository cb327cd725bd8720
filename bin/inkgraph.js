#!/usr/bin/env node
import { existsSync } from "node:fs";

// In a clone, as against an installed package, the command builds itself on first use.
const exists = (path) => existsSync(new URL(path, import.meta.url));
if (!exists("../dist/cli/main.js") && exists("../scripts/setup.mjs")) await import("../scripts/setup.mjs");
await import("../dist/cli/main.js");
