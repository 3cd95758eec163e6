import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores([
    "**/dist/",
    "**/types/",
    "**/.turbo/",
    "**/.pack/",
    "docs/.vitepress/{cache,.temp}/",
    "**/*.timestamp-*.mjs",
  ]),
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { eqeqeq: "error" } },
  {
    files: ["**/src/**/*.{ts,tsx}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "max-lines": ["error", 300],
    },
  },
  {
    files: ["packages/*/src/**/*.ts"],
    rules: { "no-console": "error", "no-restricted-globals": ["error", "process"] },
  },
);
