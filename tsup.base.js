/** The build of a library package. `#name` imports are resolved at run time, by platform. */
export function library(entry = ["src/index.ts"]) {
  return {
    entry,
    format: "esm",
    target: "es2023",
    platform: "neutral",
    external: [/^#/, /^node:/],
    removeNodeProtocol: false,
    clean: true,
  };
}
