import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // By default a machine with two cores would run one file at a time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Tests that run the real models are slow on a busy machine; none of them measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
