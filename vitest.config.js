import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const SLOW = /\/(docs\/test\/samples|test\/install\/\w+|apps\/lab\/test\/lab)\.test\.ts$/;

/** Vitest starts with the largest files. The slowest are short, and would end the run alone on one core. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => Number(!SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "docs/test/*.test.ts", "test/**/*.test.ts"],
    // By default one core is left idle, which on two doubles the time.
    maxWorkers: "100%",
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built packages load through Node, as they do for users; transformed, the kernel is far slower.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
