import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    setupFiles: ["test/support/setup.ts"],
    tags: [
      {
        name: "thorough",
        description: "Takes some seconds, so it runs in `npm run test:thorough` and not in `npm test`.",
      },
    ],
    // Files that share a process share its loaded modules and its warm threads.
    isolate: false,
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
