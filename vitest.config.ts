import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Tests that run the real models are slow on a busy machine; none of them measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
