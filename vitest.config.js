import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "docs/test/*.test.ts", "test/**/*.test.ts"],
    // By default one core is left idle, which on two doubles the time.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built packages load through Node, as they do for users; transformed, the kernel is far slower.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
